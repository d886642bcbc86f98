// The ways in which a Parquet file packs its pages.
import { brotliDecode } from 'brotli-lib/decode';
import { snappyUncompress, type Compressors } from 'hyparquet';
import { decompressLz4, decompressLz4Raw, decompressZstd } from 'hyparquet-compressors';
import { allowance, gunzip } from './archive.js';

type Codec = (packed: Uint8Array, size: number) => Uint8Array;

/** Each gives no more than the size that the page declares. hyparquet's own set does not stop there. */
const CODECS: Record<string, Codec> = {
  SNAPPY(packed, size) {
    const page = new Uint8Array(size);
    snappyUncompress(packed, page);
    return page;
  },
  GZIP: (packed, size) => gunzip(packed, allowance(size, 'which is what a page declares. It is damaged.')),
  ZSTD: (packed, size) => decompressZstd(packed, new Uint8Array(size)),
  BROTLI: brotliDecode as Codec,
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

/** The pages' sizes count against the limit on a file. */
export function codecsWithinLimit(): Compressors {
  const spend = allowance();
  const limited =
    (codec: Codec): Codec =>
    (packed, size) => {
      spend(size);
      return size === 0 ? new Uint8Array() : codec(packed, size);
    };
  return Object.fromEntries(Object.entries(CODECS).map(([name, codec]) => [name, limited(codec)]));
}

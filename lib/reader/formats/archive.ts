// Files packed with gzip or zip, unpacked within the limit on a file's size.
import type { FileEntry } from '@zip.js/zip.js';
import { Inflate, type ZStream } from 'pako';
import { InputError, messageOf } from '../../core/errors.js';
import { quoted, quotedList } from '../notes.js';
import { MAX_FILE_BYTES } from '../options.js';

const TABLE = /\.(csv|tsv|tab|dat|jsonl?|ndjson|xlsx?|ods|parquet|gz)$/i;
const NOT_DATA =
  /(^|\/)(__MACOSX\/|\.|read_?me|licen[cs]e|meta_?data|datapackage|(data.?)?dictionary|codebook|dicc?ionario)|\/$/i;

/** Takes the number of bytes that have just been unpacked, and throws once they are too many in all. */
export type Allowance = (bytes: number) => void;

export function allowance(most = MAX_FILE_BYTES, limit = 'which is the limit.'): Allowance {
  let total = 0;
  return (bytes) => {
    if ((total += bytes) > most) throw new InputError(`It unpacks to more than ${most / 1e6} MB, ${limit}`);
  };
}

function damaged(error: unknown): InputError {
  return error instanceof InputError
    ? error
    : new InputError(`It is an archive that is damaged or cut short (${messageOf(error)}). Download it again.`);
}

/** All its members, one after another. The platforms' own streams differ in whether they take more than one. */
export function gunzip(bytes: Uint8Array, spend = allowance()): Uint8Array {
  const inflater = new Inflate();
  let stream: ZStream | undefined;
  inflater.onStart = (own) => (stream = own);
  inflater.onData = (piece) => {
    spend(piece.length);
    inflater.chunks.push(piece);
  };
  if (!inflater.push(bytes, true)) throw damaged(new Error(inflater.msg));
  // Zeros may pad the end, but anything after them could be a member that was not read.
  if (bytes.subarray(stream?.next_in).some(Boolean)) throw damaged(new Error('more follows its end'));
  return inflater.result;
}

/** The files of a zip archive, by name. */
export type Members = Map<string, FileEntry>;

export async function membersOfZip(bytes: Uint8Array): Promise<Members> {
  const { Uint8ArrayReader, ZipReader } = await import('@zip.js/zip.js/lib/zip-core-native.js');
  try {
    // No name becomes a path, so none is unsafe.
    const entries = await new ZipReader(new Uint8ArrayReader(bytes)).getEntries({ filenameValidation: 'tolerant' });
    const files = entries.filter((entry): entry is FileEntry => !entry.directory);
    const members = new Map(files.map((entry) => [entry.filename, entry]));
    if (members.size < files.length)
      throw new InputError('It is an archive with two files of one name. Unpack it first.');
    return members;
  } catch (error) {
    throw damaged(error);
  }
}

export async function unzip(member: FileEntry, spend = allowance()): Promise<Uint8Array> {
  if (member.encrypted) throw new InputError(`${quoted(member.filename)} is locked with a password. Unpack it first.`);
  // zip.js stops at the size that the archive declares, and fails if the data have another.
  spend(member.uncompressedSize);
  try {
    return new Uint8Array(await member.arrayBuffer({ checkCrc32: true, useWebWorkers: false }));
  } catch (error) {
    throw damaged(error);
  }
}

/** The one table among the files of an archive, or the one that is wanted. */
export function chooseMember(names: string[], wanted?: string): string {
  const files = names.filter((name) => !NOT_DATA.test(name));
  const named = names.find((name) => name === wanted || name.endsWith(`/${wanted}`));
  const tables = files.some((name) => TABLE.test(name)) ? files.filter((name) => TABLE.test(name)) : files;
  if (named !== undefined || tables.length === 1) return named ?? tables[0];
  if (tables.length === 0) throw new InputError('It is an archive with no table in it.');
  throw new InputError(`It is an archive of ${quotedList(tables)}. Choose one with --sheet.`);
}

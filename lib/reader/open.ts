// The one place where a user's file becomes rows.
import { InputError } from '../core/errors.js';
import { suggestion } from '../core/wording.js';
import { chooseMember, gunzip, membersOfZip, unzip } from './formats/archive.js';
import { delimitedSheet } from './formats/delimited.js';
import { withoutEmptyColumns } from './formats/empty-columns.js';
import { decodeFile } from './formats/encoding.js';
import { jsonSheet } from './formats/json.js';
import { parquetSheet } from './formats/parquet.js';
import { workbookSheets } from './formats/workbook.js';
import { quoted, quotedList, type Notes } from './notes.js';
import { MAX_FILE_BYTES, type ReadOptions } from './options.js';
import type { Sheet } from './sheet.js';

const MAX_DEPTH = 2;
const WORKBOOK_PART = /^(xl\/|Index\/|\[Content_Types\]\.xml$|content\.xml$)/;

const startsWith = (bytes: Uint8Array, ...mark: number[]): boolean => mark.every((byte, k) => bytes[k] === byte);

function chooseSheet(
  sheets: Map<string, Sheet>,
  wanted: string | undefined,
  hasTable: (sheet: Sheet) => boolean,
  notes: Notes,
): Sheet {
  const names = [...sheets.keys()];
  if (wanted !== undefined) {
    const found = names.find((name) => name.toLowerCase() === wanted.toLowerCase());
    if (found !== undefined) return sheets.get(found) as Sheet;
    throw new InputError(
      `It has no sheet ${quoted(wanted)}.${suggestion(wanted, names) || ` It has ${quotedList(names)}.`}`,
    );
  }
  const tables = [...sheets].filter(([, sheet]) => hasTable(sheet));
  if (tables.length > 1) {
    throw new InputError(
      `The sheets ${quotedList(tables.map(([name]) => name))} each hold a table. Choose one with --sheet.`,
    );
  }
  if (names.length > 1) notes.add('The other sheets hold no such table');
  return tables[0]?.[1] ?? sheets.get(names[0]);
}

/** The format is told from the bytes, whatever the file is called. `hasTable` picks among a workbook's sheets. */
export async function openSheet(
  bytes: Uint8Array,
  options: ReadOptions,
  hasTable: (sheet: Sheet) => boolean,
  notes: Notes,
  depth = 0,
): Promise<Sheet> {
  if (bytes.length > MAX_FILE_BYTES)
    throw new InputError(`It has more than ${MAX_FILE_BYTES / 1e6} MB, which is the limit.`);
  const unpacked = async (inner: Uint8Array, from: string, rest = options): Promise<Sheet> => {
    if (depth === MAX_DEPTH) throw new InputError('It is an archive within archives. Unpack it first.');
    notes.add(`Unpacked ${from}`);
    return openSheet(inner, rest, hasTable, notes, depth + 1);
  };
  if (startsWith(bytes, 0x1f, 0x8b)) return unpacked(gunzip(bytes), 'it with gzip');
  if (startsWith(bytes, 0x50, 0x41, 0x52, 0x31, 0x15)) return parquetSheet(bytes);
  const members = startsWith(bytes, 0x50, 0x4b, 3, 4) ? await membersOfZip(bytes) : undefined;
  const names = [...(members?.keys() ?? [])];
  if (members && !names.some((name) => WORKBOOK_PART.test(name))) {
    const name = chooseMember(names, options.sheet);
    const sheet = options.sheet && name.endsWith(options.sheet) ? undefined : options.sheet;
    return unpacked(await unzip(members.get(name)!), quoted(name), { ...options, sheet });
  }
  if (members || startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0))
    return chooseSheet(await workbookSheets(members ?? bytes), options.sheet, hasTable, notes);
  const { text, guessedEncoding } = decodeFile(bytes, options.encoding);
  const opening = text.slice(0, 1000).trimStart();
  if (!/\S/.test(text)) throw new InputError('It is empty.');
  if (/^<(!doctype|html|\?xml)/i.test(opening))
    throw new InputError('It is a web page or XML, not a table. Download the raw file.');
  if (guessedEncoding) notes.add('It is not UTF-8, and was read as Windows-1252 (--encoding)');
  const isJson = /^(\{|\[\s*[[{\]])/.test(opening);
  return { ...withoutEmptyColumns(isJson ? jsonSheet(text) : delimitedSheet(text)), guessedEncoding };
}

/** Runs a reader, and puts the file's name before any complaint. */
export async function naming<T>(file: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

// What patches.ts makes danfo write cells and read dates with.
import Papa from 'papaparse';

const ISO = /^(\d{4}-\d\d(?:-\d\d)?)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|[+-]\d\d(?::?\d\d)?)?)?$/;

export function csvRow(cells: unknown[], delimiter: string): string {
  return Papa.unparse([cells], { delimiter });
}

/** A date whose fields in UTC are those that are written, whatever this machine's time zone. */
export function asWritten(value: unknown): Date {
  const [, day, time = '00:00'] = ISO.exec(String(value)) ?? [];
  if (day) return new Date(`${day}T${time}Z`);
  const local = new Date(String(value));
  return new Date(local.getTime() - local.getTimezoneOffset() * 60_000);
}

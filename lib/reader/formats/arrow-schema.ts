// The time zones in an Arrow schema, which is a FlatBuffer. Arrow's libraries trust the lengths in one, and a single
// damaged byte can make them run out of memory. Here each step that leaves the buffer throws.

/** The places of the fields that we need in their tables, and the number of the type, in Arrow's Message.fbs and Schema.fbs. */
const MESSAGE = { header: 2 };
const SCHEMA = { fields: 1 };
const FIELD = { name: 0, kindOfType: 2, type: 3 };
const TIMESTAMP = { kind: 10, timezone: 1 };
const MAX_TEXT_BYTES = 1000;

export function zonesInArrowSchema(bytes: Uint8Array): [column: string, zone: string][] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const number = (at: number): number => view.getUint32(at, true);
  const follow = (at: number): number => at + number(at);
  /** Where a table has a field, or 0 if it lacks it. */
  function find(table: number, field: number): number {
    const offsets = table - view.getInt32(table, true);
    const offset = 4 + 2 * field < view.getUint16(offsets, true) ? view.getUint16(offsets + 4 + 2 * field, true) : 0;
    return offset && table + offset;
  }
  function text(table: number, field: number): string {
    if (!find(table, field)) return '';
    const at = follow(find(table, field));
    return new TextDecoder().decode(bytes.subarray(at + 4, at + 4 + Math.min(number(at), MAX_TEXT_BYTES)));
  }

  // The message follows its length, before which all but the oldest writers put a mark.
  const message = follow(number(0) === 0xffffffff ? 8 : 4);
  const fields = follow(find(follow(find(message, MESSAGE.header)), SCHEMA.fields));
  const zones: [string, string][] = [];
  for (let k = 1; k <= number(fields); k++) {
    const field = follow(fields + 4 * k);
    if (bytes[find(field, FIELD.kindOfType)] === TIMESTAMP.kind)
      zones.push([text(field, FIELD.name), text(follow(find(field, FIELD.type)), TIMESTAMP.timezone)]);
  }
  return zones;
}

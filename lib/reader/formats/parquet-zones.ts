// Parquet stores an instant in UTC, and has no place for its time zone. Writers note the zone beside the table. Without
// it, midnight in Berlin would fall on the day before.
import type { FileMetaData } from 'hyparquet';
import { InputError } from '../../core/errors.js';
import { quoted } from '../notes.js';
import { zonesInArrowSchema } from './arrow-schema.js';

type Zones = [column: string, zone: string | null | undefined][];
type DayOf = (instant: Date) => Date;

const QUARTER_HOUR_MS = 900_000;
const OFFSET = /^(?:UTC|GMT)?(?:([+-])(\d\d):?(\d\d)?(?::\d\d)?)?$/;

/** As pyarrow, R's arrow and Polars note them. */
function arrowZones(schema: string): Zones {
  return zonesInArrowSchema(Uint8Array.from(atob(schema), (byte) => byte.charCodeAt(0)));
}

/** As fastparquet notes them. */
function pandasZones(json: string): Zones {
  const { columns = [] } = JSON.parse(json) as {
    columns?: { name: string; field_name?: string; metadata?: { timezone?: string } | null }[];
  };
  return columns.map(({ name, field_name: field = name, metadata }) => [field, metadata?.timezone]);
}

function millisecondsOf(offset: string): number {
  const [, sign, hours = 0, minutes = 0] = OFFSET.exec(offset) ?? [];
  return (sign === '-' ? -60_000 : 60_000) * (60 * Number(hours) + Number(minutes));
}

function dayIn(zone: string): DayOf {
  if (OFFSET.test(zone)) return (instant) => new Date(instant.getTime() + millisecondsOf(zone));
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', {
      timeZone: zone.replace(/^dateutil\//, ''),
      timeZoneName: 'longOffset',
    });
  } catch {
    throw new InputError(`Its times are in the zone ${quoted(zone)}, which is not known. Save them as plain dates.`);
  }
  // Intl is slow, and clocks are changed only on the quarter hour.
  const offsets = new Map<number, number>();
  return (instant) => {
    const quarter = Math.floor(instant.getTime() / QUARTER_HOUR_MS);
    if (Number.isNaN(quarter)) return instant;
    if (!offsets.has(quarter)) offsets.set(quarter, millisecondsOf(format.format(instant).split(' ').at(-1) ?? ''));
    return new Date(instant.getTime() + (offsets.get(quarter) as number));
  };
}

/** For each column that has a zone, what turns an instant into a date whose day in UTC is the local day. */
export function localDays({ key_value_metadata: noted = [] }: FileMetaData): Map<string, DayOf> {
  const [arrow, pandas] = ['ARROW:schema', 'pandas'].map((name) => noted.find(({ key }) => key === name)?.value);
  const zones = arrow ? arrowZones(arrow) : pandas ? pandasZones(pandas) : [];
  return new Map(zones.flatMap(([column, zone]) => (zone ? [[column, dayIn(zone)]] : [])));
}

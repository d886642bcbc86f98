// The flags of many regions as a few warnings.
import type { Door } from '../../core/doors.js';
import { flagAt, sharedFlags, withOwnFlags, type Flag } from '../../core/flags.js';
import { withCommas } from '../../core/wording.js';

/** So many regions get a warning of each kind, and so many more are listed. The others' are in their `flags`. */
const [NAMED, LISTED] = [3, 12];

export function flagWarnings(
  regions: { region: string; flags?: Flag[] }[],
  door: Door = 'terminal',
  named = NAMED,
): string[] {
  const byKind = new Map<string, { region: string; flag: Flag }[]>();
  for (const { region, flags } of withOwnFlags(regions)) {
    for (const flag of flags) {
      if (!byKind.has(flag.kind)) byKind.set(flag.kind, []);
      byKind.get(flag.kind)?.push({ region, flag });
    }
  }
  const line = (region: string, flag: Flag): string => `${region}: ${flagAt(door, flag)}.`;
  return [
    ...sharedFlags(regions).map((flag) => line('All regions', flag)),
    ...[...byKind].flatMap(([kind, all]) => {
      const rest = all.length > named + 1 ? all.splice(named).map(({ region }) => region) : [];
      const list = rest.slice(0, LISTED).join(', ') + (rest.length > LISTED ? ', …' : '.');
      return [
        ...all.map(({ region, flag }) => line(region, flag)),
        ...(rest.length > 0 ? [`${withCommas(rest.length)} more regions have the flag "${kind}": ${list}`] : []),
      ];
    }),
  ];
}

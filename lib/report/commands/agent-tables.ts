import type { AgentRun } from '../../models/agents/census.js';

type Row = Record<string, string | number | null>;

/** A run as rows: by day, by country and day, and by cell of land. Places are in km from the map's lower left corner. */
export function agentTables({
  days,
  countries,
  map,
  arrival,
}: AgentRun): Record<'daily' | 'countries' | 'arrival', Row[]> {
  const centre = (index: number): number => Number(((index + 0.5) * map.cellKm).toFixed(3));
  return {
    daily: days.map((day) => ({ ...day })),
    countries: countries.flatMap(({ region, ...totals }) =>
      days.map(({ day }) => ({
        region,
        day,
        ...Object.fromEntries(Object.entries(totals).map(([key, values]) => [key, values[day]])),
      })),
    ),
    arrival: Array.from(map.country).flatMap((code, cell) =>
      code === 0
        ? []
        : {
            eastKm: centre(cell % map.columns),
            northKm: centre(Math.floor(cell / map.columns)),
            region: map.countries[code - 1],
            day: arrival[cell] < 0 ? null : arrival[cell],
          },
    ),
  };
}

export function agentSummary({ days, scenario }: AgentRun): string {
  const peak = days.reduce((a, b) => (b.infectious > a.infectious ? b : a));
  const infections = days.reduce((sum, day) => sum + day.newInfections, 0);
  const share = ((100 * peak.infectious) / scenario.agents).toFixed(1);
  const most =
    peak.day === scenario.days
      ? `On the last day ${share}% of agents are infectious, and that has not yet peaked.`
      : `The infectious peak at ${share}% of agents on day ${peak.day}.`;
  return `${infections.toLocaleString('en-US')} infections. ${most}`;
}

/** About twenty days, from the first to the last. */
export function someDays({ days, scenario }: AgentRun): Row[] {
  const stride = Math.ceil(scenario.days / 20);
  return days
    .filter(({ day }) => day % stride === 0 || day === scenario.days)
    .map(({ day, susceptible, incubating, infectious, recovered, vaccinated, dead, newInfections }) => ({
      day,
      susceptible,
      incubating,
      infectious,
      recovered,
      vaccinated,
      dead,
      newInfections,
    }));
}

/** For each country, the first day on which one of its cells had an infectious agent. The earliest come first. */
export function firstArrivals(cells: Row[]): Row[] {
  const first = new Map<Row[string], Row[string]>();
  for (const { region, day } of cells.toSorted((a, b) => Number(a.day ?? Infinity) - Number(b.day ?? Infinity) || 0))
    if (!first.has(region)) first.set(region, day);
  return [...first].map(([region, day]) => ({ region, 'first day': day }));
}

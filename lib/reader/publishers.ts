// Layouts whose conventions are known, though their headers do not state them.

export interface Publisher {
  name: string;
  /** Headers that its file has. */
  keys: string[];
  /** The header of its counts. */
  values?: string;
  counts?: 'daily' | 'cumulative';
  weeks?: 'iso' | 'mmwr';
  /** Which day of a week stands for it. */
  periodDates?: 'start' | 'end';
  /** Its files are closed, and the papers use them as they are, so their zeros and falls are not repaired. */
  archived?: boolean;
  /** The provinces or counties that it lists make up their whole country or state. */
  listsAllPlaces?: boolean;
}

const PUBLISHERS: Publisher[] = [
  {
    name: 'Johns Hopkins',
    keys: ['provincestate', 'countryregion'],
    counts: 'cumulative',
    archived: true,
    listsAllPlaces: true,
  },
  { name: "ECDC's weekly file", keys: ['yearweek', 'weeklycount'], weeks: 'iso' },
  { name: "ECDC's weekly file", keys: ['yearweek', 'casesweekly'], weeks: 'iso' },
  { name: "ECDC's daily file", keys: ['daterep', 'countriesandterritories'], counts: 'daily', archived: true },
  { name: "ECDC's ERVISS", keys: ['survtype', 'yearweek'], counts: 'daily', weeks: 'iso' },
  { name: 'Our World in Data', keys: ['location', 'totalcases', 'newcases'], periodDates: 'end' },
  { name: 'WHO', keys: ['datereported', 'whoregion'] },
  { name: "WHO's FluNet", keys: ['isoweekstartdate', 'countryareaterritory'], values: 'infall', counts: 'daily' },
  { name: 'the New York Times', keys: ['date', 'state', 'fips', 'cases'], counts: 'cumulative', listsAllPlaces: true },
  { name: 'a forecast hub', keys: ['targetenddate', 'observation'], counts: 'daily' },
  { name: 'a forecast hub', keys: ['location', 'value', 'weeklyrate'], counts: 'daily' },
  { name: "CDC's FluView", keys: ['regiontype', 'year', 'week'], values: 'ilitotal', counts: 'daily', weeks: 'mmwr' },
  { name: "CDC's NHSN", keys: ['weekendingdate', 'geographicaggregation'], counts: 'daily' },
  { name: "CDC's NHSN", keys: ['weekendingdate', 'jurisdiction'], counts: 'daily' },
  { name: 'Delphi Epidata', keys: ['geovalue', 'timevalue'], weeks: 'mmwr', periodDates: 'start' },
  { name: 'Delphi Epidata', keys: ['epiweek', 'issue'], counts: 'daily', weeks: 'mmwr' },
  { name: "UKHSA's dashboard", keys: ['geography', 'metric', 'metricvalue'], weeks: 'iso', periodDates: 'start' },
];

export function publisherOf(headers: string[]): Publisher | undefined {
  return PUBLISHERS.find(({ keys }) => keys.every((key) => headers.includes(key)));
}

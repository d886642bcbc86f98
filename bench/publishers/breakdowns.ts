// The ways in which a publisher splits one count over several rows.
import type { Dice } from './outbreak.js';

export interface Breakdown {
  name: string;
  headers: string[];
  /** The labels and the count of each row. */
  rows(this: void, count: number): [labels: string[], count: number][];
  /** Whether the rows are all of one breakdown, so that one of them can stop reporting. */
  isPlain?: boolean;
}

type Labelled = [labels: string[], count: number][];

export function breakdownOf({ oneOf, chance, split, binomial }: Dice, hasRegions: boolean): Breakdown {
  const neutral = (...telling: string[]): string => (chance(0.5) ? oneOf('group', 'stratum') : oneOf(...telling));
  const anyHeader = oneOf('category', 'subgroup', 'group', 'breakdown', 'type');
  const sexes = oneOf(['female', 'male'], ['F', 'M'], ['Women', 'Men'], ['weiblich', 'männlich']);
  const ages = oneOf(['0-17', '18-64', '65+'], ['under 5', '5 to 49', '50 and over'], ['00_14', '15_59', '60+']);
  const [places, words] = [
    ['Coast', 'Hills', 'Plain'],
    ['school', 'work', 'home'],
  ];
  const total = oneOf('Total', 'All', 'overall', 'Everyone', 'Combined');
  const by = (labels: string[], count: number, shares = [0.25, 0.45, 0.3]): Labelled =>
    split(count, shares.slice(0, labels.length)).map((part, k) => [[labels[k]], part]);
  const whole = (count: number, label = total): Labelled => [[[label], count]];
  const prefixed = (prefix: string, rows: Labelled): Labelled =>
    rows.map(([labels, count]) => [[prefix, ...labels], count]);
  // A breakdown may lack the cases of unknown group.
  const known = oneOf(1, 1, 0.93);
  const all: Breakdown[] = [
    { name: 'sexes', headers: [neutral('sex', 'gender')], rows: (count) => by(sexes, count), isPlain: true },
    { name: 'ages', headers: [neutral('age', 'age_group')], rows: (count) => by(ages, count), isPlain: true },
    {
      name: 'sexes and unknown',
      headers: [neutral('sex')],
      rows: (count) => by([...sexes, 'unknown'], count, [0.45, 0.45, 0.1]),
    },
    {
      name: 'ages by sex',
      headers: ['sex', 'age'],
      rows: (count) => by(sexes, count).flatMap(([[sex], part]) => prefixed(sex, by(ages, part))),
    },
    {
      name: 'ages by sex, with margins',
      headers: ['sex', 'age'],
      rows(count) {
        const cells = by(sexes, count).map(([[sex], part]) => ({ sex, part, own: by(ages, part) }));
        const margin = ages.map((age, k): Labelled[0] => [[age], cells[0].own[k][1] + cells[1].own[k][1]]);
        return [
          ...cells.flatMap(({ sex, part, own }) => prefixed(sex, [...own, ...whole(part, 'all')])),
          ...prefixed('both', [...margin, ...whole(count, 'all')]),
        ];
      },
    },
    {
      name: 'a total among its parts',
      headers: [neutral('age')],
      rows: (count) => [...by(ages, binomial(count, known)), ...whole(count)],
    },
    {
      name: 'two breakdowns',
      headers: [anyHeader],
      rows: (count) => [...by(sexes, binomial(count, known)), ...by(ages, count)],
    },
    {
      name: 'two breakdowns in unknown words',
      headers: [anyHeader],
      rows: (count) => [...by(['urban', 'rural'], count), ...by(words, count)],
    },
    {
      name: 'two breakdowns, each named',
      headers: ['split', 'level'],
      rows: (count) => [...prefixed('by sex', by(sexes, count)), ...prefixed('by age', by(ages, count))],
    },
    {
      name: 'two breakdowns, each in its column',
      headers: ['sex', 'age'],
      rows: (count) => [
        ...by(sexes, count).map(([[sex], part]): Labelled[0] => [[sex, ''], part]),
        ...prefixed('', by(ages, count)),
      ],
    },
    {
      name: 'nested ages',
      headers: [neutral('age')],
      rows(count) {
        const own = by(['0-17', '18-49', '50+'], count);
        return [...own, [['18+'], own[1][1] + own[2][1]]];
      },
    },
    {
      name: 'overlapping kinds',
      headers: [oneOf('outcome_type', 'kind', 'classification')],
      rows: (count) => [
        ...whole(count, 'lab confirmed'),
        ...by(['imported', 'local'], count, [0.2, 0.8]),
        ...by(['vaccinated', 'unvaccinated'], binomial(count, known)),
      ],
    },
    {
      name: 'a count for each horizon',
      headers: [oneOf('horizon', 'ahead')],
      rows: (count) => ['0', '1', '2'].map((horizon) => [[horizon], count]),
    },
  ];
  const withinRegions: Breakdown[] = [
    { name: 'places', headers: ['district'], rows: (count) => by(places, count), isPlain: true },
    {
      name: 'places and their sum',
      headers: ['district'],
      rows: (count) => [...by(places, binomial(count, known)), ...whole(count, oneOf('Realm'))],
    },
    {
      name: 'a total among unknown words',
      headers: [anyHeader],
      rows: (count) => [...whole(count), ...by(words, binomial(count, known))],
    },
  ];
  return oneOf(...all, ...(hasRegions ? withinRegions : []));
}

import { expect, test } from 'vitest';
import { builtInSizes, parseSizes } from '../../lib/reader/network-populations.js';
import { parseNetwork } from '../../lib/reader/network.js';

const sizes = ({ populations }) => populations.map(({ population }) => population);
const read = async (text, regions = ['Alba', 'Bräe']) =>
  sizes(await parseSizes(Buffer.from(text), 'towns.csv', regions));

test.each([
  'region,population\nAlba,2000\nBräe,1250000',
  'Bräe,1250000\nAlba,2000',
  '"region","population"\n"1","Alba",2000\n"2","Bräe",1.25e+06',
  '\uFEFFOrt;Einwohner\r\nALBA;2.000\r\nBrae;1.250.000\r\nCove;\r\nSumme;1.252.000',
  'Census of 2021\n\ncode,name,area,Population 2021\n7,Cove,1,9\n1, Alba ,3.5,"2,000"\n2,Bräe,80,"1,250,000"',
  'town\tpopulation (thousands)\nAlba\t2\nBräe\t1250',
])('populations are read from %j', async (text) => expect(await read(text)).toEqual([2000, 1_250_000]));

test('countries and numbered places are found under other spellings', async () => {
  expect(await read('iso,pop\nCZE,11\nIT,60', ['Czechia', 'Italy'])).toEqual([11, 60]);
  expect(await read('zone,pop\n1,11\n2,60', ['02', '01'])).toEqual([60, 11]);
});

test.each([
  ['region,population\nAlbo,2000\nBräe,9', /towns.csv: It has no population for "Alba". Did you mean "Albo"/],
  ['region,population\nAlba,2000\nAlba,2100\nBräe,9', /Rows 2 and 3 give "Alba" two populations/],
  ['region,population\nAlba,\nBräe,9', /Row 2: the population of "Alba" must be at least 1/],
  ['region,population\nAlba,2,000\nBräe,9', /comma inside a number/],
  ['region,men,women\nAlba,1,2\nBräe,9,9', /"men", "women" all have numbers/],
])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));

test('our tables serve only if one of them has every region', () => {
  expect(sizes(builtInSizes(['Georgia', 'FL']))).toEqual([11_029_227, 22_610_726]);
  expect(sizes(builtInSizes(['Georgia', 'Armenia']))[0]).toBeLessThan(5e6);
  expect(() => builtInSizes(['Italy', 'Milan'], 'Give it.')).toThrow(/of "Milan" is not known. Give it/);
  expect(() => builtInSizes(['1', '2'])).toThrow(/not known/);
});

test.each([
  ['passengers_per_year', 'year'],
  ['Annual average daily traffic', 'day'],
  ['trips/week', 'week'],
  ['trips per weekday', undefined],
  ['passengers', undefined],
])('flows under %s are counted by the %s', async (header, per) => {
  expect((await parseNetwork(Buffer.from(`from,to,${header}\nAlba,Brae,5\nBrae,Cove,7`), 'flows.csv')).per).toBe(per);
});

# yaml-language-server: $schema=model.schema.json
version: 1
name: Four towns, and a limit on travel
about: As many go each way on every route, so the towns keep their sizes. The numbers are made up.
days: 200
strata:
  town: [harbour, city, spa, hamlet]
parameters:
  people: { over: town, value: [150000, 900000, 40000, 2000] }
  seeds: { over: town, value: { harbour: 10 } }
  travellers:
    over: [town, town]
    about: People a day, from a row's town to a column's
    value:
      harbour: { city: 3000, spa: 100 }
      city: { harbour: 3000, spa: 400 }
      spa: { harbour: 100, city: 400, hamlet: 20 }
      hamlet: { spa: 20 }
  R0: { value: 2, lower: 0, upper: 10 }
  open: { value: 1, lower: 0, upper: 1, about: The share of travel that goes on }
compartments:
  S: people - seeds
  E: 0
  I: seeds
  R: 0
flows:
  infection: S -> E at R0 / 5 * I / people
  onset: E -> I at 1 / 3
  recovery: I -> R at 1 / 5
moves:
  travel: S, E, I, R at open * travellers / people
scenarios:
  a tenth from day 10: { open: { changes: { 10: 0.1 } } }

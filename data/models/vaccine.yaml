# yaml-language-server: $schema=model.schema.json
version: 1
name: Three ages, and who gets the vaccine first
about: Doses go to those not yet infected, in the order of their rank. The numbers are made up.
start: 2026-09-01
days: 300
strata:
  age: [child, adult, old]
parameters:
  people: { over: age, value: [200000, 600000, 200000] }
  contacts:
    over: [age, age]
    about: Of a row's person with a column's people, a day
    value: [[10, 6, 1], [2, 8, 1], [1, 3, 3]]
  R0: { value: 1.5, lower: 0, upper: 5 }
  transmission: { forR0: R0, about: For each contact }
  fatality: { over: age, value: [0.00002, 0.0005, 0.02] }
  doses: { value: 3000, about: A day }
  rank: { over: age, value: [3, 2, 1], about: 1 comes first and 0 never }
  campaign: 2026-09-15
  protection: { value: 0.8, lower: 0, upper: 1, about: Against infection }
compartments:
  S: people - I
  V: 0
  E: 0
  I: 10
  R: 0
define:
  force: transmission * mix(contacts, I / people)
flows:
  infection: S -> E at force
  vaccination: S -> V at ration(if(t < campaign, 0, doses), S, rank)
  breakthrough: V -> E at (1 - protection) * force
  onset: E -> I at 1 / 2 in 2 stages
  recovery: I -> R at (1 - fatality) / 4
  death: I -> at fatality / 4
infections: [infection, breakthrough]
scenarios:
  children first: { rank: [1, 3, 2] }
  no vaccine: { doses: 0 }

# yaml-language-server: $schema=model.schema.json
version: 1
name: SIR in a small town
days: 150
parameters:
  people: 10000
  seeds: { value: 3, about: Infectious at the start }
  R0: { value: 2, lower: 0, upper: 10 }
  infectiousDays: { value: 5, lower: 1, upper: 20 }
compartments:
  S: people - seeds
  I: seeds
  R: 0
flows:
  infection: S -> I at R0 / infectiousDays * I / people
  recovery: I -> R at 1 / infectiousDays

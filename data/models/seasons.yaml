# yaml-language-server: $schema=model.schema.json
version: 1
name: SEIRS with seasons
about: Immunity wanes, and transmission is highest in mid-January. The numbers are made up.
start: 2026-09-01
days: 1825
parameters:
  people: 1000000
  R0: { value: 1.8, lower: 0, upper: 6, about: Its mean over the year }
  swing: { value: 0.2, lower: 0, upper: 1, about: By what share transmission rises in winter }
  midwinter: 2027-01-15
  immuneDays: 500
compartments:
  S: 0.6 * people
  E: 0
  I: 100
  R: people - S - I
define:
  season: 1 + swing * cos(2 * pi * (t - midwinter) / 365.25)
  effectiveR: R0 * season * S / people
flows:
  infection: S -> E at R0 * season / 4 * I / people
  onset: E -> I at 1 / 2
  recovery: I -> R at 1 / 4
  waning: R -> S at 1 / immuneDays

# yaml-language-server: $schema=model.schema.json
version: 1
name: Influenza in a boarding school
about: >-
  To be fitted to school.csv, the boarding school of the British Medical Journal, 4 March 1978.
  The priors are those of Grinsztajn and others (2021), doi:10.1002/sim.9164.
start: 1978-01-21
days: 28
parameters:
  pupils: 763
  beta: { value: 1.8, prior: 'normal(2, 1)', lower: 0, about: Infectious contacts a day }
  gamma: { value: 0.5, prior: 'normal(0.4, 0.5)', lower: 0, about: Recoveries a day }
  dispersion: { value: 0.1, prior: exponential(5) }
  contact: { value: 1, lower: 0, upper: 1, about: As a share of the usual }
compartments:
  S: pupils - 1
  I: 1
  R: 0
define:
  R0: beta / gamma
flows:
  infection: S -> I at contact * beta * I / pupils
  recovery: I -> R at gamma
observe:
  in_bed: negativeBinomial(I, 1 / dispersion)
scenarios:
  half the contacts: { contact: { changes: { 1978-01-24: 0.5 } } }

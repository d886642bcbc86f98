# yaml-language-server: $schema=model.schema.json
version: 1
name: Hospital beds, and the date of measures
about: Stays are gamma-shaped, as real ones are. The numbers are made up.
start: 2027-01-04
days: 200
parameters:
  people: 500000
  R0: { value: 2, lower: 0, upper: 6 }
  admitted: { value: 0.02, lower: 0, upper: 1, about: The share of the infected who need a bed }
  stayDays: { value: 9, lower: 1, upper: 30 }
  beds: 600
  contact: { value: 1, lower: 0, upper: 1, about: As a share of the usual }
compartments:
  S: people - 50
  E: 50
  I: 0
  ward: 0
  R: 0
define:
  bedsShort: max(0, ward - beds)
flows:
  infection: S -> E at contact * R0 / 5 * I / people
  onset: E -> I at 1 / 3 in 2 stages
  admission: I -> ward at admitted / 5 in 2 stages
  recovery: I -> R at (1 - admitted) / 5 in 2 stages
  discharge: ward -> R at 1 / stayDays in 3 stages
scenarios:
  early measures: { contact: { changes: { 2027-02-08: 0.65 } } }
  late measures: { contact: { changes: { 2027-03-01: 0.65 } } }

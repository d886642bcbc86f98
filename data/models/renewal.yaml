# yaml-language-server: $schema=model.schema.json
version: 1
name: The renewal equation, with a weekly random walk of R
about: >-
  To be fitted to renewal.csv, whose cases were drawn from this model with 20 seeds a day and an
  R of 1.5, 1.5, 1.4, 1.3, 1.1, 0.9, 0.8, 0.8, 0.9 and 1.1 in its ten weeks.
start: 2027-01-04
days: 98
parameters:
  Rt: { value: 1.2, prior: 'lognormal(0, 0.5)', walk: { sd: step, every: 7 }, about: It walks only in a fit }
  step: { prior: 'normal(0, 0.2)', lower: 0, about: The sd of a week's change in log R }
  seeds: { value: 20, prior: 'lognormal(3, 1)', about: Infections from outside on each of the first days }
  dispersion: { value: 0.02, prior: exponential(10) }
  reported: { value: 0.5, lower: 0, upper: 1, about: The share of infections that become cases }
  contact: { value: 1, lower: 0, upper: 1, about: As a share of the usual }
daily:
  infections: contact * Rt * delayed(infections, 5, 2) + if(t < 5, seeds, 0)
observe:
  cases: negativeBinomial(reported * delayed(infections, 4, 2), 1 / dispersion)
scenarios:
  a fifth fewer contacts: { contact: { changes: { 2027-03-15: 0.8 } } }

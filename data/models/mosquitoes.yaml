# yaml-language-server: $schema=model.schema.json
version: 1
name: People and mosquitoes
about: After Ross and Macdonald. R0 counts each bite as a generation, so its square is the R0 from person to person. The numbers are made up.
days: 365
parameters:
  people: 50000
  density: { value: 2, about: Mosquitoes for each person }
  bites: { value: 0.3, about: Of one mosquito in a day }
  chance: { value: 0.5, lower: 0, upper: 1, about: That a bite passes the virus on }
  lifeDays: { value: 12, lower: 1, upper: 30 }
  sprayed: { value: 0, lower: 0, upper: 1, about: The share of mosquitoes that a round of spraying kills }
compartments:
  S: people - 5
  I: 5
  R: 0
  clean: density * people
  incubating: 0
  biting: 0
flows:
  infection: S -> I at bites * chance * biting / people
  recovery: I -> R at 1 / 6
  hatching: -> clean at density * people / lifeDays
  uptake: clean -> incubating at bites * chance * I / people
  ripening: incubating -> biting at 1 / 9 in 3 stages
  cleanDeath: clean -> at 1 / lifeDays
  incubatingDeath: incubating -> at 1 / lifeDays
  bitingDeath: biting -> at 1 / lifeDays
pulses:
  sprayClean: clean -> of sprayed on 60 every 14
  sprayIncubating: incubating -> of sprayed on 60 every 14
  sprayBiting: biting -> of sprayed on 60 every 14
infections: [infection, uptake]
scenarios:
  spraying: { sprayed: 0.6 }

// groups.yaml, as a Stan user would write it.
functions {
  vector seir(real t, vector y, vector susceptibility, data matrix contacts, data vector people) {
    vector[6] infection = susceptibility .* (contacts * (y[13:18] ./ people)) .* y[1:6];
    return append_row(append_row(-infection, infection - y[7:12] / 2), y[7:12] / 2 - y[13:18] / 3);
  }
}
data { int weeks; array[weeks, 6] int cases; matrix[6, 6] contacts; vector[6] people; }
transformed data { array[weeks] real times = linspaced_array(weeks, 7, 7 * weeks); }
parameters { real middle; real<lower=0> spread, seeds, dispersion; vector[6] logSusceptibility; real<lower=0, upper=1> reported; }
transformed parameters { vector[6] susceptibility = exp(logSusceptibility); }
model {
  array[weeks] vector[18] y = ode_rk45(seir, append_row(append_row(people - seeds, rep_vector(seeds, 6)), zeros_vector(6)), 0, times,
                                       susceptibility, contacts, people);
  vector[6] before = people;
  middle ~ normal(-3, 0.5);
  spread ~ normal(0, 0.5);
  logSusceptibility ~ normal(middle, spread);
  seeds ~ lognormal(2, 1);
  reported ~ beta(2, 8);
  dispersion ~ exponential(5);
  for (week in 1:weeks) {
    vector[6] notYet = y[week, 1:6] + y[week, 7:12];
    cases[week] ~ neg_binomial_2(reported * (before - notYet) + 0.01, 1 / dispersion);
    before = notYet;
  }
}

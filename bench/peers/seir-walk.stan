// walk.yaml, as a Stan user would write it. The solver starts again each week, where R jumps.
functions {
  vector seir(real t, vector y, real R) {
    real infection = R / 4 * y[3] / 5e6 * y[1];
    return [-infection, infection - y[2] / 3, y[2] / 3 - y[3] / 4, y[2] / 3]';
  }
}
data { int weeks; array[7 * weeks] int cases; vector[8] toReport; }
transformed data { array[7] real days = linspaced_array(7, 1, 7); }
parameters { real<lower=0> step, first, seeds, dispersion; vector[weeks - 1] z; }
transformed parameters { vector[weeks] Rt = first * exp(append_row(0, step * cumulative_sum(z))); }
model {
  vector[4] state = [5e6 - 2 * seeds, seeds, seeds, 0]';
  vector[7 * weeks] onset, expected;
  for (week in 1:weeks) {
    array[7] vector[4] y = ode_rk45(seir, state, 0, days, Rt[week]);
    for (day in 1:7) onset[7 * (week - 1) + day] = y[day, 4] - (day > 1 ? y[day - 1, 4] : state[4]);
    state = y[7];
  }
  for (t in 1:7 * weeks) {
    int k = t < 8 ? t : 8;
    expected[t] = 0.3 * dot_product(onset[t - k + 1:t], reverse(toReport[1:k])) + 0.01;
  }
  step ~ normal(0, 0.2);
  first ~ lognormal(0.3, 0.4);
  z ~ std_normal();
  seeds ~ lognormal(5, 1);
  dispersion ~ exponential(5);
  cases ~ neg_binomial_2(expected, 1 / dispersion);
}

// The default model. Like ours it samples the logarithms of the infections and integrates the walk out with a Kalman
// filter, which serves Stan far better than sampling the steps of R does.
data {
  int days;
  int lead;
  int history;
  row_vector[history] generation; // Both from the longest lag down to none.
  int reach;
  row_vector[reach] delay;
  int cases[days - lead];
  int weekday[days - lead];
  vector[days] chance;
  real firstLevel;
  real meanGeneration;
  real bendMedian;
  int knots;
  matrix[days, knots] tents;
  matrix[7, 6] patterns;
  real memory;
  real widestBend;
  real widestJump;
  real jumpPerBend;
}
parameters {
  real growth;
  vector[days] logInfections;
  vector[6] strengths;
  real logBend;
  real logNoise;
  vector<lower=0>[knots] weights;
}
transformed parameters {
  real weeklyStep = 0.11 * sqrt(exp(logBend) / 0.003);
  real noise = sqrt(exp(2 * logNoise) + 0.01 ^ 2);
  vector[7] factors = 7 * softmax(patterns * strengths);
  vector[days - lead] expected;
  vector[days] seen;
  vector[days] surprise;
  vector[days] spread;
  vector[knots] volatility = exp(2 * logBend) ./ weights;
  vector[days] bends = tents * inv(inv(volatility) + inv_square(widestBend));
  vector[days] jumps = tents * inv(inv(square(jumpPerBend) * volatility) + inv_square(widestJump));
  jumps[1] = 0;
  bends[1] = inv(inv(volatility[knots]) + inv_square(widestBend)) / (1 - square(memory));
  {
    int before = max(history, reach);
    vector[before + days] infections;
    real level = log(1.5);
    real trend = 0;
    real ofLevel = 0.7 ^ 2;
    real both = 0;
    real ofTrend = 0;
    infections[(before + 1):] = exp(logInfections);
    for (ago in 1:before) infections[before + 1 - ago] = exp(logInfections[1] - ago * growth);
    for (t in 1:days) {
      real pressure = 0.01 + generation * segment(infections, before + t + 1 - history, history);
      seen[t] = logInfections[t] - log(pressure) + chance[t] / 2;
      ofLevel += 2 * both + ofTrend + jumps[t];
      both = memory * (both + ofTrend);
      spread[t] = ofLevel + chance[t];
      surprise[t] = seen[t] - level - trend;
      level += trend + ofLevel / spread[t] * surprise[t];
      trend = memory * trend + both / spread[t] * surprise[t];
      ofTrend = square(memory) * ofTrend + bends[t] - square(both) / spread[t];
      ofLevel *= chance[t] / spread[t];
      both *= chance[t] / spread[t];
      if (t > lead) expected[t - lead] = delay * segment(infections, before + t + 1 - reach, reach);
    }
  }
}
model {
  target += -0.5 * square(growth * meanGeneration / (growth < 0 ? 0.5 : 2));
  logInfections[1] ~ normal(firstLevel, 3);
  strengths ~ normal(0, 0.6);
  logBend ~ normal(log(bendMedian), 1);
  logNoise ~ normal(log(0.1), 1.2);
  weights ~ gamma(1, 1);
  target += normal_lpdf(surprise | 0, sqrt(spread));
  cases ~ neg_binomial_2(expected .* factors[weekday], inv_square(noise));
}
generated quantities {
  vector[days] R;
  {
    // A walk from the prior, corrected by its own misses (Matheron's rule), so that no filter has a part in the draw.
    matrix[days, days] ofJump = rep_matrix(0, days, days);
    matrix[days, days] ofBend = rep_matrix(0, days, days);
    matrix[days, days] covariance;
    vector[days] walk = rep_vector(normal_rng(log(1.5), 0.7), days);
    vector[days] misses;
    for (s in 1:days) {
      real effect = 0;
      for (t in s:days) {
        ofJump[t, s] = sqrt(jumps[s]);
        ofBend[t, s] = effect;
        effect = sqrt(bends[s]) + memory * effect;
      }
      walk += ofJump[:, s] * normal_rng(0, 1) + ofBend[:, s] * normal_rng(0, 1);
    }
    covariance = 0.7 ^ 2 + tcrossprod(ofJump) + tcrossprod(ofBend);
    for (t in 1:days) misses[t] = seen[t] - normal_rng(walk[t], sqrt(chance[t]));
    R = exp(walk + covariance * mdivide_left_spd(covariance + diag_matrix(chance), misses));
  }
}

// The line under each command's table.

/** What the columns of each command's table mean, for the terminal and the report alike. */
export const LEGENDS = {
  fit: 'Means with 95% intervals. R0 is R at the start and Rt at the end, or before and after the step, both as if nobody were immune.',
  growth: 'Means with 95% intervals of the growth rate a day, at the start and at the end.',
  seir: 'rho is E0 / I0, and eta the share of the population that the outbreak can reach.',
  lag: "rho is Spearman's. Lags and delays are in days, and positive where R(t), or with no disease the growth rate, follows the series.",
  network:
    'Arrival is the first day with 0.001% infectious. A region still rising at the end has no peak date. Shares are fractions of the population.',
  forecast: 'The total of the week that ends on each date: the median, with its 95% interval.',
  trackRecord:
    'The same method on earlier dates, with only the data up to each. A score is the weighted interval score over that of repeating last week, so below 1 is better.',
  backtest:
    'A lower weighted interval score (WIS) is better, and a relative one below 1 beats the baseline. The log scores are of log(1 + cases). Coverage should be near 0.5 and 0.95.',
};

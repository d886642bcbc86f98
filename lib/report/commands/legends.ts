// The line under each command's table.

/** What the columns of each command's table mean, for the terminal and the report alike. */
export const LEGENDS = {
  fit: 'Means with 95% intervals. R₀ is R at the start and Rt at the end, or before and after the step, both as if nobody were immune.',
  growth: 'Means with 95% intervals of the growth rate a day, at the start and at the end.',
  seir: 'The intervals are 95%, and allow for chance and for noisy counts. ρ is E₀ / I₀, and η the share of the population that the outbreak can reach. --likelihood paper gives the figures of the paper.',
  seirAsPaper:
    "These are the figures of the paper's method. Its steps of a day bias R₀, and its intervals are too narrow, as they take the errors to be independent. ρ is E₀ / I₀, and η the share of the population that the outbreak can reach.",
  rt: "Means with 95% intervals, which allow for the noise in these counts and for the day of the week. A window that rests on cases from before the file's start has no estimate. --epiestim gives EpiEstim's figures.",
  epiestim:
    "These are EpiEstim's figures. Its 95% intervals allow for Poisson noise alone, and so are too narrow for most real counts.",
  lag: "Lags and delays are in days, with 95% intervals, and positive where R(t), or with no disease the growth rate, follows the series. The lag is where their changes from week to week match best, and ρ is Spearman's of the two there. p allows for autocorrelation and for the search over lags.",
  network:
    'Arrival is the first day with at least one infected person there. A region still rising at the end has no peak date. The peak of the infectious and the ever infected, by the last day, are fractions of the people in the region.',
  paperNetwork:
    'Arrival is the first day with 0.001% infectious. A region still rising at the end has no peak date. The peak of the infectious and the ever infected are fractions of the population.',
  forecast: 'The total of the week that ends on each date: the median, with its 95% interval.',
  trackRecord:
    "The same method on earlier dates, with only the data up to each. A score is the weighted interval score over that of the hubs' baseline, which repeats last week, so below 1 is better.",
  backtest:
    'A lower weighted interval score (WIS) is better, and a relative one below 1 beats the baseline. The log scores are of log(1 + cases). The shares inside the intervals should be near 0.5 and 0.95.',
};

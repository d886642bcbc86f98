// The priors of the random-walk model. Each day log R takes a jump, and its trend a bend.

/** The medians and sds are those of log-normal distributions. */
export const WALK_PRIORS = {
  firstR: { median: 1.5, sd: 0.7 },
  /** The sd of a rise or a fall before the first day, as a logarithm over one generation. */
  earlierGrowth: { rise: 2, fall: 0.5 },
  /** Of the first day's infections, round the first counts. */
  firstLevelSd: 3,
  /** The scale of the bends, for very few cases. Its median falls with the cube root of the cases a day. */
  bend: { median: 0.026, sd: 1 },
  /** The share of the trend that lasts from one day to the next. */
  memory: 0.97,
  /** The weights that scale its variance are this far apart, and gamma as in a Student-t with these degrees of freedom. */
  knotDays: 5,
  degrees: 2,
  /** The sd of the jumps over that of the bends, where both are small. */
  jumpPerBend: 3,
  /** The sds stay below these. */
  widestBend: 0.018,
  widestJump: 0.35,
  /** Where counts scatter, so does transmission, by this share of their sd. */
  clustering: 0.3,
  noise: { median: 0.1, sd: 1.2 },
  /** No delay is known well enough to read more into the counts than this allows. */
  leastNoise: 0.01,
};

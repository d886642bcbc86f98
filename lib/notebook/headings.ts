// The names that our own results give their columns and parameters, as a reader would write them.

const HEADINGS = new Map(
  Object.entries({
    R0: 'R₀',
    E0: 'E₀',
    I0: 'I₀',
    d0: 'd₀',
    tStar: 't*',
    rho: 'ρ',
    eta: 'η',
    sigma: 'σ',
    firstGrowth: 'first growth rate',
    lastGrowth: 'last growth rate',
    generationMean: 'mean generation time',
    generationSd: 'sd of the generation time',
    delayMean: 'mean delay',
    delaySd: 'sd of the delay',
    completenessShift: 'shift in completeness',
    rhat: 'R-hat',
    essBulk: 'bulk ESS',
    essTail: 'tail ESS',
    pValue: 'p',
    spearman: "Spearman's ρ",
    ofChanges: 'correlation of the changes',
    lagLower: 'lag from',
    lagUpper: 'lag to',
    delayLower: 'delay from',
    delayUpper: 'delay to',
    horizon: 'days ahead',
    weeksAhead: 'weeks ahead',
    wis: 'WIS',
    meanWis: 'mean WIS',
    relativeWis: 'relative WIS',
    baselineWis: "baseline's WIS",
    logWis: 'log WIS',
    meanLogWis: 'mean log WIS',
    relativeLogWis: 'relative log WIS',
    baselineLogWis: "baseline's log WIS",
    coverage50: 'inside the 50% interval',
    coverage95: 'inside the 95% interval',
    lower50: '25%',
    upper50: '75%',
    lower95: '2.5%',
    upper95: '97.5%',
    notConverged: 'not converged',
    newInfections: 'new infections',
    peakDate: 'date of the peak',
    peakInfectious: 'infectious at the peak',
    everInfected: 'ever infected',
    eastKm: 'east (km)',
    northKm: 'north (km)',
    rhoAtNoLag: 'ρ with no lag',
    strongestLag: 'strongest lag (days)',
    rhoThere: 'ρ at that lag',
    iso2: 'ISO code',
    iso3: 'long ISO code',
  }),
);

/** What an ending makes of the name before it. */
const ENDINGS: Record<string, (name: string) => string> = {
  _sd: (name) => `sd of ${name}`,
  _se: (name) => `standard error of ${name}`,
  _lower: (name) => `${name} from`,
  _upper: (name) => `${name} to`,
  ' (95%)': (name) => `${name} (95%)`,
};

/**
 * Any other name stays as it is, since it may be a user's.
 * @example headingOf('tStar_sd') // 'sd of t*'
 */
export function headingOf(column: string): string {
  const ending = Object.keys(ENDINGS).find((own) => column.endsWith(own) && column !== own);
  return ending ? ENDINGS[ending](headingOf(column.slice(0, -ending.length))) : (HEADINGS.get(column) ?? column);
}

// Between the one vector that a sampler moves and the named parameters of a model. No other code counts positions in it.
import type { Region } from '../../numerics/assembly/assembly.js';
import type { Program } from '../../numerics/formulas/program.js';
import type { Shape, Term } from '../../numerics/formulas/terms.js';
import type { Problem } from './problem.js';

export class Packer {
  readonly dimension: number;
  /** For each position, the series of the parameter whose prior stands alone. Walks' steps and shared priors have none. */
  readonly labels: (string | undefined)[];
  /** The positions of the numbers that can be centred. */
  readonly grouped: number[];
  readonly series: string[];
  private readonly regions: Region[];
  private readonly centrings: Region[];
  private readonly writeReported: (t: number) => Float64Array;
  private readonly writePrior: (t: number) => Float64Array;
  private readonly writeGroups: (t: number) => Float64Array;

  /** `own` gives the term that stands in the program for one of the problem's. */
  constructor(
    private readonly program: Program,
    { estimated, reported, logPrior }: Problem,
    own = (term: Term): Term => term,
  ) {
    const [unknowns, groups] = [estimated.flatMap((each) => each.unknowns), estimated.flatMap((each) => each.groups)];
    const root = (term: Term, like = term): [Term, Shape] => [own(term), own(like).shape];
    this.regions = unknowns.map((term) => program.regionOf(own(term)));
    this.centrings = groups.map(({ centring }) => program.regionOf(own(centring)));
    const owners = unknowns.flatMap((term, k) => new Array<Term>(this.regions[k].length).fill(term));
    this.dimension = owners.length;
    this.grouped = owners.flatMap((term, position) => (groups.some(({ unknown }) => unknown === term) ? position : []));
    this.labels = owners.map((term, position) => {
      const found = reported.find((each) => each.estimated?.unknowns[0] === term && !each.estimated.walk);
      return this.grouped.includes(position) ? undefined : found?.series[position - owners.indexOf(term)];
    });
    this.series = reported.flatMap(({ series }) => series);
    this.writeReported = program.writer(reported.map(({ term }) => root(term)));
    this.writePrior = program.writer([root(logPrior)]);
    this.writeGroups = program.writer(
      (['mean', 'sd'] as const).flatMap((key) => groups.map((group) => root(group[key], group.unknown))),
    );
  }

  /** Makes the program's constants those of this vector. */
  unpack(x: ArrayLike<number>): void {
    fill(this.regions, x);
    this.program.refresh();
  }

  /** One for each of `grouped`. */
  centre(weights: ArrayLike<number>): void {
    fill(this.centrings, weights);
  }

  /** These three are of the last vector that was unpacked. */
  logPrior(): number {
    return this.writePrior(0)[0];
  }

  /** One for each of `series`. */
  values(): Float64Array {
    return this.writeReported(0);
  }

  /** The prior's mean for each of `grouped`, and then its sd for each. */
  groupMoments(): Float64Array {
    return this.writeGroups(0);
  }
}

function fill(regions: Region[], numbers: ArrayLike<number>): void {
  for (let k = 0, at = 0; k < regions.length; k++) {
    const { values } = regions[k];
    for (let i = 0; i < values.length; i++) values[i] = numbers[at++];
  }
}

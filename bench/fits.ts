import { built, library } from './library.js';
import { askPeer, medianSeconds, seconds, type Finding } from './measure.js';

/** The 27 least-squares fits, against SciPy on the same model, starts and bounds. */
export default async function fits(): Promise<Finding[]> {
  const { STARTS } = await built<typeof import('../lib/inference/fit-seir.js')>('inference/fit-seir.js');
  const disease = { latentPeriod: 2.56, infectiousPeriod: 17.82 };
  const { active } = await library.loadJhuCases();
  const fitAll = (): ReturnType<typeof library.fitSeir>[] =>
    active.map((series) => library.fitSeir({ ...disease, method: 'paper', active: series }));
  const first = seconds(fitAll);
  const warm = medianSeconds(fitAll, 15);
  const ours = fitAll();
  const countries = active.map((series, k) => library.between(series, { from: ours[k].start }));
  const peer = askPeer<{ seconds: number; R0: number[] }>(process.env.PYTHON ?? 'python3', ['bench/peers/fits.py'], {
    ...disease,
    starts: STARTS,
    countries,
  });
  const gaps = ours.map((fit, k) => Math.abs(fit.reproductionNumber.value / peer.R0[k] - 1));
  return [
    { what: 'SciPy, seconds', value: peer.seconds },
    { what: 'ours on the first call, which includes JIT compilation, seconds', value: first },
    { what: 'ours once compiled, seconds', value: warm },
    { what: 'times faster on the first call', value: peer.seconds / first },
    { what: 'times faster once compiled', value: peer.seconds / warm, atLeast: 5 },
    { what: 'largest relative difference in R0', value: Math.max(...gaps), atMost: 0.01 },
  ];
}

// The example in the doc comment of each public value, as one program that is type-checked and run.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import * as library from '../../dist/index.js';
import { publicNames } from '../../scripts/docs/public-names.js';
import { newFolder, ROOT, run, write } from '../support/index.js';

const { checker, exported } = publicNames(ROOT);
const names = Object.keys(library);
const examples = new Map(
  exported.map(([name, symbol]) => [
    name,
    ts.displayPartsToString(symbol.getJsDocTags().find((tag) => tag.name === 'example')?.text),
  ]),
);

/** What examples take for granted. */
const GIVEN = `
import { ${names.join(', ')}, type Target } from 'outbreak-workbook';
const same = (a: unknown, b: unknown) => { if (JSON.stringify(a) !== JSON.stringify(b)) throw new Error(\`\${a} is not \${b}\`); };
const daily = await loadEcdcCases();
const [cases, traffic] = [pick(daily, 'Austria'), pick(await loadFlightChanges(), 'Austria')];
const { fits } = await fitReproduction({ cases: [cases, pick(daily, 'Italy')], model: 'tanh', draws: 100, retries: 0 });
const [fit] = fits;
saveFit(fit, 'fit.json');
const flows = await loadPassengerFlows();
const graph = mobilityGraph({ flows });
const networkRun = simulateNetwork({ latentPeriod: 2, infectiousPeriod: 5, reproductionNumber: 3, graph, mobility: 1, start: '2020-03-01', days: 9, introductions: [] });
const agentRun = await simulateAgents({ agents: 1e5, days: 2 }, { frames: true });
const nutsRun = sampleNuts({ dimension: 1, logDensity: (x, gradient) => ((gradient[0] = -x[0]), -(x[0] ** 2) / 2) });
const sir = { parameters: { beta: { prior: 'lognormal(0, 1)' } }, compartments: { S: 499, I: 1 }, flows: { infection: 'S -> I at beta * I / 500', recovery: 'I -> at 0.25' }, observe: { cases: 'poisson(infection)' } };
const modelFit = await fitModel(sir, [{ t: 1, cases: 2 }, { t: 2, cases: 3 }], { draws: 100 });
saveModelFit(modelFit, 'sir-fit.json');
const { scores } = await backtest({ cases: [cases], dates: ['2020-04-05'], horizons: [7], methods: ['baseline'] });
`;

test('each public value has an example that uses it', () => {
  expect(names.filter((name) => !examples.get(name).includes(name))).toEqual([]);
});

test('the examples are well typed, run, and give the values that their comments state', { tags: 'slow' }, async () => {
  const cwd = newFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/outbreak-workbook'), 'junction');
  write(join(cwd, 'cases.csv'), 'date,country,new_cases\n2020-03-01,Austria,5\n2020-03-02,Austria,3');
  write(join(cwd, 'sir.yaml'), 'compartments: { I: 1 }');
  write(join(cwd, 'traffic.csv'), 'date,trips\n2020-03-01,50\n2020-03-02,30');
  write(join(cwd, 'flows.csv'), 'from,to,passengers\nA,B,10\nB,C,5');
  write(join(cwd, 'scenario.json'), '{ "agents": 100000, "days": 1 }');
  const blocks = names.map(
    (name) => `{\n${examples.get(name).replace(/^(.*) \/\/ ([\d'[].*)$/gm, 'same($1, $2);')}\n}`,
  );
  const main = write(join(cwd, 'main.mts'), GIVEN + blocks.join('\n'));
  const program = ts.createProgram([main], {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  expect(
    ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
  ).toEqual([]);
  program.emit();
  const { status, stderr } = await run(process.execPath, ['main.mjs'], { cwd });
  expect(status, stderr).toBe(0);
});

test('the built declarations keep the comment of each option that has one in the source', { tags: 'slow' }, () => {
  const commented = ({ checker, exported }) =>
    exported
      .filter(([name]) => names.includes(name))
      .flatMap(([name, symbol]) =>
        (checker.getTypeOfSymbol(symbol).getCallSignatures()[0]?.parameters ?? [])
          .flatMap((parameter) => checker.getTypeOfSymbol(parameter).getNonNullableType().getProperties())
          .filter((option) => !option.name.startsWith('__') && option.getDocumentationComment(checker).length > 0)
          .map((option) => `${name}: ${option.name}`),
      );
  const built = commented({ checker, exported });
  expect(built).toContain('fitReproduction: warmup');
  expect(commented(publicNames(ROOT, 'lib/index.ts')).filter((option) => !built.includes(option))).toEqual([]);
});

// Edits to danfo's source, made as it is bundled. In them, `ours` is missing-values.ts. An edit that does not find its
// place stops the build, so a new version of danfo cannot bring a fault back unnoticed.
import type { Plugin } from 'esbuild';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

type Edit = (source: string) => string;

/** Replaces text that occurs exactly `times` times. */
export function swap(text: string, replacement: string, times = 1): Edit {
  return (source) => {
    const parts = source.split(text);
    if (parts.length !== times + 1) {
      throw new Error(`A patch of danfo expects "${text}" ${times} times, and finds it ${parts.length - 1} times.`);
    }
    return parts.join(replacement);
  };
}

/** Gives a method, named with its arguments, a new body. */
function method(signature: string, body: string): Edit {
  const head = `.prototype.${signature.replace('(', ' = function (')} {`;
  return (source) => {
    const [before, after] = swap(head, '\0')(source).split('\0');
    return `${before}${head}\n${body}${after.slice(after.indexOf('\n    };'))}`;
  };
}

/** Loads a package when it is first used, and not with danfo. */
function onFirstUse(name: string, instead = name): Edit {
  return swap(`require("${name}");`, `new Proxy({}, { get: (_, key) => require("${instead}")[key] });`);
}

// With the statistics that the other edits replace, this is all that danfo takes from math.js.
const NO_MATHJS = swap('require("mathjs")', '{ mode: ours.modes }');

const STATISTICS = ['sum', 'mean', 'median', 'min', 'max', 'std', 'var'];

const UTILS = [
  method(
    'inferDtype(arr)',
    'return (arr.length === 0 || Array.isArray(arr[0]) ? this.transposeArray(arr) : [arr]).map(ours.dtypeOf);',
  ),
  method('sortObj(arr, ascending)', 'return ours.order(arr.map((o) => o.value), ascending).map((k) => arr[k]);'),
];

const GENERIC = [
  // Each new table asks this, which would load TensorFlow.
  swap('data instanceof tensorflowlib_1', 'data?.dataSync && data instanceof tensorflowlib_1'),
  swap('tensor1d(this.$data,', 'tensor1d(this.$data.map((value) => value ?? NaN),'),
  swap('tensor2d(this.$data,', 'tensor2d(this.$data.map((row) => row.map(ours.toNumber)),'),
  // A row that lacks a key must not have its other values move to the left.
  swap(
    'var _data = (data).map(',
    'var keys = [...new Set(data.flatMap((row) => Object.keys(row)))];\nvar _data = (data).map(',
  ),
  swap('return Object.values(item);', 'return keys.map((key) => item[key] ?? null);'),
  swap('Object.keys((data)[0])', 'keys'),
];

const SERIES_ARITHMETIC = [
  swap(
    'exports._genericMathOp = _genericMathOp;',
    `exports._genericMathOp = ({ ndFrame, other, operation }) => {
      if (other instanceof series_1.default) {
        utils.checkSeriesOpCompactibility({ firstSeries: ndFrame, secondSeries: other, operation });
        other = other.values;
      }
      if (typeof other !== 'number' && !Array.isArray(other)) return _genericMathOp({ ndFrame, other, operation });
      return ours.pairwise(ndFrame.values, other, (a, b) => ours.calculate(operation, a, b));
    };`,
  ),
];

const SERIES = [
  NO_MATHJS,
  onFirstUse('table'),
  ...STATISTICS.map((name) =>
    method(`${name}()`, `return ours.statistic('${name}', this.$checkAndCleanValues(this.values, '${name}'));`),
  ),
  method(
    'boolOps(other, bOps)',
    `const partner = other instanceof Series ? other.values : other;
    const values = ours.pairwise(this.values, partner, (a, b) => ours.compare(bOps, a, b));
    return new Series(values, { index: this.index, config: { ...this.config } });`,
  ),
  method(
    'cumOps(ops, options)',
    `if (this.dtypes[0] === 'string') errors_1.default.throwStringDtypeOperationError(ops);
    const values = ours.running(ops, this.values);
    if (options.inplace) this.$setValues(values);
    else return new Series(values, { index: this.index, config: { ...this.config } });`,
  ),
  method('argMax()', "return ours.placeOf('max', this.values);"),
  method('argMin()', "return ours.placeOf('min', this.values);"),
  method('nUnique()', 'return new Set(ours.present(this.values)).size;'),
  swap('var sData = this.values;', 'var sData = ours.present(this.values);'), // valueCounts
  swap('utils.sortArrayByIndex(rangeIdx, this.values, this.dtypes[0])', 'ours.order(this.values, ascending)'),
  swap('sortedValues = sortedValues.reverse();', ''),
  swap('sortedIndex = sortedIndex.reverse();', ''),
  swap('Math.abs(val)', 'Math.abs(ours.toNumber(val))'),
  ...['Number', 'String', 'Boolean'].map((cast) =>
    swap(`newValues.push(${cast}(val));`, 'newValues.push(ours.convert(val, dtype));'),
  ),
];

/** danfo's `diff` and `pctChange` take a number of places, or another table. */
function change(name: string, operation: string): Edit {
  return method(
    `${name}(other, options)`,
    `const { axis = 1, inplace = false } = options ?? {};
    if (this.$frameIsNotCompactibleForArithmeticOperation()) errors_1.default.throwStringDtypeOperationError('${name}');
    const earlier = typeof other === 'number' ? ours.shifted(this.values, other, axis) : other;
    return this.$MathOps(this.$getTensorsForArithmeticOperationByAxis(earlier, axis), '${operation}', inplace);`,
  );
}

const LIKE_THIS = '{ index: [...this.index], columns: [...this.columns], config: { ...this.config } }';

const FRAME = [
  NO_MATHJS,
  onFirstUse('table'),
  // Arithmetic and comparisons leave TensorFlow, which also rounds to seven digits.
  method(
    '$getTensorsForArithmeticOperationByAxis(other, axis)',
    'return ours.partners(this.values, other instanceof generic_1.default ? other.values : other, axis);',
  ),
  method(
    '$MathOps(tensors, operation, inplace)',
    `const rows = this.values.map((row, r) => ours.pairwise(row, tensors[r], (a, b) => ours.calculate(operation, a, b)));
    if (inplace) this.$setValues(rows);
    else return new DataFrame(rows, ${LIKE_THIS});`,
  ),
  method(
    '$logicalOps(tensors, operation)',
    `const rows = this.values.map((row, r) => ours.pairwise(row, tensors[r], (a, b) => ours.compare(operation, a, b)));
    return new DataFrame(rows, ${LIKE_THIS});`,
  ),
  change('diff', 'sub'),
  change('pctChange', 'pctChange'),
  ...STATISTICS.map((name) =>
    method(
      `${name}(options)`,
      `const { axis = 1 } = options ?? {};
      if (axis !== 0 && axis !== 1) throw Error('ParamError: Axis must be 0 or 1');
      if (${name !== 'sum'} && this.$frameIsNotCompactibleForArithmeticOperation()) {
        errors_1.default.throwStringDtypeOperationError('${name}');
      }
      const values = this.$getDataArraysByAxis(axis).map((line) => ours.statistic('${name}', line));
      return new series_1.default(values, { index: [...(axis === 0 ? this.columns : this.index)] });`,
    ),
  ),
  method(
    'cumOps(ops, axis, inplace)',
    `if (this.dtypes.includes('string')) errors_1.default.throwStringDtypeOperationError(ops);
    const lines = this.$getDataArraysByAxis(axis).map((line) => ours.running(ops, line));
    const rows = axis === 0 ? utils.transposeArray(lines) : lines;
    if (inplace) this.$setValues(rows);
    else return new DataFrame(rows, ${LIKE_THIS});`,
  ),
  // describe
  ...['mean', 'std', 'median', 'variance'].map((name) =>
    swap(
      `(0, mathjs_1.${name})(this.$getColumnData(colName, false))`,
      `this.$getColumnData(colName).${name.replace('variance', 'var')}()`,
    ),
  ),
  swap('Math.abs(val)', 'Math.abs(ours.toNumber(val))'),
  swap('if (!values.includes(NaN)) {', 'if (!values.some(ours.isMissing)) {'), // dropNa
  swap('new Set(row).size', 'new Set(ours.present(row)).size'), // nUnique
  // apply dropped a row's missing values, which moved the others to the wrong columns.
  swap(
    'valuesForFunc = this.$getDataByAxisWithMissingValuesRemoved(axis)',
    'valuesForFunc = ours.asNaN(this.$getDataArraysByAxis(axis))',
  ),
  // fillNa and asType wrote into the table that they were called on.
  swap('var valueArr = tempData[i];', 'var valueArr = [...tempData[i]];'),
  method(
    'asType(column, dtype, options)',
    `const { values } = this.column(column).asType(dtype);
    const place = this.columns.indexOf(column);
    const rows = this.values.map((row, r) => row.with(place, values[r]));
    if (options?.inplace) this.$setValues(rows);
    else return new DataFrame(rows, { ...${LIKE_THIS}, dtypes: this.dtypes.with(place, dtype) });`,
  ),
  swap('this.$dataIncolumnFormat[columnIndex] = arr;', 'this.$dataIncolumnFormat[columnIndex] = colunmValuesToAdd;'),
  swap(
    'var colIndex = col.map(function (val) { return columns.indexOf(val); });',
    'col.forEach((name) => this.$getColumnDtype(name));\nvar colIndex = col.map((name) => columns.indexOf(name));',
  ),
];

const GROUPS = [
  NO_MATHJS,
  swap(
    "var index = indexes.join('-');",
    "if (indexes.some(ours.isMissing)) return prev;\nvar index = indexes.join('-');",
  ),
  swap('if (colDtype === "string" &&', "if (keyVal[colName].some((value) => typeof value === 'string') &&"),
  method(
    'groupMathLog(colVal, ops)',
    `if (ops.startsWith('cum')) return ours.running(ops.slice(3), colVal);
    if (ops !== 'mode') return [ours.statistic(ops, colVal)];
    return [colVal.every(ours.isMissing) ? NaN : mathjs_1.mode(ours.present(colVal))];`,
  ),
];

const INDEXING = [
  // A row's label was taken for its place, so a query of a sorted or filtered table gave other rows than it chose.
  swap('_formatedRows.push(_index[i]);', '_formatedRows.push(i);'),
];

const MERGE = [
  // A key that one table lacks was passed over, which paired every row with every other.
  swap('var key = this.on[i];', 'var key = this.on[i];\nleft.$getColumnDtype(key);\nright.$getColumnDtype(key);'),
];

// The first table's own columns were made longer.
const CONCAT = [swap('allDf[column] = colData;', 'allDf[column] = [...colData];', 3)];

const TEXT = `require(${JSON.stringify(resolve('scripts/danfo/text.ts'))})`;

// A date with no time was read in UTC and taken apart in the local zone, which west of Greenwich gave the day before.
const DATES = [
  swap('new Date("" + dateString)', `${TEXT}.asWritten(dateString)`),
  swap('date.get', 'date.getUTC', 9),
  swap('date.toLocaleString()', "date.toLocaleString(undefined, { timeZone: 'UTC' })"),
];

const EXCEL = [
  onFirstUse('xlsx', '@e965/xlsx'),
  swap(
    '(0, xlsx_1.writeFile)(wb, "" + filePath, writingOptions);',
    "require('fs').default.writeFileSync(filePath, xlsx_1.write(wb, { ...writingOptions, type: 'buffer' }));",
  ),
];

const CSV = [
  // A cell such as "Korea, South" became two.
  ...['df.values', 'df.columns', 'rows[i]'].map((cells) => swap(`${cells}.join(sep)`, `${TEXT}.csvRow(${cells}, sep)`)),
  swap(
    'dynamicTyping: !hasStringType, delimiter: ","',
    'dynamicTyping: !hasStringType, skipEmptyLines: true, delimiter: ","',
  ),
  swap('new __1.DataFrame(results.data, frameConfig)', 'new __1.DataFrame(ours.withGaps(results.data), frameConfig)'),
];

// Only tensors, samples, scalers and encoders need TensorFlow, which takes longer to load than all the rest. On its first
// use in Node.js it would print an advertisement for its native build.
const TENSORFLOW = [
  swap(
    'var tf = require("@tensorflow/tfjs-node");\nexports.default = tf;',
    `Object.defineProperty(exports, 'default', { get() {
      const tf = require("@tensorflow/tfjs-node");
      tf.backend().firstUse = false;
      return tf;
    } });`,
  ),
];

// A column of whole numbers was divided as such, and came out as zeros and ones.
const SCALER = [swap('return $tensorArray;', 'return $tensorArray.toFloat();')];

const INDEX = [
  swap(
    'exports.tensorflow = tensorflowlib_1.default;',
    "Object.defineProperty(exports, 'tensorflow', { get: () => tensorflowlib_1.default });",
  ),
];

const PATCHES: Record<string, Edit[]> = {
  'index.js': INDEX,
  'shared/utils.js': UTILS,
  'shared/tensorflowlib.js': TENSORFLOW,
  'core/generic.js': GENERIC,
  'core/math.ops.js': SERIES_ARITHMETIC,
  'core/series.js': SERIES,
  'core/frame.js': FRAME,
  'core/datetime.js': DATES,
  'core/indexing.js': INDEXING,
  'aggregators/groupby.js': GROUPS,
  'transformers/scalers/min.max.scaler.js': SCALER,
  'transformers/merge.js': MERGE,
  'transformers/concat.js': CONCAT,
  'io/node/io.csv.js': CSV,
  'io/node/io.excel.js': EXCEL,
};

/** `folder` is danfo's `danfojs-base`. All edits are made at once, whether or not a bundle asks for their file. */
export function patchedDanfo(folder: string): Plugin {
  if (!readFileSync('node_modules/@tensorflow/tfjs-backend-cpu/dist/backend_cpu.js', 'utf8').includes('firstUse')) {
    throw new Error("A patch of danfo expects TensorFlow's banner to depend on firstUse.");
  }
  const prelude = `"use strict"; const ours = require(${JSON.stringify(resolve('scripts/danfo/missing-values.ts'))});\n`;
  const patched = new Map(
    Object.entries(PATCHES).map(([file, edits]) => [
      file,
      edits.reduce((source, edit) => edit(source), readFileSync(resolve(folder, file), 'utf8')),
    ]),
  );
  return {
    name: 'patched-danfo',
    setup(bundler) {
      bundler.onLoad({ filter: /danfojs-base/ }, ({ path }) => {
        const source = patched.get(path.replaceAll('\\', '/').split('danfojs-base/')[1]);
        return source === undefined ? undefined : { contents: prelude + source };
      });
    },
  };
}

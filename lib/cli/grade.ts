import { Option, type Command } from 'commander';
import { resolve } from 'node:path';
import * as v from 'valibot';
import { formatCsv } from '../core/csv.js';
import { reworded } from '../core/messages.js';
import { number } from '../core/options.js';
import { claimOutputFolder, writeOutputFolder } from '../host/node/output-folder.js';
import { tableText } from '../notebook/views.js';
import type { Grade, Grades } from '../report/grading/grade.js';
import { examples, flagWithDefault, jsonOption } from './options.js';
import { printMessages, type OutputFlags } from './output.js';

const CSV = 'grades.csv';
const TIMEOUT = v.optional(number({ above: 0, max: 86_400, unit: 'seconds' }), 30);
const WORDS = { solved: 'yes', unsolved: 'no', unchecked: '?' };
const LEGEND = 'yes: solved; no: not solved; ?: could not be checked; -: not handed in';

/** A file's name, or an error that its code throws, could otherwise steer the terminal. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

function solvedBy({ marks }: Grade): number {
  return Object.values(marks).filter(({ status }) => status === 'solved').length;
}

function tableOf({ exercises, students }: Grades): string {
  const rows = students.map((own) => [
    printable(own.student),
    ...exercises.map((id) => (id in own.marks ? WORDS[own.marks[id].status] : '-')),
    `${solvedBy(own)} of ${exercises.length}`,
  ]);
  return `${tableText(['student', ...exercises, 'solved'], rows)}\n\n${LEGEND}\n`;
}

function csvOf({ exercises, students }: Grades): string {
  const rows = students.map((own) => [
    printable(own.student),
    ...exercises.map((id) => (id in own.marks ? WORDS[own.marks[id].status] : null)),
    solvedBy(own),
    printable(own.files.join(' | ')),
    printable(own.remarks.join(' ')),
  ]);
  return formatCsv(['student', ...exercises, 'solved', 'files', 'remarks'], rows);
}

async function run(folder: string, flags: OutputFlags & { csv?: boolean; timeout: number }): Promise<void> {
  const { gradeFolder } = await import('../report/grading/grade.js');
  if (flags.out) await claimOutputFolder(flags.out, 'grade', [CSV]);
  const grades = await gradeFolder(folder, flags.timeout);
  printMessages(reworded(grades, printable));
  process.stdout.write(
    flags.json ? `${JSON.stringify({ version: 1, ...grades })}\n` : flags.csv ? csvOf(grades) : tableOf(grades),
  );
  if (!flags.out) return;
  // Without the mark at its start, Excel would garble names that are not ASCII.
  await writeOutputFolder(flags.out, new Map([[CSV, `\ufeff${csvOf(grades)}`]]), console.warn);
  console.warn(`Wrote ${resolve(flags.out, CSV)}`);
}

export function addGrade(program: Command): void {
  program
    .command('grade')
    .description('say who has solved which exercise, by trying their answers in a sandbox')
    .argument('<dir>', 'the handed-in notebooks, named after their students or in a folder for each')
    .option('--out <dir>', `also write ${CSV} there`)
    .addOption(new Option('--csv', 'print the table as CSV').conflicts('json'))
    .addOption(jsonOption())
    .addOption(flagWithDefault('--timeout <seconds>', 'for each notebook', TIMEOUT))
    .addHelpText('after', examples('outbreak grade handed-in', 'outbreak grade handed-in --out grades'))
    .action(run);
}

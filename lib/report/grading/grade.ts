// Who has solved what, in a folder of handed-in notebooks.
import { join } from 'node:path';
import { InputError, messageOf } from '../../core/errors.js';
import { joinMessages, type Messages } from '../../core/messages.js';
import { readBytes } from '../../host/node/files.js';
import { withProgress } from '../../host/progress.js';
import { ownThread, type Program } from '../../host/threads.js';
import { parseNotebook, type Notebook } from '../../notebook/ipynb.js';
import { isKeptVersion } from '../../notebook/kept-versions.js';
import type { GRADE_TASKS } from './grade-worker.js';
import { findHandIns, studentOf } from './hand-ins.js';
import { codeOf, lessonsIn, ourLessons, type Exercise, type Lesson } from './lessons.js';
import type { Mark } from './marks.js';

const PROGRAM: Program<typeof GRADE_TASKS> = { worker: 'report/grading/grade-worker.js' };
const MAX_BYTES = 100e6;
const RANKS: Mark['status'][] = ['unsolved', 'unchecked', 'solved'];

export interface Grade {
  student: string;
  /** Within the folder. */
  files: string[];
  /** By exercise, for the lessons that were handed in. */
  marks: Record<string, Mark>;
  remarks: string[];
}

export interface Grades extends Messages {
  /** Those of every lesson that anyone handed in. */
  exercises: string[];
  students: Grade[];
}

/** The sandbox limits each statement. This also ends what slips through that, such as a thousand slow ones. */
class Marker {
  private thread = ownThread(PROGRAM);

  constructor(private readonly seconds: number) {}

  async mark(cells: string[], exercises: Exercise[]): Promise<Record<string, Mark>> {
    // So that starting the thread does not count against a student.
    await this.thread.call('markAnswers', ['const one: number = 1;'], []);
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      void this.close();
    }, this.seconds * 1000);
    try {
      return await this.thread.call('markAnswers', cells, exercises);
    } catch (error) {
      await this.close();
      this.thread = ownThread(PROGRAM);
      const reason = isLate
        ? `The notebook ran for over ${this.seconds} s (--timeout).`
        : `The notebook cannot be run: ${messageOf(error)}`;
      return Object.fromEntries(exercises.map(({ id }) => [id, { status: 'unchecked', reason }]));
    } finally {
      clearTimeout(timer);
    }
  }

  close(): Promise<void> {
    return this.thread.close();
  }
}

function doubtsAbout(notebook: Notebook, marks: Record<string, Mark>): string[] {
  const saved = JSON.stringify(notebook.cells.map(({ outputs }) => outputs));
  return Object.entries(marks).flatMap(([id, { status, reason }]) => {
    const isTicked = saved.includes(`✓ ${id} is right`);
    if (status === 'unchecked')
      return `${id} is not checked${isTicked ? ', though its saved output has a tick' : ''}. ${reason}`;
    return status === 'unsolved' && isTicked ? `${id} has a tick in its saved output, but its code does not pass.` : [];
  });
}

/** An exercise counts as solved if any of the versions solves it. */
function addMarks(row: Grade, grade: Grade, notes: string[]): void {
  for (const [id, mark] of Object.entries(grade.marks)) {
    if (id in row.marks) {
      if (RANKS.indexOf(mark.status) <= RANKS.indexOf(row.marks[id].status)) continue;
      const remark = `${id} is solved only in ${grade.files[0]}, a version that the editor has kept.`;
      if (mark.status === 'solved') for (const list of [row.remarks, notes]) list.push(remark);
    }
    row.marks[id] = mark;
  }
}

/**
 * A student's lessons share a row, with the versions that the editor has kept of them. Any other second version gets its
 * own, as only the teacher knows which counts.
 */
function enter(students: Grade[], grade: Grade, notes: string[]): void {
  const own = students.filter(({ student }) => student === grade.student);
  const row = isKeptVersion(grade.files[0])
    ? own[0]
    : own.find(({ marks }) => Object.keys(grade.marks).every((id) => !(id in marks)));
  if (row) {
    addMarks(row, grade, notes);
    row.files.push(...grade.files);
    row.remarks.push(...grade.remarks);
    return;
  }
  if (own.length > 0) {
    const remark = `${grade.files[0]} is another version of a lesson, and has a row of its own.`;
    grade.remarks.push(remark);
    notes.push(remark);
  }
  students.push(grade);
}

export async function gradeFolder(folder: string, timeoutSeconds: number): Promise<Grades> {
  const { notebooks, unread, others } = findHandIns(folder);
  const messages = joinMessages({
    notes: others.map((file) => `${file} is not a notebook, and is not graded.`),
    warnings: unread.map(
      (file) => `${file} is an archive or a link, and is not read. Put its notebooks in the folder.`,
    ),
  });
  const lessons = ourLessons();
  const handedIn = new Set<Lesson>();
  const students: Grade[] = [];
  const firstWithCode = new Map<string, string>();
  const marker = new Marker(timeoutSeconds);

  async function gradeFile(file: string): Promise<void> {
    const grade: Grade = { student: studentOf(file, lessons), files: [file], marks: {}, remarks: [] };
    try {
      const notebook = parseNotebook(readBytes(join(folder, file), MAX_BYTES), file);
      const own = lessonsIn(notebook, lessons);
      if (own.length === 0) return void messages.notes.push(`${file} holds none of the lessons.`);
      const work = JSON.stringify([grade.student, codeOf(notebook)]);
      if (firstWithCode.has(work))
        return void messages.notes.push(`${file} repeats ${firstWithCode.get(work)}, and is left out.`);
      firstWithCode.set(work, file);
      for (const lesson of own) handedIn.add(lesson);
      grade.marks = await marker.mark(
        codeOf(notebook),
        own.flatMap(({ exercises }) => exercises),
      );
      grade.remarks = doubtsAbout(notebook, grade.marks);
      messages.warnings.push(...grade.remarks.map((doubt) => `${file}: ${doubt}`));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      grade.remarks = [error.message];
      messages.warnings.push(error.message);
    }
    enter(students, grade, messages.notes);
  }

  await withProgress('Notebooks', notebooks.length, async (advance) => {
    for (const file of notebooks) await gradeFile(file).then(() => advance(1));
  }).finally(() => marker.close());
  if (students.length === 0)
    throw new InputError(
      [
        `No notebook in ${folder} holds one of the lessons.`,
        ...[...messages.warnings, ...messages.notes].slice(0, 1),
      ].join(' '),
    );
  const exercises = lessons
    .filter((lesson) => handedIn.has(lesson))
    .flatMap((lesson) => lesson.exercises.map(({ id }) => id));
  return { exercises, students, ...messages };
}

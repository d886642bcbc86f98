// The entry of a kernel's worker. It runs lib/kernel itself, for which the build supplies the folder `node` here in
// place of Node's modules.
import { supplyDatasetsWith, type Located } from '../../../datasets/locate.js';
import { placeFile, useWorkplace } from '../../../host/browser/files.js';
import { startThreadsWith } from '../../../host/browser/threads.js';
import { Cells } from '../../../kernel/cells.js';
import { captureOutput } from '../../../kernel/outlet.js';
import { answerRequests } from '../../../kernel/requests.js';
import type { FromWorker, ToWorker } from '../messages.js';
import { fileChanged, useDeclarations } from './compiler-files.js';
import { printThroughProcess } from './console.js';
import { limited } from './flood.js';
import { startThreadInPage, threadFailed } from './page-threads.js';

type Message<Kind> = Extract<ToWorker, { kind: Kind }>;

/** Where the student's files are. */
const HOME = '/work/';

const send = (message: FromWorker): void => postMessage(message);
const datasets = new Map<string, Promise<Message<'dataset'>>>();
const arrivals = new Map<string, (message: Message<'dataset'>) => void>();

async function dataset({ file }: { file: string }): Promise<Located> {
  if (!datasets.has(file)) {
    datasets.set(file, new Promise((resolve) => arrivals.set(file, resolve)));
    send({ kind: 'needs', file });
  }
  const { content, error } = await (datasets.get(file) as Promise<Message<'dataset'>>);
  datasets.delete(file);
  if (error) throw new Error(error);
  return content ? { bytes: new Uint8Array(await content.arrayBuffer()) } : { missing: 'this site does not carry it' };
}

async function start({ folder, types }: Message<'start'>): Promise<(message: ToWorker) => void> {
  useWorkplace({
    folder: HOME + folder,
    advice: 'Choose Upload to put it beside the notebook.',
    onWrite(path, bytes) {
      fileChanged(path);
      // A copy, as the bytes may be a small part of a large buffer.
      if (path.startsWith(HOME)) send({ kind: 'wrote', path: path.slice(HOME.length), bytes: bytes.slice() });
    },
  });
  useDeclarations(JSON.parse(await types.text()) as Record<string, string>);
  startThreadsWith(startThreadInPage);
  supplyDatasetsWith(dataset);
  printThroughProcess();
  const sendOutput = limited(send);
  // With the files that go into a report, as the film is among them.
  const outlet = captureOutput(sendOutput, true);
  const cells = new Cells(new Int32Array(1));
  // The compiler reads the library's types now, and not when the first cell is waiting.
  await cells.run("import 'outbreak-workbook';", 0, () => {});
  const answer = answerRequests(cells, outlet);
  return (message) => {
    if (message.kind === 'request')
      void answer(message.type, message.content).then((content) => sendOutput({ kind: 'reply', content }));
    else if (message.kind === 'interrupt') void cells.interrupts.stop();
    else if (message.kind === 'dataset') arrivals.get(message.file)?.(message);
    else if (message.kind === 'thread-failed') threadFailed(message.id, message.message);
    else if (message.kind === 'file') {
      placeFile(HOME + message.path, message.bytes);
      fileChanged(HOME + message.path);
    }
  };
}

let started: ReturnType<typeof start>;
addEventListener('message', ({ data }: MessageEvent<ToWorker>) => {
  if (data.kind === 'start') (started = start(data)).catch(reportError);
  else void started.then((take) => take(data));
});

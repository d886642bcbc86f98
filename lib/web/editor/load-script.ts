// A page opened from a disk can fetch nothing, but it can run scripts.
import { PageConfig } from '@jupyterlab/coreutils';

/** From report/editor/edition.ts. A server's page has none, as the server forbids all caching. */
const { outbreakStamps = {} } = globalThis as { outbreakStamps?: Record<string, string> };

/** `file` is one of the editor's own. */
export function addressOf(file: string): string {
  return PageConfig.getOption('assetsUrl') + file + (file in outbreakStamps ? `?${outbreakStamps[file]}` : '');
}

export function loadScript(file: string): Promise<void> {
  const script = document.createElement('script');
  script.src = addressOf(file);
  return new Promise<void>((resolve, reject) => {
    script.onload = () => resolve();
    script.onerror = () =>
      reject(new Error(`The editor cannot load its file ${file}. Is the whole folder still there?`));
    document.head.append(script);
  }).finally(() => script.remove());
}

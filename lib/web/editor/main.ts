// Starts JupyterLab. One front end serves both editors: only the services behind it differ.
import { JupyterLab, LabShell } from '@jupyterlab/application';
import { messageOf } from '../../core/errors.js';
import type { Course } from '../../report/editor/course-script.js';
import { inPageBackend } from './in-page/backend.js';
import { PLUGINS } from './plugins.js';
import { serverBackend } from './services.js';
import './styles.js';

/** From course.js, which only a site without a server has. */
declare const outbreakCourse: Course | undefined;

async function start(): Promise<void> {
  const { serviceManager, plugins } =
    typeof outbreakCourse === 'undefined' ? serverBackend() : await inPageBackend(outbreakCourse);
  const lab = new JupyterLab({ serviceManager, shell: new LabShell() });
  lab.registerPlugins([...PLUGINS, ...plugins]);
  await lab.start();
  await lab.restored;
  document.querySelector('#loading')?.remove();
}

start().catch((error: unknown) => {
  (document.querySelector('#loading') as HTMLElement).textContent = `The editor cannot start. ${messageOf(error)}`;
});

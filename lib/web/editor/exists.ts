import type { Contents } from '@jupyterlab/services';

/** By listing, as a browser logs each request for a missing file as an error. */
export async function exists(contents: Contents.IManager, path: string): Promise<boolean> {
  const steps = path.split('/');
  for (const [k, step] of steps.entries()) {
    const folder = await contents.get(steps.slice(0, k).join('/'));
    if (folder.type !== 'directory' || !(folder.content as Contents.IModel[]).some(({ name }) => name === step))
      return false;
  }
  return true;
}

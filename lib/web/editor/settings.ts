// JupyterLab's settings and state, which it would otherwise fetch from a server.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ISettingConnector, type ISettingRegistry } from '@jupyterlab/settingregistry';
import { IStateDB, StateDB } from '@jupyterlab/statedb';

/** By the id of their plugin. The build puts them here. */
declare const SCHEMAS: Record<string, ISettingRegistry.ISchema>;

const OUR_DEFAULTS: Record<string, Record<string, unknown>> = {
  // It would ask the server about each word in an error that looks like a path.
  '@jupyterlab/apputils-extension:sanitizer': { autolink: false },
  '@jupyterlab/docmanager-extension:plugin': { autosaveInterval: 10 },
  '@jupyterlab/filebrowser-extension:browser': { showLastModifiedColumn: false },
  '@jupyterlab/notebook-extension:tracker': {
    // Errors name a line, and a phone has no room for a long one.
    codeCellConfig: { lineNumbers: true, lineWrap: true },
    // Nothing else in the editor would end the kernel of a closed notebook.
    kernelShutdown: true,
    windowingMode: 'defer',
  },
};

const keyOf = (id: string): string => `outbreak-editor-setting ${id}`;

function chosen(id: string): string {
  try {
    return localStorage.getItem(keyOf(id)) ?? '{}';
  } catch {
    // The browser may forbid storage.
    return '{}';
  }
}

function settingsOf(id: string): ISettingRegistry.IPlugin {
  const schema = structuredClone(SCHEMAS[id]);
  for (const [name, value] of Object.entries(OUR_DEFAULTS[id] ?? {}))
    Object.assign(schema.properties?.[name] ?? {}, { default: value });
  return { id, schema, raw: chosen(id), data: { composite: {}, user: {} }, version: '1' };
}

export const settingsPlugin: JupyterFrontEndPlugin<ISettingConnector> = {
  id: 'outbreak:settings',
  provides: ISettingConnector,
  activate: () => ({
    fetch: (id) => Promise.resolve(id in SCHEMAS ? settingsOf(id) : undefined),
    list: () => Promise.resolve({ ids: Object.keys(SCHEMAS), values: Object.keys(SCHEMAS).map(settingsOf) }),
    save: (id, raw) => Promise.resolve().then(() => localStorage.setItem(keyOf(id), raw)),
    remove: (id) => Promise.resolve().then(() => localStorage.removeItem(keyOf(id))),
  }),
};

/** In memory, so that the address alone says what a page opens. */
export const statePlugin: JupyterFrontEndPlugin<IStateDB> = {
  id: 'outbreak:state',
  provides: IStateDB,
  activate: () => new StateDB(),
};

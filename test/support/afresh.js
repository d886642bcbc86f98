// Runs before each file of tests that shares its process. The built library stays loaded, and all else starts anew.
import { vi } from 'vitest';
import { stopThreads } from '../../lib/host/threads.js';

// The last file has pointed variables at folders of its own, and the library's threads have a copy of those.
const first = (globalThis.firstEnvironment ??= { ...process.env });
for (const name of Object.keys(process.env)) if (!(name in first)) delete process.env[name];
Object.assign(process.env, first);
await stopThreads();
vi.resetModules();

// Compiles inner loops to WebAssembly, each inside a JavaScript file that Node and browsers load alike.
import { main } from 'assemblyscript/asc';
import { mkdirSync, writeFileSync } from 'node:fs';

async function compile(folder: string): Promise<void> {
  let base64 = '';
  const flags = [
    '-O3',
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '--importMemory',
    '--noAssert',
    // It warns of vectors in what one file exports to another, though none reaches JavaScript.
    '--disableWarning',
    '112',
    '--outFile',
    'loops.wasm',
  ];
  const { error } = await main([`lib/${folder}/simd/loops.ts`, ...flags], {
    stderr: process.stderr,
    writeFile: (_, contents) => void (base64 = Buffer.from(contents).toString('base64')),
  });
  if (error) throw error;
  const code = `export default Uint8Array.from(atob('${base64}'), (letter) => letter.charCodeAt(0));\n`;
  mkdirSync(`dist/${folder}`, { recursive: true });
  writeFileSync(`dist/${folder}/simd-binary.js`, code);
}

export async function buildLoops(): Promise<void> {
  for (const folder of ['models/agents', 'numerics', 'numerics/assembly']) await compile(folder);
}

/** simd/loops.ts as WebAssembly, written by the build. */
declare const binary: Uint8Array<ArrayBuffer>;
export default binary;

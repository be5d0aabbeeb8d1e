// Compiles src/kernels to WebAssembly, with AssemblyScript.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';

const FOLDER = new URL('../src/kernels/', import.meta.url);

/** In the place of memory.ts. */
const MEMORY = `
export type Int = i32;
export type Real = f64;
@inline export function int(array: i32, k: i32): i32 { return load<i32>(array + (k << 2)); }
@inline export function real(array: i32, k: i32): f64 { return load<f64>(array + (k << 3)); }
@inline export function single(array: i32, k: i32): f64 { return <f64>load<f32>(array + (k << 2)); }
@inline export function setSingle(array: i32, k: i32, value: f64): void { store<f32>(array + (k << 2), <f32>value); }
@inline export function byte(array: i32, k: i32): i32 { return load<u8>(array + k); }
@inline export function setInt(array: i32, k: i32, value: i32): void { store<i32>(array + (k << 2), value); }
@inline export function setReal(array: i32, k: i32, value: f64): void { store<f64>(array + (k << 3), value); }
@inline export function addressOf(field: i32): i32 { return int(0, field) << 3; }
@inline export function truncated(value: f64): i32 { return <i32>value; }
// Adding 1.5 × 2^52 moves a whole number into the low bits of a double.
@inline export function wholeOf(value: f64): i32 { return <i32>reinterpret<i64>(value + 6755399441055744.0); }
@inline export function oneIf(condition: bool): i32 { return <i32>condition; }
@inline export function lowestBit(bits: i32): i32 { return ctz(bits); }`;

/** AssemblyScript's imports have no `type` and no extension, and it takes `@inline` as a decorator. */
const dialectOf = (source) =>
  source
    .replace(/\btype (?=Int|Real|\{)/g, '')
    .replaceAll(".js';", "';")
    .replaceAll('@inline */', '*/ @inline');

const sources = new Map(
  readdirSync(FOLDER).map((name) => [name, dialectOf(readFileSync(new URL(name, FOLDER), 'utf8'))]),
);
sources.set('memory.ts', MEMORY);

/** `--debug` keeps the names of the kernels, for profiles. */
const FLAGS = '-O3 --debug --runtime stub --importMemory --noExportMemory --noAssert --disable nontrapping-f2i'.split(
  ' ',
);

/** Changes with the sources and the flags. */
export const fingerprint = createHash('sha256')
  .update(JSON.stringify([FLAGS, ...sources]))
  .digest('hex');

export async function compileKernels() {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main(['kernels.ts', '--outFile', 'kernels.wasm', ...FLAGS], {
    readFile: (path) => sources.get(basename(path)) ?? null,
    writeFile(_, bytes) {
      binary = Buffer.from(bytes);
    },
    listFiles: () => [],
  });
  if (error || String(stderr) !== '') throw new Error(`the kernels do not compile:\n${stderr}`);
  return binary;
}

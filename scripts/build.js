// Generates sources, then builds dist/: the command with its code cache, the library, and the library's types.
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import loader from '../bin/load.js';
import { noticesOf, SHARED } from './bundling.js';
import './generate.js';

/** A command that starts during a build sees the old file or the new one. */
function replace(path, content) {
  writeFileSync(`${path}.${process.pid}`, content);
  renameSync(`${path}.${process.pid}`, path);
}

/** Run as a script, the bundle gives a function, which bin/load.js calls. Required, as by a worker thread, it calls that itself. */
const WRAPPER =
  '((run) => (this === globalThis ? run : run(module, require, __filename)))(function (module, require, __filename) ';

async function buildCommand() {
  const result = await build({
    ...SHARED,
    entryPoints: ['src/cli/main.ts'],
    format: 'cjs',
    minifyWhitespace: true,
    // A cached script cannot `import()`, so packages outside the bundle come through `require`.
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: `${WRAPPER}{'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
    footer: { js: '})' },
  });
  // Patterns keep their characters. In pure ASCII the source loads as Latin-1, with no decoding.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const text = result.outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped);
  replace('dist/cli.cjs', `${text}// ${createHash('sha256').update(text).digest('hex')}\n`);
  return result;
}

async function buildLibrary() {
  const result = await build({ ...SHARED, entryPoints: ['src/index.ts'], format: 'esm' });
  replace('dist/index.js', result.outputFiles[0].text);
  return result;
}

const WARM_UP = `
params: { cost: [[3, 1, 2], [2, 4, 1], [1, 2, 5]], limit: 4 }
let:
  n: len(cost)
variables:
  place: { shape: [n], domain: 0..n-1 }
  open: { shape: [n], domain: binary }
minimize: sum(cost[i, place[i]] + 0.5 * open[i] * (place[i] == 0) for i in range(n)) + (open[0] - open[1]) ** 2
constraints:
  apart: all_different(place)
  served:
    for: i, j in combinations(range(n), 2)
    require: open[i] or open[j]
  budget: sum((i + 1) * open[i] for i in range(n)) <= limit
`;

const lines = (count, line) => Array.from({ length: count }, (_, k) => `${line(k + 1)}\n`).join('');

const tableOf = (count) =>
  Array.from({ length: count }, (_, i) => Array.from({ length: 40 }, (_, j) => 1 + ((i * j + j) % 23)));

const WITH_TABLES = `
data: [tables.json, { share: tables.csv }]
variables:
  agent: { shape: [40], domain: 0..3, encoding: one-hot }
  x: { shape: [40, 40], domain: binary }
minimize: >
  sum(use[agent[j], j] for j in range(40))
  + sum(share[i, j] * x[i, t] * x[j, (t + 1) % 40] for i in range(40) for j in range(40) for t in range(4))
constraints:
  load: { for: i in range(4), require: "sum(use[i, j] * (agent[j] == i) for j in range(40)) <= 150" }
  row: { for: i in range(40), require: "sum(x[i]) == 1" }
  column: { for: t in range(40), require: "sum(x[i, t] for i in range(40)) == 1" }
  apart: { for: "a, b in pairs", require: "agent[a] != agent[b]" }
`;

const DATA = {
  'tables.json': JSON.stringify({ use: tableOf(50), pairs: tableOf(9).map((_, k) => [k, k + 9]) }),
  'tables.csv': tableOf(40)
    .map((row) => row.map((each) => each / 10).join())
    .join('\n'),
};

/** Just large enough for the paths of large inputs. */
const INSTANCES = {
  'a.tsp': `TYPE: TSP\nDIMENSION: 33\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n${lines(33, (k) => `${k} ${k} ${k % 7}`)}`,
  'a.lp': `Minimize\n${lines(40, (k) => ` - ${k} x${k}`)}Subject To\n${lines(38, (k) => ` r${k}: x${k} + x${k + 1} + x${k + 2} <= 1`)}Binaries\n${lines(40, (k) => ` x${k}`)}End\n`,
  'tables.yaml': WITH_TABLES,
  'a.cnf': `p cnf 99 70\n${lines(70, (k) => `${k} -${k + 1} ${k + 2} 0`)}`,
};

/** V8 compiles a function when it is first called, so the cache holds what these compiles run. */
async function buildCodeCache() {
  const { exports, script, label } = loader.load();
  const folder = mkdtempSync(join(tmpdir(), 'hamc-build-'));
  const spec = join(folder, 'spec.yaml');
  writeFileSync(spec, WARM_UP);
  for (const encoding of ['auto', 'one-hot', 'domain-wall']) {
    for (const output of ['out.json', 'out.qubo']) {
      await exports.main(['compile', spec, '--quiet', '-e', encoding, '-o', join(folder, output)]);
    }
  }
  for (const problem of ['knapsack', 'graph-partitioning', 'sat', 'tsp']) {
    await exports.main(['compile', `problems/${problem}.yaml`, '--quiet', '-o', join(folder, 'out.qubo')]);
  }
  for (const [name, text] of Object.entries(DATA)) writeFileSync(join(folder, name), text);
  for (const [name, text] of Object.entries(INSTANCES)) {
    writeFileSync(join(folder, name), text);
    await exports.main(['compile', join(folder, name), '--quiet', '-o', join(folder, 'out.qubo')]);
  }
  rmSync(folder, { recursive: true });
  replace(loader.CACHE, Buffer.concat([label, script.createCachedData()]));
}

async function buildTypes() {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  rmSync('dist/types', { recursive: true, force: true });
  const emitting = { declaration: true, emitDeclarationOnly: true, noCheck: true, outDir: 'dist/types' };
  const { diagnostics } = ts.createProgram(['src/index.ts'], { ...options, ...emitting }).emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

mkdirSync('dist', { recursive: true });
replace('dist/NOTICES.txt', noticesOf(await Promise.all([buildCommand(), buildLibrary()])));
await buildCodeCache();
if (!process.argv.includes('--no-types')) await buildTypes();

// How good the samples are from hamc's QUBO, before and after tuning, and from those of other compilers.
// Usage: quality.js [--only TEXT] [--peers A,B] [--instances] [--full]
//   --instances  public instances of the library's problems, in the place of the everyday models
//   --full       each peer's sweep gets as many reads as tuning took, which makes the run several times as long
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { pythonWith } from '../scripts/venv.js';
import {
  BENCH,
  BIN,
  hamc,
  INSTANCES,
  measure,
  median,
  printHeader,
  printMachine,
  printRow,
  scratch,
  showCount,
  showSeconds,
} from './measure.js';

const PACKAGES = ['amplify', 'dimod', 'dwave-samplers', 'numpy', 'qiskit', 'qiskit-optimization'];
/** Folders of specs that state their optimum in a comment. */
const MODELS = [join(INSTANCES, '../targets/samples'), join(BENCH, 'models/samples')];
/** The reads of a peer's sweep over its weight, without `--full`. */
const SWEEP_READS = 400;

/** The problem, the file, its published optimum (0 where any solution will do), and further flags. */
const PUBLIC = [
  ['tsp', 'tsplib/burma14.tsp', 3323],
  ['tsp', 'tsplib/ulysses16.tsp', 6859],
  ['tsp', 'tsplib/gr17.tsp', 2085],
  ['tsp', 'tsplib/gr24.tsp', 1272],
  ['qap', 'qaplib/nug12.dat', 578],
  ['qap', 'qaplib/chr12a.dat', 9552],
  ['knapsack', 'knapsack/f1_l-d_kp_10_269', 295],
  ['knapsack', 'knapsack/knapPI_1_100_1000_1', 9147],
  ['set-cover', 'setcover/scp41.txt', 429],
  ['graph-coloring', 'dimacs-graph/myciel4.col', 0, '--set', 'k=5'],
  ['graph-coloring', 'dimacs-graph/queen5_5.col', 0, '--set', 'k=5'],
  ['graph-coloring', 'dimacs-graph/jean.col', 0, '--set', 'k=10'],
  ['clique', 'dimacs-graph/johnson8-2-4.clq', 4],
  ['clique', 'dimacs-graph/MANN_a9.clq', 16],
  ['sat', 'dimacs-cnf/uf20-01.cnf', 0],
  ['sat', 'dimacs-cnf/uf50-01.cnf', 0],
];

const models = () =>
  MODELS.filter(existsSync)
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((path) => path.endsWith('.yaml'))
    .map((path) => ({
      name: basename(path, '.yaml'),
      input: [path],
      optimum: Number(/^# optimum: (\S+)/m.exec(readFileSync(path, 'utf8'))[1]),
    }));

const instances = () =>
  PUBLIC.map(([problem, file, optimum, ...more]) => ({
    name: `${problem} ${file.replace(/.*\/|\..*/g, '')}`,
    input: ['--problem', problem, join(INSTANCES, file), ...more],
    optimum,
  }));

const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
const { values: flags } = parseArgs({ options: { only: text, peers: text, instances: flag, full: flag } });
const peers = flags.peers?.split(',').filter(Boolean) ?? ['dimod', 'qiskit', 'amplify'];
const python = pythonWith('quality', PACKAGES);

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** Gaps are those of the feasible reads. Where any solution will do, the mean is the share of reads that are none. */
function score({ objectives }, optimum) {
  const feasible = objectives?.filter((objective) => objective !== null) ?? [];
  if (feasible.length === 0) return { text: objectives ? '0%' : 'no QUBO', gap: Infinity };
  const share = feasible.length / objectives.length;
  const gaps = feasible.map((objective) => Math.abs(objective - optimum) / Math.abs(optimum));
  if (optimum === 0) return { text: percent(share), gap: 1 - share };
  return { text: [share, Math.min(...gaps), mean(gaps)].map(percent).join(', '), gap: mean(gaps) };
}

/** Writes a document that has the terms of a QUBO, and gives its path with the run. */
function documentOf(name, ...args) {
  const path = scratch(`quality-${name}.json`);
  return { path, ...hamc(...args, '--basis', 'binary', '--max-order', '2', '-o', path) };
}

/** The binary program that a peer's user would write: one-hot wherever hamc takes a qubit for about each value. */
function programOf(input, path) {
  const wide = JSON.parse(readFileSync(path, 'utf8')).variables.filter(
    ({ role, encoding }) => role === 'decision' && ['one-hot', 'domain-wall'].includes(encoding),
  );
  const families = [...new Set(wide.map(({ name }) => name.replace(/\[.*/s, '')))];
  const encodings = families.flatMap((family) => ['-e', `${family}=one-hot`]);
  return documentOf('native', 'compile', ...input, ...encodings, '--constraints', 'native').path;
}

printMachine();
console.log('Each cell: the share of feasible reads, the best gap and the mean gap, in 200 reads of 1,000 sweeps.');
const columns = ['hamc', 'hamc tuned', ...peers.flatMap((peer) => [peer, `${peer} swept`])];
printHeader(['Model', ...columns, 'Tuning', "Tuned mean gap / best peer's"]);
const ratios = [];
for (const { name, input, optimum } of flags.instances ? instances() : models()) {
  if (!name.includes(flags.only ?? '')) continue;
  const tuned = documentOf('tuned', 'tune', ...input);
  const reads = Number(/after ([\d,]+) reads/.exec(tuned.stderr)[1].replaceAll(',', ''));
  const { path } = documentOf('default', 'compile', ...input);
  const job = {
    documents: { hamc: path, 'hamc tuned': tuned.path },
    native: programOf(input, path),
    peers,
    reads: flags.full ? reads : SWEEP_READS,
    decode: [process.execPath, BIN, 'decode'],
  };
  const { stdout } = measure(python, ['-B', join(BENCH, 'peers/quality.py'), scratch('quality.json', job)]);
  const results = JSON.parse(stdout);
  const scores = columns.map((column) => score(results[column], optimum));
  const best = Math.min(...scores.slice(2).map(({ gap }) => gap));
  const ratio = scores[1].gap === best ? 1 : scores[1].gap / best;
  if (best < Infinity) ratios.push(ratio);
  printRow([
    name,
    ...scores.map((each) => each.text),
    `${showSeconds(tuned.seconds)}, ${showCount(reads)} reads`,
    best < Infinity ? ratio.toFixed(2) : 'no peer is feasible',
  ]);
}
if (ratios.length > 0) console.log(`\nThe median of the ratios is ${median(ratios).toFixed(2)}; a tie counts as 1.`);

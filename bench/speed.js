// hamc against its peers and the floor. Usage: speed.js [--only TEXT] [--peers A,B] [--runs N] [--scale X]
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { pythonWith } from '../scripts/venv.js';
import { randomBelow, times } from './inputs.js';
import * as bench from './measure.js';
import { workloads } from './workloads.js';

const { BENCH, attempt, hamc, inTurn, measure, node, scratch, showRatio, showRun } = bench;

const PEERS = ['dimod', 'amplify', 'jijmodeling', 'pyqubo', 'qubovert'];
/** A peer that takes longer than this is run once, and one that passes the limit is stopped. */
const [SLOW, LIMIT] = [3, 60];
const STATES = 4;
/** Peers have no way to choose a weight, so all get this one. */
const WEIGHT = 1500;

const text = { type: 'string' };
const { values: flags } = parseArgs({ options: { only: text, peers: text, runs: text, scale: text } });
/** The other peers take minutes, so they run only when they are named. */
const peers = flags.peers?.split(',') ?? ['dimod', 'amplify'];
const python = pythonWith('peers', [...PEERS, 'ommx', 'numpy']);
const command = (peer, model, job) => ['-B', join(BENCH, 'peers/run.py'), peer, model, job];

const leastSeconds = (runs) => Math.min(...runs.map(({ seconds = Infinity }) => seconds));

/** Freeing an earlier run's file is not part of a run. */
const afresh = (path, run) => () => {
  rmSync(path, { force: true });
  return run();
};

/** Everything in a document but its terms, which stand one to a line. */
function openMap(path) {
  const bytes = readFileSync(path);
  const start = bytes.indexOf('\n  "terms": [');
  return JSON.parse(`${bytes.subarray(0, start)}${bytes.subarray(bytes.indexOf('\n  "variables":', start))}`);
}

/** Hands hamc's terms to the floor as raw arrays, and checks that the floor then prints the same bytes. */
function floorOf(output) {
  const bytes = readFileSync(output);
  const lines = bytes.toString('latin1').trimEnd().split('\n');
  const [words, coefficients] = [[], []];
  for (const line of lines.slice(2)) {
    const numbers = line.split(' ').map(Number);
    coefficients.push(numbers.pop());
    words.push(numbers.length, ...numbers);
  }
  const paths = ['words', 'coefficients', 'floor'].map((name) => scratch(name));
  writeFileSync(paths[0], new Int32Array(words));
  writeFileSync(paths[1], new Float64Array(coefficients));
  const run = afresh(paths[2], () => node(join(BENCH, 'floor.cjs'), `${lines[0]}\n${lines[1]}\n`, ...paths));
  run();
  if (!readFileSync(paths[2]).equals(bytes)) throw new Error('the floor prints other bytes');
  return run;
}

/** A peer's first run. It must come to the same energies as hamc's file, if any are expected. */
function firstRun(peer, model, job, expected) {
  const run = attempt(python, [...command(peer, model, job), ...(expected ? ['check'] : [])]);
  if (run.signal === 'SIGALRM') return { note: `over ${LIMIT} s` };
  if (run.signal) return { note: `crashes (${run.signal})` };
  if (run.status !== 0 && /MemoryError|bad_alloc/.test(run.stderr)) return { note: 'out of memory' };
  if (run.status !== 0) throw new Error(`${peer} fails on ${model}:\n${run.stderr}`);
  const { energies, built, started, megabytes } = run;
  if (energies?.some((energy, k) => Math.abs(energy - expected[k]) > 1e-9 * Math.abs(expected[k]))) {
    throw new Error(`${peer} builds another ${model}: energies ${energies}, against ${expected}`);
  }
  return { seconds: built - started, megabytes };
}

/** The check is against a compile with the peers' weight. What is timed is the default compile, which proves its own. */
function prepare({ file, args, table, format = 'qubo', job: jobOf, free, twin, ownSlack }) {
  const [output, map] = [scratch(`out.${format}`), scratch('map.json')];
  hamc('compile', ...args, '--penalty', String(WEIGHT), '-o', output, '--map', map);
  const document = openMap(map);
  const below = randomBelow(7);
  const size = free ? document.variables.filter(({ role }) => role === 'decision').length : document.qubits.length;
  const states = times(STATES, () => times(size, () => below(2) || (document.basis === 'spin' ? -1 : 0)));
  const paths = { states: scratch('states.json', twin ? states.map(twin) : states), written: scratch('peer.out') };
  const job = scratch('job.json', {
    file,
    table,
    output,
    limit: LIMIT,
    weight: WEIGHT,
    ...paths,
    ...jobOf?.(document),
  });
  const energies = ownSlack ? undefined : measure(python, [...command('file', 'read', job), 'check']).energies;
  const ours = afresh(output, () => hamc('compile', ...args, '-o', output));
  ours();
  return { terms: document.stats.terms, job, energies, ours, floor: floorOf(output) };
}

bench.printMachine();
bench.printHeader([
  'Workload',
  'Terms',
  'hamc',
  'Floor',
  ...peers,
  'Fastest, writing',
  'Fastest / hamc',
  'Writing / hamc',
  'hamc / floor',
]);
let earlier;
for (const workload of workloads(Number(flags.scale ?? 1))) {
  const { title, model, twin, not = [], only = peers } = workload;
  if (!model.includes(flags.only ?? '')) continue;
  const { terms, job, energies, ours, floor } = prepare({ ...workload, ...workload.prepare?.() });
  if (twin && String(energies) !== String(earlier.energies)) throw new Error(`${title} is another polynomial`);
  const firstOf = (peer) =>
    not.includes(peer) ? { note: 'cannot' } : only.includes(peer) ? firstRun(peer, model, job, energies) : { note: '' };
  const first = twin ? earlier.theirs : peers.map(firstOf);
  const repeated = twin ? [] : peers.filter((_, k) => first[k].seconds < SLOW);
  const again = repeated.map((peer) => () => measure(python, command(peer, model, job)));
  const quickest = peers[first.findIndex(({ seconds }) => seconds === leastSeconds(first))];
  const write = afresh(scratch('peer.out'), () => measure(python, [...command(quickest, model, job), 'write']));
  const [own, least, writing, ...medians] = inTurn(Number(flags.runs ?? 5), [ours, floor, write, ...again]);
  const theirs = peers.map((peer, k) => medians[repeated.indexOf(peer)] ?? first[k]);
  bench.printRow([
    title,
    bench.showCount(terms),
    ...[own, least, ...theirs].map((run) => run.note ?? showRun(run)),
    bench.showSeconds(writing.seconds),
    ...[leastSeconds(theirs), writing.seconds].map((seconds) => showRatio(seconds / own.seconds)),
    showRatio(own.seconds / least.seconds),
  ]);
  earlier = { energies, theirs };
}

// Models as users write them, in bench/speed, each with seeded data. Only dimod and Amplify build these.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { distinct, randomBelow, times } from './inputs.js';
import { BENCH, scratch } from './measure.js';

function edges(n, count, below) {
  const keys = new Set();
  while (keys.size < count) {
    const [a, b] = distinct(2, n, below);
    keys.add(Math.min(a, b) * n + Math.max(a, b));
  }
  return [...keys].sort((a, b) => a - b).map((key) => [Math.floor(key / n), key % n]);
}

/** Writes the covariances of a model with 20 factors as CSV, and gives the rest of the data. */
function portfolio(n, below) {
  const factors = times(n, () => times(20, () => below(3465) / 1000 - 1.732));
  const cell = (a, b) => (a.reduce((sum, each, k) => sum + each * b[k], 0) / 100).toFixed(6);
  const table = scratch('cov.csv', factors.map((a) => factors.map((b) => cell(a, b)).join()).join('\n'));
  return { data: { mu: times(n, () => below(100_000) / 100_000) }, table };
}

function tour(n, below) {
  const points = times(n, () => [below(1000), below(1000)]);
  return { d: points.map(([x, y]) => points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v)))) };
}

function lpFile(n, below) {
  const row = (r) => ` r${r}: x${distinct(4, n, below).join(' + x')} ${r % 100 === 0 ? '=' : '<='} 1\n`;
  const cost = times(n, (i) => ` - ${1 + below(99)} x${i}\n`).join('');
  const names = times(n, (i) => ` x${i}\n`).join('');
  return scratch('rows.lp', `Minimize\n obj:\n${cost}Subject To\n${times(2 * n, row).join('')}Binaries\n${names}End\n`);
}

function roster(people, days, below) {
  const staff = times(people, (k) => `nurse ${k}`);
  const wage = Object.fromEntries(staff.map((name) => [name, 20 + below(20)]));
  return { staff, wage, days, shifts: ['early', 'late', 'night'], need: Math.ceil(people / 5) };
}

/** `sized(size, power)` shrinks a size for a quick look. `ownSlack` marks a model whose inequalities each tool treats its own way. */
export function everyday(sized) {
  const table = (rows, columns, make) => times(rows, () => times(columns, make));
  const graph = (n, below) => ({ n, edges: edges(n, 10 * n, below) });
  const of = (title, model, make, more) => ({
    title,
    model,
    only: ['dimod', 'amplify'],
    ...more,
    prepare() {
      const made = make(randomBelow(1));
      if (typeof made === 'string') return { file: made, args: [made] };
      const file = scratch(`${model}.json`, made.table ? made.data : made);
      const data = JSON.stringify(made.table ? [file, { cov: made.table }] : file);
      const spec = `data: ${data}\n${readFileSync(join(BENCH, 'speed', `${model}.yaml`), 'utf8')}`;
      return { file, args: [scratch(`${model}.yaml`, spec)], table: made.table };
    },
  });
  const [jobs, bids, side, points] = [sized(400, 2), sized(60_000, 1), sized(500, 2), sized(1000, 2)];
  const ends = sized(20_000, 1);
  return [
    of('portfolio, 1,500 assets from CSV', 'portfolio', (below) => portfolio(sized(1500, 2), below)),
    of('TSP in bits', 'tsp_in_bits', (below) => tour(sized(100, 3), below)),
    of('colouring, 100,000 edges', 'colouring', (below) => graph(sized(10_000, 1), below)),
    of('the same in bits, a million rows', 'colouring_in_bits', (below) => graph(sized(10_000, 1), below)),
    of('independent set, 500,000 edges', 'independent_set', (below) => graph(sized(50_000, 1), below)),
    of(
      'assignment, 40 by 400',
      'assignment',
      (below) => ({ cost: table(40, jobs, () => 5 + below(45)), use: table(40, jobs, () => 5 + below(20)), cap: 127 }),
      { ownSlack: true },
    ),
    of('LP file, 100,000 rows', 'lp_file', (below) => lpFile(sized(50_000, 1), below), { ownSlack: true }),
    of('auction, 60,000 bids', 'set_packing', (below) => ({
      price: times(bids, () => 1 + below(99)),
      bids_on: times(bids / 2, () => distinct(4 + below(9), bids, below)),
    })),
    of('denoising, 500 by 500', 'denoising', (below) => ({ image: table(side, side, () => below(2)) })),
    of('roster by name, 200 by 28', 'roster', (below) => roster(sized(200, 2), 28, below)),
    of('clustering, 1,000 points', 'clustering', (below) => ({
      px: times(points, () => below(100)),
      py: times(points, () => below(100)),
    })),
    of('matching, 100,000 edges', 'matching', (below) => ({
      n: ends,
      edges: edges(ends, 5 * ends, below),
      worth: times(5 * ends, () => 1 + below(99)),
    })),
    of('unit disks, 2,000 points', 'unit_disk', (below) => ({
      px: times(2 * points, () => below(1e6) / 999_983),
      py: times(2 * points, () => below(1e6) / 999_983),
    })),
  ];
}

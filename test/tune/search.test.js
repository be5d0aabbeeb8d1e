import { expect, test } from 'vitest';
import { passesOf } from '../../src/compile.ts';
import { polynomialOf } from '../../src/decode/decode.ts';
import { compile, decode } from '../../src/index.ts';
import { Sampler, shotsOf } from '../../src/solve/sampler/sampler.ts';
import { tuningText } from '../../src/tune/file.ts';
import { Activities } from '../../src/tune/sampler/activities.ts';
import { expectedBest, improvesOn } from '../../src/tune/sampler/score.ts';
import { Space } from '../../src/tune/sampler/space.ts';
import { tuneForSampler } from '../../src/tune/sampler/tune.ts';
import { bestPacking, dice, originOf } from '../solve/support.js';
import { documentOf, KNAPSACK, PACKING, replayed, tuned } from './support.js';

const anneal = (compiled, reads = 100) =>
  shotsOf(new Sampler().sample(polynomialOf(compiled), { reads, sweeps: 100, seed: 99 }));

/** The feasible objectives of reads that the search never saw. */
function objectivesOf(compiled) {
  const bits = anneal(compiled).map((shot) => shot.bits);
  return decode(documentOf(compiled), bits).flatMap(({ feasible, objective }) => (feasible ? objective : []));
}

const expectReplay = (found) =>
  expect(replayed(found, tuningText({ sampler: found.choices }))).toEqual(documentOf(found.compiled));

test('a knapsack is tuned to its optimum, alike every time, and the file gives it again', async () => {
  const found = await tuned(KNAPSACK);
  const [objectives, optimum] = [objectivesOf(found.compiled), bestPacking(PACKING)];
  expect(objectives.length).toBeGreaterThan(20);
  expect(Math.max(...objectives)).toBeGreaterThan(0.99 * optimum);
  expect(found.before.mean).toBeLessThan(0.8 * optimum);
  expect(found.best).toMatchObject({ feasible: true, objective: optimum });
  expect(found.unproven).toEqual(['fits']);
  expectReplay(found);
  expect((await tuned(KNAPSACK)).choices).toEqual(found.choices);
});

test('under equations alone, the energy of a feasible read is still its cost', async () => {
  const found = await tuned({ problem: 'tsp', params: { distance: dice(2).distances(10) } });
  const bits = anneal(found.compiled).map((shot) => shot.bits);
  const feasible = decode(documentOf(found.compiled), bits).filter((sample) => sample.feasible);
  expect(found.isDefault).toBe(false);
  expect(feasible.length).toBeGreaterThan(20);
  for (const { energy, objective } of feasible) expect(energy).toBeCloseTo(objective, 6);
  expectReplay(found);
});

test.each([
  ['no penalty', { variables: { x: { shape: [5], domain: 'binary' } }, minimize: 'x[0] * x[1] * x[2] - sum(x)' }],
  ['no qubit', { variables: { x: '3..3' }, minimize: 'x' }],
  ['nothing to gain', { variables: { x: 'binary', y: 'binary' }, maximize: 'x', constraints: { c: 'x <= y' } }],
])('with %s, the default is kept, with its proofs', async (_, spec) => {
  const found = await tuned(spec);
  expect(found).toMatchObject({ isDefault: true, choices: {}, unproven: [] });
  expect(documentOf(found.compiled)).toEqual(compile(spec));
});

test('a weight of the user stays as given', async () => {
  const { compiled } = await tuned(KNAPSACK, { penalty: 77 });
  expect(compiled.constraints).toMatchObject([{ method: 'penalty', weight: 77 }]);
});

test('a driver keeps its constraint, and the rest is tuned', async () => {
  const spec = {
    params: { v: PACKING.value.slice(0, 20), w: PACKING.weight.slice(0, 20) },
    variables: { x: { shape: [20], domain: 'binary' } },
    maximize: 'sum(v[i] * x[i] for i in range(20))',
    constraints: { seven: 'sum(x) == 7', fits: 'sum(w[i] * x[i] for i in range(20)) <= 320' },
  };
  const found = await tuned(spec, { constraints: { seven: 'driver' }, effort: 0.04 });
  expect([...found.choices.penalties.keys()]).toEqual(['fits']);
  expect(found.compiled.constraints[0]).toMatchObject({ method: 'driver', proven: true });
  expectReplay(found);
});

test('on a layout the strength falls, but not below half the size of the fields', async () => {
  const { edges, whole } = dice(3);
  const params = { edges: edges(11, 0.9).map((edge) => [...edge, whole(-9, 9) || 1]) };
  const spec = {
    params,
    variables: { s: { shape: [11], domain: 'spin' } },
    minimize: 'sum(w * s[a] * s[b] for a, b, w in edges)',
  };
  const { model, settings } = originOf(spec, {});
  const own = { ...settings, parity: true, effort: 0.02 };
  const found = await tuneForSampler(model, own, { sweeps: 30 });
  const size = Math.sqrt(params.edges.reduce((sum, [, , w]) => sum + w * w, 0) / params.edges.length);
  expect(found.choices.strength).toBeGreaterThan(0.499 * size);
  expect(found.compiled).toMatchObject({ strength: found.choices.strength, proven: false });
  expect(found.unproven).toEqual(['@plaquette']);
  expect(found.after.mean).toBeLessThan(found.before.mean);
  expectReplay({ ...found, model, settings: own });
});

test("the caller's sampler is called no more often than allowed, and has the last word", async () => {
  // This machine gives the empty knapsack whatever it is asked, so nothing beats the default on it.
  let calls = 0;
  const sample = ({ size }) => {
    calls++;
    return [{ bits: '0'.repeat(size), count: 5 }];
  };
  expect(await tuned(KNAPSACK, {}, { sample, calls: 4 })).toMatchObject({ isDefault: true, isByMachine: true, calls });
  expect(calls).toBe(4);
});

test('a sampler that fails later leaves the best so far', async () => {
  let calls = 0;
  const failure = new Error('out of credit');
  const sample = (compiled) => (++calls < 3 ? anneal(compiled) : Promise.reject(failure));
  const found = await tuned(KNAPSACK, {}, { sample });
  expect(found).toMatchObject({ failure, isDefault: false, isByMachine: true, calls: 3 });
  expect(found.after.best).toBeGreaterThan(found.before.best);
});

test('a signal ends the search with the best so far', async () => {
  const controller = new AbortController();
  const progress = (stage) => stage.endsWith('round 40') && controller.abort();
  const found = await tuned(KNAPSACK, { effort: 1 }, { signal: controller.signal, progress });
  expect(found.rounds.length).toBeLessThan(45);
  expect(found.after.mean).toBeGreaterThan(found.before.mean);
});

test('the expected best is that of 20 draws, and a better share does not excuse a worse best', () => {
  expect(expectedBest([1, 3], 9)).toBeCloseTo(1 + 2 / 2 ** 20, 12);
  expect(expectedBest([1, Infinity], 9)).toBeCloseTo(1 + 8 / 2 ** 20, 12);
  const rare = [1, 1, 1, ...Array(7).fill(Infinity)];
  expect(improvesOn(Array(10).fill(5), rare)).toBe(false);
  expect(improvesOn(Array(10).fill(1), rare)).toBe(true);
  expect(improvesOn(rare, Array(10).fill(5))).toBe(true);
  expect(improvesOn([Infinity], [Infinity])).toBe(false);
});

test.each(['one-hot', 'domain-wall', 'block', 'block:2:gray', 'block:3:binary'])(
  "a core's activity in %s is 0 on code words, and on no other",
  (encoding) => {
    const { model, settings } = originOf({ variables: { x: '0..7' }, minimize: 'x' }, { encoding });
    const penalized = passesOf(model, settings, () => {}).penalize.run();
    const [activities, { register }] = [new Activities(penalized), penalized];
    for (let state = 0; state < 2 ** register.size; state++) {
      const bits = Uint8Array.from({ length: register.size }, (_, qubit) => (state >> qubit) & 1);
      expect(activities.at(bits)[0] === 0).toBe(register.encoding(0).index(bits, 8) >= 0);
    }
  },
);

test('each open family is tried in encodings of its own', () => {
  const spec = { variables: { a: '0..4', b: '0..4' }, minimize: 'a * b', constraints: { some: 'a + 2 * b >= 5' } };
  const { model, settings } = originOf(spec, {});
  const space = new Space(passesOf(model, settings, () => {}).weigh.run(), settings, 100);
  const namesOf = ({ penalized: { register } }) => [0, 1].map((variable) => register.encoding(variable).name).join();
  const uniform = space.reencoded();
  const mixed = space.neighbours(uniform[0].encodings).map(namesOf);
  expect(uniform.map(namesOf)).toContain('unary,unary');
  expect(mixed).toEqual(expect.arrayContaining(['one-hot,unary', 'domain-wall,one-hot']));
  expect(mixed).not.toContain('one-hot,one-hot');
});

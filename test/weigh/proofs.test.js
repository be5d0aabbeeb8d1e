import { expect, test } from 'vitest';
import { encodingNamed } from '../../src/encodings/encodings.ts';
import { PROOF_NAMES } from '../../src/weigh/proof.ts';
import { range } from '../../src/weigh/proofs/range.ts';
import { tables } from '../../src/weigh/shifts/tables.ts';
import { PROOFS, SHIFTS } from '../../src/weigh/weigh.ts';
import { costsOf, spectrum, toleranceOf } from '../compile/support.js';
import { MODELS } from './structured-models.js';
import { dice, staged, times } from './support.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 50);
const FIRST = Number(process.env.PROPERTY_SEED ?? 0);
const MOST_QUBITS = 16;
const ENCODINGS = ['auto', 'one-hot', 'one-hot', 'domain-wall', 'binary', 'one-hot-xor', 'gray', 'unary'];

/** All proofs together, and each alone beside the one that covers every penalty. */
const PROOF_SETS = [PROOFS, ...PROOFS.map((proof) => [...new Set([range, proof])])];

/** A shift is then kept even where the weights grow, which is where a proof that ignored it would fail. */
const FORCED = SHIFTS.map((rule) => (shift, context) => {
  const proposal = rule(shift, context);
  return proposal && { ...proposal, allowance: Infinity };
});

/** Any multiple of a shift of tables is a shift too. This one makes the weights far larger. */
function harmful(shift, context) {
  const proposal = tables(shift, context);
  const additions = proposal?.additions.map(({ instances }) => ({ instances, weights: Float64Array.of(-5) }));
  return proposal && { ...proposal, additions, allowance: Infinity };
}

/**
 * Gives a function that tells what is wrong with promises 1 and 2 in any document with these variables, by enumeration
 * of every state that a driver reaches. The decision variables have the lowest qubits.
 */
function judgeFor({ variables }, costs, isReached = () => true) {
  // By state of the decision qubits: the indices that it decodes to, or null.
  let decoded = [[]];
  for (const { encoding, qubits, size, kept } of variables.filter(({ role }) => role === 'decision')) {
    const indices = times(2 ** qubits.length, (word) => {
      const bits = qubits.map((_, k) => (word >> k) & 1);
      const index = encodingNamed(encoding).index(bits, size);
      return index < 0 || !kept ? index : (kept[index] ?? kept.from + index);
    });
    decoded = indices.flatMap((index) => decoded.map((before) => (before && index >= 0 ? [...before, index] : null)));
  }
  const keys = decoded.map((indices) => indices?.join());
  const optimum = Math.min(...costs.values());
  return (document) => {
    const [energies, tolerance, least] = [spectrum(document), toleranceOf(document), new Map()];
    for (let word = 0; word < keys.length; word++) {
      let energy = Infinity;
      for (let state = word; state < energies.length; state += keys.length) energy = Math.min(energy, energies[state]);
      const key = keys[word];
      if (key !== undefined && costs.has(key)) least.set(key, Math.min(energy, least.get(key) ?? Infinity));
      else if (energy <= optimum + tolerance && (key === undefined || isReached(decoded[word])))
        return `${key ?? 'an invalid word'} is not feasible, but has energy ${energy} against ${optimum}`;
    }
    const wrong = [...costs].find(([key, cost]) => !(Math.abs(least.get(key) - cost) <= tolerance));
    return wrong && `${wrong[0]} costs ${wrong[1]}, but its least energy is ${least.get(wrong[0])}`;
  };
}

/** Adds to `seen` what the seed has put to the test. */
function check(make, seed, seen) {
  const own = dice(seed);
  const { spec, domains, cost, encoding, constraints, isReached } = make(own);
  const costs = costsOf(domains, cost);
  if (costs.size === 0) return;
  const options = {
    encoding: {
      x: encoding ?? (isReached ? 'auto' : own.pick(ENCODINGS)),
      '@helpers': isReached ? 'auto' : own.pick(['auto', 'auto', 'binary', 'one-hot', 'domain-wall']),
    },
    constraints,
    presolve: 'basic',
    basis: own.pick(['binary', 'spin']),
    maxOrder: own.pick([undefined, 2]),
  };
  const stage = staged(spec, options);
  if (stage.penalized.register.size > MOST_QUBITS) return;
  const checked = new Set();
  let brokenPromise;
  const expectExact = (weighOptions, mustBeProven) => {
    const weighed = stage.weigh({
      enumerates: false,
      shifts: [[harmful], FORCED, SHIFTS, FORCED.slice(0, 2)][seed % 4],
      ...weighOptions,
    });
    const key = `${weighed.rows.used}/${weighed.cores.used}/${weighed.additions.length}`;
    const document = checked.has(key) ? undefined : stage.document(weighed);
    checked.add(key);
    if (!document || document.qubits.length > (encoding ? MOST_QUBITS : MOST_QUBITS - 2)) return weighed;
    const context = `seed ${seed}: ${JSON.stringify({ options, spec, found: document.constraints })}`;
    const isProven = document.constraints.every(({ proven }) => proven);
    if (mustBeProven) expect(isProven, context).toBe(true);
    brokenPromise ??= judgeFor(document, costs, isReached);
    if (isProven) expect(brokenPromise(document), context).toBeUndefined();
    if (isProven) seen.checks++;
    for (const proof of [...weighed.rows.proofs, ...weighed.cores.proofs]) seen.kinds.add(PROOF_NAMES[proof]);
    if (weighed.additions.length > 0) seen.kinds.add('shift');
    return weighed;
  };
  for (const refines of [false, true]) {
    const [weighed] = PROOF_SETS.map((proofs) => expectExact({ proofs, refines }, true));
    // Weights of the user's just above the bounds leave no slack in which a faulty bound could hide. Others lie far above.
    const near = ({ bounds }, factor = () => 1) => Float64Array.from(bounds, (bound) => factor() * (bound + 1 / 64));
    for (const factor of [() => 1, () => own.pick([1, 1, 30])])
      expectExact({ refines, given: { rows: near(weighed.rows, factor), cores: undefined } }, false);
    // Balancing raises the cores' weights, which would hide a bound that took no account of raised rows.
    if (refines) expectExact({ refines, given: { rows: undefined, cores: near(weighed.cores) } }, false);
  }
}

/** What each kind of model is there to test. */
const EXPECTED = {
  packing: ['repair', 'witness'],
  covering: ['repair', 'witness'],
  equations: ['repair', 'shift'],
  clauses: ['repair'],
  permutations: ['assignment', 'shift'],
  'permutation matrices in bits': ['assignment', 'shift'],
  tables: ['repair', 'shift'],
};

/** Seeds with a case that few others have. In `tables`, a core's bound must count rows that balancing has raised. */
const RARE_SEEDS = { tables: [145] };

test.each(Object.keys(MODELS))('the structural proofs keep both promises: %s', (name) => {
  const seen = { checks: 0, kinds: new Set() };
  for (const seed of [...times(RUNS, (k) => FIRST + k), ...(RARE_SEEDS[name] ?? [])]) check(MODELS[name], seed, seen);
  expect(seen.checks).toBeGreaterThan(RUNS);
  expect([...seen.kinds]).toEqual(expect.arrayContaining(['range', ...(EXPECTED[name] ?? [])]));
});

test("enumeration that contradicts the compiler's own weights is an internal error", () => {
  const stage = staged({
    variables: { x: { shape: [4], domain: 'binary' } },
    maximize: '10 * x[0] + 13 * x[1] + 7 * x[2] + 8 * x[3] + x[0] * x[1]',
    constraints: { fits: '3 * x[0] + 4 * x[1] + 2 * x[2] + 3 * x[3] <= 7' },
  });
  const faulty = { boundRows: (_, rows) => rows.offer(0, 0.25, 0) };
  expect(() => stage.weigh({ proofs: [range, faulty] })).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining({ code: 'internal-error' })] }),
  );
  expect(stage.weigh({ proofs: [range] }).rows.used[0]).toBeGreaterThan(1);
});

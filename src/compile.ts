// The passes, in order. Each reads the result of the one before it, and changes nothing in it.
import type { Warn } from './diagnostics/diagnostic.js';
import type { Hamiltonian } from './document/hamiltonian.js';
import type { Compiled } from './document/layout.js';
import { drive } from './drive/drive.js';
import { LoweringChoice } from './encode/choice.js';
import { warnOfLargeExpression } from './encode/large-expressions.js';
import type { Encoded } from './encodings/encoded.js';
import { Requests } from './encodings/requests.js';
import * as show from './explain/explain.js';
import { explainModel } from './explain/model.js';
import { flatten } from './flatten/flatten.js';
import type { Problem } from './ir/problem.js';
import type { Target } from './ir/target.js';
import type { Model } from './language/model.js';
import { layOut } from './parity/layout.js';
import { penalize } from './penalize/penalize.js';
import { maxOf, minOf } from './polynomial/arrays.js';
import { presolve } from './presolve/presolve.js';
import type { Settings } from './settings.js';
import { assembled } from './simplify/reduced.js';
import { simplify } from './simplify/simplify.js';
import { weigh } from './weigh/weigh.js';

/** A pass runs when its result is asked for, and its text is that result for people to read. */
const pass = <Result>(run: () => Result, text: (result: Result) => string) => ({ run, text: () => text(run()) });

const silent: Warn = () => {};

/** The largest coefficient over the smallest, once a choice of encodings is compiled. */
function rangeOf(encoded: Encoded, settings: Settings): number {
  const weighed = weigh(penalize(drive(encoded, settings, silent), settings), settings, silent);
  const sizes = simplify(weighed, settings, silent).terms.flatMap(({ coefficients }) =>
    Array.from(coefficients, Math.abs),
  );
  return sizes.length > 0 ? maxOf(sizes) / minOf(sizes) : 1;
}

export function passesOf(model: Model, settings: Settings, warn: Warn) {
  const requests = new Requests(model, settings);
  const flattenFor = (target: Target) => flatten(model, settings, target);
  const presolveFor = (problem: Problem, target: Target) => presolve(problem, settings, target);
  const others = { flatten: flattenFor, presolve: presolveFor, rangeOf: (each: Encoded) => rangeOf(each, settings) };
  const choice = new LoweringChoice(requests, settings, others);
  const parsed = pass(() => model, explainModel);
  // Their results are those of the default style, which needs no encodings. Their texts show the style that is compiled.
  const flat = { run: () => flattenFor(requests.target), text: () => show.explainProblem(choice.lowering().flat) };
  const presolved = {
    run: () => presolveFor(flat.run(), requests.target),
    text: () => show.explainPresolved(choice.lowering().presolved),
  };
  const encoded = pass(() => choice.encoded(), show.explainEncoded);
  const planned = pass(() => drive(encoded.run(), settings, warn), show.explainPlan);
  const penalized = pass(() => penalize(planned.run(), settings), show.explainPenalized);
  const weighed = pass(() => weigh(penalized.run(), settings, warn), show.explainWeighed);
  const simplified = pass(() => {
    const weights = weighed.run();
    const hamiltonian = simplify(weights, settings, warn);
    warnOfLargeExpression(weights.penalized, hamiltonian.size, choice.lowering().tables, warn);
    return hamiltonian;
  }, show.explainHamiltonian);
  const laidOut = pass(() => layOut(simplified.run(), settings, warn), show.explainLayout);
  return {
    parse: parsed,
    flatten: flat,
    presolve: presolved,
    encode: encoded,
    drive: planned,
    penalize: penalized,
    weigh: weighed,
    /** The weights, and the size of their sum before its order is reduced. */
    lower: pass(
      weighed.run,
      (each) => `${show.explainWeighed(each)}${show.explainSize(assembled(each, settings).polynomial)}\n`,
    ),
    simplify: simplified,
    parity: laidOut,
  };
}

export type Pass = keyof ReturnType<typeof passesOf>;

export const PASSES: readonly Pass[] = [
  'parse',
  'flatten',
  'presolve',
  'encode',
  'drive',
  'penalize',
  'weigh',
  'lower',
  'simplify',
  'parity',
];

export const compileModel = (model: Model, settings: Settings, warn: Warn): Hamiltonian =>
  passesOf(model, settings, warn).simplify.run();

/** A Hamiltonian, or its Parity layout when the settings ask for one. */
export const compileFor = (model: Model, settings: Settings, warn: Warn): Compiled =>
  passesOf(model, settings, warn)[settings.parity ? 'parity' : 'simplify'].run();

/** Evaluates every expression for every value of the variables, and builds no qubits. */
export function checkModel(model: Model, settings: Settings): void {
  passesOf(model, settings, silent).presolve.run();
}

export function explain(model: Model, settings: Settings, name: Pass, warn: Warn): string {
  const own: Settings = name === 'parity' ? { ...settings, parity: true, basis: 'spin' } : settings;
  return passesOf(model, own, warn)[name].text();
}

import { showEnergy } from '../decode/rounding.js';
import { formatCount } from '../diagnostics/limits.js';
import { valuesOf } from '../evaluate/values.js';
import { compare, type Num, toDouble } from '../language/number.js';
import { minOf } from '../polynomial/arrays.js';
import { seededRandom } from '../polynomial/random.js';
import { energy } from '../polynomial/terms.js';
import { MinMarginal } from '../solve/exact/min-marginal.js';
import { checkpointOf, type SearchOptions, unlessAborted } from '../solve/search.js';
import { encodedIndex } from '../solve/state-of.js';
import type { StateSpace } from '../solve/state-space.js';
import { CodeWords } from './code-words.js';
import { Enumerator, MOST_VARIABLES } from './enumerator.js';
import { NearOptima } from './near-optima.js';
import { type Evidence, type Finding, PROOF_WORK } from './verdict.js';

const TOO_DENSE: Evidence = { shown: [], unproven: 'the helper qubits are too densely coupled to eliminate' };

export interface CostEvidence extends Evidence {
  /** Whether every state that can be reached stands for a feasible assignment. */
  readonly allFeasible?: boolean;
  /** The assignments within rounding of the optimum, as domain indices, unless they are too many. */
  readonly optima?: readonly (readonly number[])[] | undefined;
}

/** Holds the least energy among the states of one assignment of the decision variables against its cost. */
class CostCheck {
  /** How many states of the decision qubits have been met. */
  states = 0;
  readonly redundancy: number;
  private readonly bits: Uint8Array;
  private readonly words: readonly CodeWords[];
  private readonly redundant: readonly CodeWords[];
  /** The first decision whose value has no code word, or is not the one that follows from another; -1 for none. */
  private dropped = -1;
  private readonly followers: readonly number[];

  constructor(
    private readonly space: StateSpace,
    private readonly decisions: readonly number[],
    private readonly marginal: MinMarginal,
  ) {
    this.bits = new Uint8Array(space.hamiltonian.size);
    this.words = decisions.map((variable) => new CodeWords(space.codebook, variable, this.bits));
    this.followers = decisions.filter((variable) => space.codebook.entries[variable].follows);
    this.redundant = this.words.filter((words) => words.redundancy > 1).reverse();
    this.redundancy = this.redundant.reduce((product, words) => product * words.redundancy, 1);
  }

  /** Takes up an assignment that differs from the last one from decision `changed` on. */
  load(indices: readonly number[], changed: number): void {
    for (let place = changed; place < this.decisions.length && this.dropped < 0; place++) {
      const variable = this.decisions[place];
      const encoded = encodedIndex(this.space.codebook, indices, variable);
      if (encoded < 0) this.dropped = variable;
      else this.words[place].start(encoded);
    }
    if (this.dropped < 0) this.dropped = this.followers.find((each) => !this.space.codebook.holds(indices, each)) ?? -1;
  }

  /** The least energy of an assignment, summed with compensation, which the search for it is not. */
  energyOf(indices: readonly number[]): number {
    this.load(indices, 0);
    let least = Infinity;
    do {
      if (this.marginal.lowest(this.bits) === Infinity) continue;
      least = Math.min(least, energy(this.space.hamiltonian, this.marginal.complete(this.bits)));
    } while (this.redundant.some((words) => words.advance()));
    return least;
  }

  /** `indices` is read only for a message. */
  faultAt(cost: number, indices: () => readonly number[]): Finding | undefined {
    const { bits, marginal, space } = this;
    const values = (): Finding['values'] => valuesOf(space.codebook.model, indices());
    if (this.dropped >= 0) {
      const { name } = space.codebook.entries[this.dropped];
      const message = `a feasible assignment is optimised away: its value of \`${name}\` has no code word`;
      return { kind: 'dropped', message, values: values() };
    }
    const tolerance = space.tolerance + space.rounding;
    let least = Infinity;
    do {
      const level = marginal.lowest(bits);
      if (level < Infinity) this.states++;
      if (level < cost - tolerance) {
        const message = `a state has energy ${showEnergy(level)}, below the cost ${showEnergy(cost)} of its values`;
        return { kind: 'energy', message, bits: marginal.complete(bits).slice() };
      }
      least = Math.min(least, level);
    } while (this.redundant.length > 0 && this.redundant.some((words) => words.advance()));
    if (least <= cost + tolerance) return undefined;
    if (least === Infinity) {
      const { driver, rows } = space.hamiltonian;
      const barriers = [
        ...(driver || !rows ? ["is out of the driver's reach"] : []),
        ...(rows ? ['breaks a native row'] : []),
      ];
      return { kind: 'unreachable', message: `a feasible assignment ${barriers.join(', or ')}`, values: values() };
    }
    while (marginal.lowest(bits) > least + space.tolerance) this.redundant.some((words) => words.advance());
    const message = `a feasible assignment costs ${showEnergy(cost)}, but its lowest state has energy ${showEnergy(least)}`;
    return { kind: 'energy', message, bits: marginal.complete(bits).slice() };
  }
}

/** Promise 1: each feasible assignment has a state whose energy is its cost, and none that lies lower. */
export const verifyCosts = (space: StateSpace, options: SearchOptions): CostEvidence =>
  unlessAborted(() => checkAssignments(space, options)) ?? TOO_DENSE;

function checkAssignments(space: StateSpace, options: SearchOptions): CostEvidence {
  const { hamiltonian, codebook, filters, tolerance, rounding, searchError } = space;
  const { model } = codebook;
  const tooMany = { shown: [], unproven: 'the assignments are too many to enumerate' };
  if (model.variables.length > MOST_VARIABLES) return tooMany;
  const enumerator = new Enumerator(model);
  const decisions = enumerator.order.slice(0, enumerator.decisions);
  const outer = decisions.flatMap((variable) => codebook.entries[variable].qubits);
  const checkpoint = checkpointOf(options, 'checking that energy is cost');
  const marginal = MinMarginal.of(hamiltonian, outer, filters, () => checkpoint(enumerator.share));
  if (!marginal) return TOO_DENSE;
  if (!decisions.every((variable) => CodeWords.areListable(codebook, variable))) {
    return { shown: [], unproven: 'a variable has too many code words to list' };
  }
  const isDecision = new Set(decisions);
  if (decisions.some((variable) => !isDecision.has(codebook.entries[variable].follows?.variable ?? variable)))
    return { shown: [], unproven: 'a decision variable follows from a helper' };
  // At this level a feasible assignment may have no state, as long as one optimum has.
  const mayRemove = codebook.presolve === 'optimal';
  const isRemoved = (): boolean =>
    mayRemove && !enumerator.indices.every((_, variable) => codebook.holds(enumerator.indices, variable));
  const check = new CostCheck(space, decisions, marginal);
  const hasHelpers = decisions.length < model.variables.length;
  const workOf = (assignments: number): number => marginal.workOf(assignments * check.redundancy) + 60 * assignments;
  const limit = PROOF_WORK * options.effort;

  // Random assignments come first: they find most faults at once, and they tell how long the enumeration is.
  let fault: Finding | undefined;
  const canSample = !hasHelpers && workOf(1000) < limit / 10;
  const estimate = enumerator.estimate(seededRandom(options.seed), () => {
    if (fault || !canSample || isRemoved()) return;
    check.load(enumerator.indices, 0);
    fault = check.faultAt(toDouble(enumerator.cost()), () => enumerator.indices);
  });
  if (fault) return { shown: [], fault };
  if (workOf(1) > limit || estimate.work + workOf(hasHelpers ? 1 : estimate.feasible) > 2 * limit) return tooMany;

  let count = 0;
  const nearOptima = new NearOptima(2 * (2 * tolerance + rounding + searchError));
  // With helpers in the spec, the cost of the decisions is the least over the feasible helpers.
  let pending = { cost: Infinity, indices: enumerator.indices };
  const settle = (): boolean => {
    if (pending.cost < Infinity) fault = check.faultAt(pending.cost, () => pending.indices);
    pending.cost = Infinity;
    return fault !== undefined;
  };
  let bestRemoved: { cost: Num; indices: number[] } | undefined;
  /** The first place that has changed since the last assignment that was not removed. */
  let unseen = Infinity;
  const visit = (from: number): boolean => {
    const exact = enumerator.cost();
    const changed = Math.min(from, unseen);
    unseen = isRemoved() ? changed : Infinity;
    if (unseen < Infinity) {
      if (!bestRemoved || compare(exact, bestRemoved.cost) < 0)
        bestRemoved = { cost: exact, indices: [...enumerator.indices] };
      return false;
    }
    const cost = toDouble(exact);
    nearOptima.add(exact, cost, enumerator.indices);
    if (changed < decisions.length || count === 0) {
      if (settle()) return true;
      check.load(enumerator.indices, count++ === 0 ? 0 : changed);
      if (hasHelpers) pending = { cost, indices: [...enumerator.indices] };
    }
    pending.cost = Math.min(pending.cost, cost);
    return !hasHelpers && settle();
  };
  check.states = enumerator.work = 0;
  const complete = enumerator.enumerate(
    visit,
    () => checkpoint(enumerator.share) || enumerator.work + workOf(count) > limit,
  );
  if (fault || (complete && settle())) return { shown: [], fault };
  if (!complete) return tooMany;
  if (bestRemoved && (nearOptima.best === undefined || compare(bestRemoved.cost, nearOptima.best) < 0)) {
    const message = 'presolve has removed every optimal assignment';
    return { shown: [], fault: { kind: 'dropped', message, values: valuesOf(model, bestRemoved.indices) } };
  }
  const { least, assignments: optima } = nearOptima;
  if (count === 0) return { shown: ['no assignment meets every constraint'], least };
  const unproven = nearOptima.confusion(decisions, (indices) => check.energyOf(indices));
  if (unproven) return { shown: [], least, unproven };
  const helpers = hamiltonian.size - outer.length;
  const eliminated = helpers > 0 ? `, over all states of ${formatCount(helpers)} helper qubits` : '';
  const all = count === 1 ? 'the one feasible assignment' : `each of the ${formatCount(count)} feasible assignments`;
  const which = bestRemoved ? `${all} that presolve left, with an optimum among them` : all;
  const allFeasible = !hasHelpers && check.states === marginal.states;
  if (rounding === 0) return { shown: [`energy is cost for ${which}${eliminated}`], least, optima, allFeasible };
  const shown = [`energy is within ${Number(rounding.toPrecision(2))} of cost for ${which}${eliminated}`];
  if (rounding <= 2 * tolerance) return { shown, least, optima, allFeasible };
  if (!optima) return { shown, least, unproven: 'too many assignments lie within rounding of the optimum' };
  return { shown, least, level: minOf(optima.map((indices) => check.energyOf(indices))), optima, allFeasible };
}

import type { Polynomial } from '../../polynomial/terms.js';
import { Orbit, type StateFilter, someState } from '../reach/orbits.js';
import { type Checkpoint, StepCounter, unlessAborted } from '../search.js';
import { type Eliminator, eliminator } from './eliminate.js';
import { isTooLargeToOrder } from './ordering.js';
import { countUp, monomialsOf, readCell, ScopeEnergies, writeCell } from './scope.js';

/** Energies are tabulated in blocks over this many outer qubits. */
const BLOCK = 12;
/** The steps that a visit to a state counts as: the visitor may evaluate the whole spec. */
const VISIT_WORK = 2000;

/** The least energy at each state of the outer qubits, over all states of the others that the filters admit. */
export class MinMarginal {
  private readonly low: readonly number[];
  private readonly high: readonly number[];
  /** The terms among outer qubits: at one state, and over a block. */
  private readonly single: ScopeEnergies;
  private readonly block: ScopeEnergies;
  /** The high qubits of the last call, and how many calls in a row had them. */
  private readonly held: Uint8Array;
  private streak = 0;
  private readonly outerFilters: readonly StateFilter[];
  /** Orbits that list the states of outer qubits, and the outer qubits in none of them, the fastest first. */
  private readonly orbits: readonly Orbit[];
  private readonly loose: readonly number[];
  private readonly hasOnlyOuterTerms: boolean;

  /** Undefined when the inner qubits are too densely coupled to eliminate. `checkpoint` may abort any method. */
  static of(
    polynomial: Polynomial,
    outer: readonly number[],
    filters: readonly StateFilter[],
    checkpoint?: Checkpoint,
  ): MinMarginal | undefined {
    if (outer.length === 0 && isTooLargeToOrder(polynomial)) return undefined;
    const isOuter = new Set(outer);
    const counter = new StepCounter(checkpoint);
    const factors = [...monomialsOf(polynomial), ...filters];
    const inner = unlessAborted(() => eliminator(polynomial.basis, factors, (qubit) => !isOuter.has(qubit), counter));
    return inner && new MinMarginal(polynomial, isOuter, filters, inner, counter);
  }

  private constructor(
    private readonly polynomial: Polynomial,
    outer: ReadonlySet<number>,
    filters: readonly StateFilter[],
    private readonly inner: Eliminator,
    private readonly counter: StepCounter,
  ) {
    const fastestFirst = [...outer].reverse();
    const isOuter = (qubit: number): boolean => outer.has(qubit);
    const terms = monomialsOf(polynomial).filter((term) => term.qubits.every(isOuter));
    this.low = fastestFirst.slice(0, BLOCK);
    this.high = fastestFirst.slice(BLOCK);
    this.single = new ScopeEnergies(polynomial.basis, terms, []);
    this.block = new ScopeEnergies(polynomial.basis, terms, this.low);
    this.held = new Uint8Array(this.high.length);
    this.outerFilters = filters.filter((filter) => filter.qubits.every(isOuter));
    this.orbits = filters.filter((filter): filter is Orbit => filter instanceof Orbit && filter.qubits.some(isOuter));
    const listed = new Set(this.orbits.flatMap((orbit) => orbit.qubits));
    this.loose = fastestFirst.filter((qubit) => !listed.has(qubit));
    this.hasOnlyOuterTerms = filters.length === 0 && inner.workOf(1) === 0;
  }

  /** How many states `enumerate` visits. */
  get states(): number {
    return this.orbits.reduce((product, orbit) => product * orbit.size, 2 ** this.loose.length);
  }

  /** The steps that `enumerate` takes. */
  get enumerationWork(): number {
    const { states } = this;
    if (this.hasOnlyOuterTerms) return Math.ceil(states / this.block.values.length) * 2 * this.block.work;
    return this.workOf(states) + (this.loose.length < BLOCK ? states * this.single.work : 0);
  }

  /** The steps that so many calls of `lowest` take, at neighbouring states. */
  workOf(calls: number): number {
    return calls * (20 + this.low.length + this.high.length) + this.inner.workOf(calls);
  }

  /** Infinity when no admitted state has these outer qubits. Overwrites the inner qubits. */
  lowest(bits: Uint8Array): number {
    for (const filter of this.outerFilters) if (!filter.admits(bits)) return Infinity;
    return this.polynomial.offset + this.outerEnergy(bits) + this.inner.minimum(bits);
  }

  /** Sets the inner qubits to their best. */
  complete(bits: Uint8Array): Uint8Array {
    this.inner.complete(bits);
    return bits;
  }

  /**
   * Visits every outer state whose least energy is at most `ceiling()`, until `visit` returns true. Gives the state
   * at which it did.
   */
  enumerate(ceiling: () => number, visit: (bits: Uint8Array, energy: number) => boolean): Uint8Array | undefined {
    const bits = new Uint8Array(this.polynomial.size);
    const total = this.states;
    const workPerState = this.enumerationWork / total;
    let done = 0;
    const advance = (count: number): void => {
      done += count;
      this.counter.share = done / total;
      this.counter.add(count * workPerState);
    };
    const visitCounted = (energy: number): boolean => {
      this.counter.add(VISIT_WORK);
      return visit(bits, energy);
    };
    const eachState = (): boolean => {
      do {
        const energy = this.lowest(bits);
        if (energy < Infinity && energy <= ceiling() && visitCounted(energy)) return true;
        advance(1);
      } while (countUp(this.loose, bits));
      return false;
    };
    const eachBlock = (): boolean => {
      const { offset } = this.polynomial;
      this.streak = 0;
      do {
        const table = this.block.fill(bits);
        for (let cell = 0, top = ceiling(); cell < table.length; cell++) {
          if (offset + table[cell] > top) continue;
          writeCell(this.low, cell, bits);
          if (visitCounted(offset + table[cell])) return true;
          top = ceiling();
        }
        advance(table.length);
      } while (countUp(this.high, bits));
      return false;
    };
    return (this.hasOnlyOuterTerms ? eachBlock() : someState(this.orbits, bits, eachState)) ? bits : undefined;
  }

  /** A block is tabulated once single states within it have cost as much as that would. */
  private outerEnergy(bits: Uint8Array): number {
    const { high, held, block, single } = this;
    for (let k = 0; k < high.length; k++) {
      if (held[k] === bits[high[k]]) continue;
      held[k] = bits[high[k]];
      this.streak = 0;
    }
    if (this.streak >= 0) {
      if (++this.streak * single.work < block.work) return single.fill(bits)[0];
      block.fill(bits);
      this.streak = -1;
    }
    return block.values[readCell(this.low, bits)];
  }
}

/** A ground state among those that the filters admit; undefined when finding one takes more than `limit` steps. */
export function groundState(
  polynomial: Polynomial,
  filters: readonly StateFilter[],
  limit: number,
  checkpoint?: Checkpoint,
): Uint8Array | undefined {
  const outer = filters.flatMap((filter) => filter.qubits);
  // An orbit may be walked state by state, or take part in the elimination.
  const [marginal] = [[], ...(outer.length > 0 ? [outer] : [])]
    .flatMap((qubits) => MinMarginal.of(polynomial, qubits, filters, checkpoint) ?? [])
    .sort((a, b) => a.enumerationWork - b.enumerationWork);
  if (!marginal || marginal.enumerationWork > limit) return undefined;
  let [least, best] = [Infinity, new Uint8Array(polynomial.size)];
  const keep = (bits: Uint8Array, energy: number): boolean => {
    if (energy < least) [least, best] = [energy, bits.slice()];
    return false;
  };
  return unlessAborted(() => {
    if (marginal.states > 1 || filters.length > 0) marginal.enumerate(() => least, keep);
    return marginal.complete(best);
  });
}

import type { Describe } from '../ancillas.js';
import type { Gadgets } from '../gadgets.js';
import { productText } from '../lifting.js';
import type { Shrinking } from '../pair-index.js';
import { countTerms, type Terms } from '../terms.js';

/**
 * A way to lower the order of terms. It shortens some, or takes them away, and writes to the builder what makes up for
 * that: on every state, the least value over its new ancillas stays what it was.
 */
export interface Quadratization {
  readonly name: string;
  /** Tells whether it changed anything. */
  apply(terms: LongTerms): boolean;
}

const named = (qubits: number[]): string[] => qubits.map((qubit) => `q[${qubit}]`);
const parityOf: Describe = (qubits) => `(${named(qubits).join(' + ')} + ${qubits.length + 1}) % 2`;

/** The terms above the order limit, while they shrink. One that has been taken away has the order 0. */
export class LongTerms implements Shrinking {
  readonly starts: Int32Array;
  readonly orders: Int32Array;
  readonly qubits: Int32Array;
  readonly coefficients: Float64Array;

  constructor(
    terms: Terms,
    readonly gadgets: Gadgets,
  ) {
    const count = countTerms(terms);
    const [starts, orders] = [new Int32Array(count), new Int32Array(count)];
    [this.starts, this.orders, this.coefficients] = [starts, orders, new Float64Array(count)];
    this.qubits = new Int32Array(terms.reduce((sum, block) => sum + block.qubits.length, 0));
    let t = 0;
    let at = 0;
    for (const block of terms) {
      this.qubits.set(block.qubits, at);
      this.coefficients.set(block.coefficients, t);
      for (const end = t + block.coefficients.length; t < end; t++, at += block.order) {
        starts[t] = at;
        orders[t] = block.order;
      }
    }
  }

  /** The first qubits of a term. */
  members(term: number, count: number): number[] {
    const { starts, qubits } = this;
    const list = new Array<number>(count);
    for (let k = 0; k < count; k++) list[k] = qubits[starts[term] + k];
    return list;
  }

  /** Those of the terms that are still too long, and still have both qubits. */
  having(terms: readonly number[], a: number, b: number): number[] {
    return terms.filter((t) => this.orders[t] > this.gadgets.maxOrder && this.has(t, a) && this.has(t, b));
  }

  /** Writes the terms as they now stand to the builder. */
  write(): void {
    const { orders, coefficients } = this;
    const { builder } = this.gadgets;
    for (let t = 0; t < orders.length; t++)
      if (orders[t] > 0) builder.addTerm(coefficients[t], this.members(t, orders[t]), orders[t]);
  }

  /**
   * One ancilla y takes the place of `members` in the terms, and a wrong y costs just what it could gain. In bits that
   * is P, the sum of the positive terms, for y = 0, and N, that of the negative ones, for y = 1:
   * P ab - (P + N)(a + b) y + (P + 2N) y. In spins a wrong y flips every term: (P + N)(1 - y Π members).
   * An ancilla that is `known` to be that product is used in the place of a new one.
   */
  substitute(members: readonly number[], terms: readonly number[], known?: number): void {
    const { starts, orders, qubits, coefficients } = this;
    const { builder } = this.gadgets;
    const spin = builder.basis === 'spin';
    const a = members[0];
    const b = members[1];
    const y = known ?? this.gadgets.ancilla(2, spin ? parityOf : productText, members);
    let positive = 0;
    let negative = 0;
    for (const t of terms) {
      let end = starts[t];
      for (let at = starts[t]; at < starts[t] + orders[t]; at++)
        if (!members.includes(qubits[at])) qubits[end++] = qubits[at];
      orders[t] = end + 1 - starts[t];
      for (; end > starts[t] && qubits[end - 1] > y; end--) qubits[end] = qubits[end - 1];
      qubits[end] = y;
      positive += Math.max(0, coefficients[t]);
      negative -= Math.min(0, coefficients[t]);
    }
    const both = positive + negative;
    if (spin) {
      builder.offset += both;
      builder.addTerm(-both, [...members, y], members.length + 1);
    } else {
      builder.addPair(positive, a, b);
      builder.addPair(-both, a, y);
      builder.addPair(-both, b, y);
      builder.addLinear(both + negative, y);
    }
  }

  private has(term: number, qubit: number): boolean {
    const { starts, orders, qubits } = this;
    for (let k = 0; k < orders[term]; k++) if (qubits[starts[term] + k] === qubit) return true;
    return false;
  }
}

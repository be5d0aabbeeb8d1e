// Lifting: the products inside a squared penalty become ancillas before it is multiplied out, so that it stays a square.
//
// An ancilla y = ab is tied by M × (ab - 2ay - 2by + 3y), which is 0 where y is right and at least M elsewhere. To give the
// same energy back on every state, M must exceed all that a wrong y can take off the square, however far the row is broken.
// That is often hundreds of times what a flip costs near the row's bound, and an annealer freezes a, b and y long before
// it sees the row. But a square is never negative, whatever y is. So it is enough that M lifts the lowest energy above the
// highest cost: a state with a wrong y then breaks neither promise.
import type { Describe } from './ancillas.js';
import { sumOf } from './arrays.js';
import type { Gadgets } from './gadgets.js';
import { type Extent, grainOf } from './precision.js';
import { BIT, factor, type Product, product, productBounds, toAffine } from './product.js';

/** A tie is given this share of what a flip of its ancilla adds to the squares, so that the two freeze together. */
const MATCHED = 0.8;

/** An exact penalty is 0 where its row holds. An approximate one is what tuning puts in its place. */
export type PenaltySort = 'exact' | 'approximate';

/** The ancilla `y` is the product of the qubits a < b. */
export interface Lifted {
  readonly a: number;
  readonly b: number;
  readonly y: number;
}

interface Tie extends Lifted {
  /** Over its squares: what a flip adds at their minimum, and the most that it changes them anywhere. */
  stiffness: number;
  reach: number;
  /** What its approximate squares add to its weight. */
  unproven: number;
}

export const productText: Describe = (qubits) => qubits.map((qubit) => `q[${qubit}]`).join('*');

/** In bits. */
export class Lifting {
  private readonly ties = new Map<string, Tie>();

  /** `safe` is a weight above the highest cost less the lowest energy. */
  constructor(
    private readonly gadgets: Gadgets,
    private readonly safe: number,
  ) {}

  get lifted(): readonly Lifted[] {
    return [...this.ties.values()];
  }

  /**
   * Adds scale × (Σ terms)², for terms of bits, if that has whole coefficients and no order above 2. Tells whether it did.
   * An approximate penalty promises nothing, so its ties hold only while the sum is within a typical flip of 0.
   */
  addSquare(scale: number, terms: readonly Product[], penalty: PenaltySort): boolean {
    const suits = ({ coefficient, factors }: Product): boolean =>
      factors.length === 0 || (factors.length <= 2 && Number.isInteger(coefficient));
    if (!(scale > 0) || !terms.every(suits)) return false;
    const [low, high] = productBounds(terms);
    const squares = terms.flatMap(({ coefficient, factors }) => (factors.length > 0 ? coefficient ** 2 : []));
    const flip = Math.ceil(Math.sqrt(sumOf(squares) / squares.length));
    const linear = terms.map((term) => {
      const { coefficient, factors } = term;
      if (factors.length < 2) return term;
      const tie = this.tieOf(factors[0] >> 2, factors[1] >> 2);
      const slope = 2 * scale * Math.abs(coefficient);
      if (penalty === 'approximate') tie.unproven += slope * flip;
      else {
        tie.stiffness += scale * coefficient * coefficient;
        tie.reach += slope * Math.max(-low, high);
      }
      return product(coefficient, [factor(tie.y, BIT)]);
    });
    this.gadgets.builder.addSquare(scale, toAffine(linear, 'binary'));
    return true;
  }

  /** Adds the ties, once all squares are in. Gives their extent. */
  finish(): Extent {
    const { builder } = this.gadgets;
    let [mass, grain] = [0, 1];
    for (const { a, b, y, stiffness, reach, unproven } of this.ties.values()) {
      const weight = Math.min(reach, Math.max(this.safe, Math.round(MATCHED * stiffness))) + unproven;
      builder.addPair(weight, a, b);
      builder.addPair(-2 * weight, a, y);
      builder.addPair(-2 * weight, b, y);
      builder.addLinear(3 * weight, y);
      [mass, grain] = [mass + 8 * weight, grainOf(weight, grain)];
    }
    return { mass, grain };
  }

  private tieOf(a: number, b: number): Tie {
    const key = `${a} ${b}`;
    const tie = this.ties.get(key) ?? {
      a,
      b,
      y: this.gadgets.ancilla(2, productText, [a, b]),
      stiffness: 0,
      reach: 0,
      unproven: 0,
    };
    this.ties.set(key, tie);
    return tie;
  }
}

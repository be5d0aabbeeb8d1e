// A template that has many instances is multiplied out once, over qubits of its own, and then only renumbered.
import { TermBuilder } from '../polynomial/builder.js';
import { Gadgets } from '../polynomial/gadgets.js';
import type { Pattern } from '../polynomial/pair-tables.js';
import type { Basis } from '../polynomial/terms.js';
import { Expander } from './expander.js';

/** From this many couplings between two variables on, the kernels lay them on each pair of words themselves. */
const LARGE_PATTERN = 8;

/** Terms of one order. A qubit is the bit `bits[k]` of the variable at the argument `args[k]`. */
export interface LocalTerms {
  readonly order: number;
  readonly args: Int32Array;
  readonly bits: Int32Array;
  readonly coefficients: Float64Array;
}

export interface Expanded {
  readonly arity: number;
  readonly offset: number;
  readonly linear: LocalTerms | undefined;
  readonly pairs: LocalTerms | undefined;
  /** In the place of `pairs`, where those are many and all between two variables. */
  readonly pattern: Pattern | undefined;
  readonly higher: readonly LocalTerms[];
}

/** Undefined where the terms take ancillas, which no two instances may share. */
export function expandOnce(
  widths: readonly number[],
  basis: Basis,
  maxOrder: number,
  add: (expander: Expander, bases: readonly number[]) => void,
): Expanded | undefined {
  const argumentOf = widths.flatMap((width, argument) => new Array<number>(width).fill(argument));
  const bases = [0];
  for (const width of widths) bases.push(bases[bases.length - 1] + width);
  const builder = new TermBuilder(basis, argumentOf.length);
  add(new Expander(new Gadgets(builder, maxOrder)), bases);
  if (builder.size > argumentOf.length) return undefined;
  const { offset, terms } = builder.finish();
  const blocks = terms.map(({ order, qubits, coefficients }): LocalTerms => {
    const args = qubits.map((qubit) => argumentOf[qubit]);
    return { order, args, bits: qubits.map((qubit, k) => qubit - bases[args[k]]), coefficients };
  });
  const [linear, pairs] = [1, 2].map((wanted) => blocks.find(({ order }) => order === wanted));
  const isPattern =
    widths.length === 2 &&
    pairs &&
    pairs.coefficients.length >= LARGE_PATTERN &&
    pairs.args.every((argument, k) => argument === (k & 1));
  return {
    arity: widths.length,
    offset,
    linear,
    pairs: isPattern ? undefined : pairs,
    pattern: isPattern
      ? { widths: [widths[0], widths[1]], places: pairs.bits, coefficients: pairs.coefficients }
      : undefined,
    higher: blocks.filter(({ order }) => order > 2),
  };
}

import { Ancillas } from './ancillas.js';
import { append } from './arrays.js';
import { TermBuilder } from './builder.js';
import { Gadgets } from './gadgets.js';
import type { Lifted } from './lifting.js';
import { chain } from './quadratize/chain.js';
import { commonPairs } from './quadratize/common-pairs.js';
import { LongTerms, type Quadratization } from './quadratize/quadratization.js';
import { switchedQubits } from './quadratize/switched-qubits.js';
import { termwise } from './quadratize/termwise.js';
import { countTerms, orderOf, type Polynomial, type Terms } from './terms.js';

/** Each works on what those before it have left. The last two leave nothing. */
export const QUADRATIZATIONS: readonly Quadratization[] = [switchedQubits, commonPairs, chain, termwise];

/** Up to this many long terms, the list is run with and without its first member, which can also do harm. */
const MOST_COMPARED = 200_000;

export interface Reduced {
  readonly polynomial: Polynomial;
  readonly ancillas: Ancillas;
}

/** The terms above `maxOrder`, ready to shrink. Products that are ancillas already have been replaced. */
function longTermsOf({ basis, size, terms }: Polynomial, maxOrder: number, lifted: readonly Lifted[]): LongTerms {
  const blocks: Terms = terms.filter(({ order }) => order > maxOrder);
  const long = new LongTerms(blocks, new Gadgets(new TermBuilder(basis, size, 2 * countTerms(blocks)), maxOrder));
  const termsOf = new Map<number, number[]>();
  for (let t = 0; lifted.length > 0 && t < long.orders.length; t++)
    for (const qubit of long.members(t, long.orders[t])) append(termsOf, qubit, t);
  for (const { a, b, y } of lifted) {
    const live = long.having(termsOf.get(b) ?? [], a, b);
    if (live.length > 0) long.substitute([a, b], live, y);
  }
  return long;
}

function finished(polynomial: Polynomial, long: LongTerms): Reduced {
  const { builder, ancillas, maxOrder } = long.gadgets;
  long.write();
  builder.addPolynomial({ ...polynomial, terms: polynomial.terms.filter(({ order }) => order <= maxOrder) });
  return { polynomial: builder.finish(), ancillas };
}

/** With just these quadratizations, which may leave terms above `maxOrder`. */
export function reduceBy(
  polynomial: Polynomial,
  maxOrder: number,
  list: readonly Quadratization[],
  lifted: readonly Lifted[] = [],
): Reduced {
  const long = longTermsOf(polynomial, maxOrder, lifted);
  for (const each of list) each.apply(long);
  return finished(polynomial, long);
}

/**
 * A polynomial of at most `maxOrder` whose least value over new ancillas is the given one, on every state. Spins can
 * go down to order 3; for order 2, reduce in bits.
 */
export function reduceOrder(polynomial: Polynomial, maxOrder: number, lifted: readonly Lifted[] = []): Reduced {
  const { terms } = polynomial;
  if (orderOf(terms) <= maxOrder) return { polynomial, ancillas: new Ancillas() };
  const [first, ...rest] = QUADRATIZATIONS;
  const plain = reduceBy(polynomial, maxOrder, rest, lifted);
  // Where no term is two too long, the commonest pairs are the switched ones.
  const count = countTerms(terms.filter(({ order }) => order > maxOrder));
  if (orderOf(terms) < maxOrder + 2 || count > MOST_COMPARED) return plain;
  const long = longTermsOf(polynomial, maxOrder, lifted);
  if (!first.apply(long)) return plain;
  for (const each of rest) each.apply(long);
  return long.gadgets.builder.size < plain.polynomial.size ? finished(polynomial, long) : plain;
}

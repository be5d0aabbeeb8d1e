// Lays the templates that were multiplied out once on the qubits of each of their instances.
import { forEachRun, type Runs } from '../ir/instances.js';
import type { Numbers } from '../ir/lists.js';
import { Items, pairLister, sumTerms, type WeightTotals } from '../ir/scan.js';
import type { TermBuilder } from '../polynomial/builder.js';
import type { Expanded, LocalTerms } from './expanded.js';

export interface Copied {
  readonly runs: Runs;
  readonly weights: Numbers;
  readonly totals: WeightTotals;
  /** By template. The instances of one that has none are passed over. */
  readonly expanded: readonly (Expanded | undefined)[];
}

function addItems(items: Items, template: number, { order, args, bits, coefficients }: LocalTerms): void {
  for (let t = 0, at = 0; t < coefficients.length; t++, at += order)
    items.add(template, [args[at], bits[at], args[at + order - 1], bits[at + order - 1]], coefficients[t]);
}

function addHigherAndPatterns(builder: TermBuilder, { runs, weights, expanded }: Copied, firsts: Numbers): void {
  const { variables } = runs;
  const addHigher = (terms: LocalTerms, arity: number, first: number, end: number, start: number): void => {
    const { order, args, bits, coefficients } = terms;
    const pile = builder.pile(order);
    for (let instance = first, at = start; instance < end; instance++, at += arity) {
      for (let t = 0, k = 0; weights[instance] !== 0 && t < coefficients.length; t++) {
        for (let to = pile.open(weights[instance] * coefficients[t], builder.size), last = k + order; k < last; k++)
          pile.qubits[to++] = firsts[variables[at + args[k]]] + bits[k];
      }
    }
  };
  forEachRun(runs, (template, first, end, start) => {
    const shared = expanded[template];
    if (!shared) return;
    const { arity, pattern, higher } = shared;
    for (let k = 0; k < higher.length; k++) addHigher(higher[k], arity, first, end, start);
    for (let instance = first, at = start; pattern && instance < end; instance++, at += 2)
      if (weights[instance] !== 0)
        builder.addPattern(weights[instance], pattern, firsts[variables[at]], firsts[variables[at + 1]]);
  });
}

/** `firsts` gives each variable's first qubit. The pairs are listed whenever they are asked for, so the weights must not change. */
export function addCopies(builder: TermBuilder, copied: Copied, firsts: Numbers): void {
  const { runs, weights, totals, expanded } = copied;
  const [linear, pairs] = [new Items(expanded.length), new Items(expanded.length)];
  let [count, longest, hasMore] = [0, 0, false];
  expanded.forEach((shared, template) => {
    if (!shared) return;
    builder.offset += shared.offset * totals.sum(template);
    if (shared.linear) addItems(linear, template, shared.linear);
    if (shared.pairs) addItems(pairs, template, shared.pairs);
    count += totals.count(template) * (shared.pairs?.coefficients.length ?? 0);
    longest = Math.max(longest, shared.pairs?.coefficients.length ?? 0);
    hasMore ||= shared.higher.length > 0 || shared.pattern !== undefined;
  });
  if (linear.count > 0) builder.addLinearSums(sumTerms(runs, weights, linear, firsts));
  if (count > 0) builder.addPairs({ count, list: pairLister(runs, weights, pairs, firsts, longest) });
  if (hasMore) addHigherAndPatterns(builder, copied, firsts);
}

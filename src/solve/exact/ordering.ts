import { Partition } from '../../polynomial/partition.js';
import type { Polynomial } from '../../polynomial/terms.js';

/** Qubits that are eliminated together, and the neighbours that they still have by then. */
export interface Step {
  readonly own: readonly number[];
  readonly rest: readonly number[];
}

/** How to minimise over a graph: the `cutset` qubits are enumerated, and the others eliminated step by step. */
export interface EliminationOrder {
  readonly cutset: readonly number[];
  readonly steps: readonly Step[];
}

/** The most qubits of one table, which then fits the processor's cache. */
const WIDTH = 16;
const LARGEST_CUTSET = 24;
const MOST_QUBITS = 5000;

/** Whether `eliminationOrder` is sure to fail on some component. It takes no object for a term, as ordering does. */
export function isTooLargeToOrder({ size, terms }: Polynomial): boolean {
  const components = new Partition(size);
  for (const { order, qubits } of terms)
    for (let at = 0; at < qubits.length; at++) if (at % order > 0) components.join(qubits[at - 1], qubits[at]);
  const sizes = new Int32Array(size);
  for (let qubit = 0; qubit < size; qubit++) if (++sizes[components.find(qubit)] > MOST_QUBITS) return true;
  // A qubit has fewer than WIDTH neighbours when it is eliminated, beside those in the cutset.
  const pairs = terms.find(({ order }) => order === 2)?.coefficients.length ?? 0;
  return pairs > (WIDTH + LARGEST_CUTSET) * size;
}

function extreme(graph: ReadonlyMap<number, ReadonlySet<number>>, sign: 1 | -1): number {
  let [chosen, degree] = [-1, Infinity];
  for (const [qubit, { size }] of graph) if (sign * size < degree) [chosen, degree] = [qubit, sign * size];
  return chosen;
}

/**
 * Least degree first. Where every qubit has too many neighbours, the one with most joins the cutset.
 * Undefined when the cutset grows too large.
 */
export function eliminationOrder(
  qubits: readonly number[],
  cliques: readonly (readonly number[])[],
): EliminationOrder | undefined {
  if (qubits.length > MOST_QUBITS || cliques.some((clique) => clique.length > WIDTH + LARGEST_CUTSET)) return undefined;
  const graph = new Map(qubits.map((qubit) => [qubit, new Set<number>()]));
  const around = (qubit: number): Set<number> => graph.get(qubit) as Set<number>;
  const join = (clique: readonly number[]): void => {
    for (const a of clique) for (const b of clique) if (a !== b) around(a).add(b);
  };
  const remove = (qubit: number): void => {
    for (const other of around(qubit)) around(other).delete(qubit);
    graph.delete(qubit);
  };
  for (const clique of cliques) join(clique);

  const cutset: number[] = [];
  const steps: Step[] = [];
  while (graph.size > 0) {
    const next = extreme(graph, 1);
    if (around(next).size >= WIDTH) {
      if (cutset.length === LARGEST_CUTSET) return undefined;
      const busiest = extreme(graph, -1);
      cutset.push(busiest);
      remove(busiest);
      continue;
    }
    const scope = [next, ...around(next)];
    join(scope);
    const own = scope.filter((qubit) => around(qubit).size === scope.length - 1);
    for (const qubit of own) remove(qubit);
    steps.push({ own, rest: scope.filter((qubit) => graph.has(qubit)) });
  }
  return {
    cutset,
    steps: steps.map(({ own, rest }) => ({ own, rest: rest.filter((qubit) => !cutset.includes(qubit)) })),
  };
}

import type { Assembly, Summands, Weighted } from '../assemble/assembler.js';
import type { Interval } from '../ir/interval.js';
import type { Numbers } from '../ir/lists.js';
import type { Penalized } from '../penalize/penalized.js';

/** For each of some penalties. One that a driver keeps has 0 throughout. */
export interface Weights {
  /** Any weight above the bound is safe, by the proof with that place in `PROOF_NAMES`. */
  readonly bounds: Numbers;
  readonly proofs: Numbers;
  /** What the compiler would choose, what is used, and 1 where the user chose that. */
  readonly safe: Numbers;
  readonly used: Numbers;
  readonly byUser: Numbers;
}

/** Weights that are used as they are: by row, and by place in `Penalized.cores`. NaN leaves one to the compiler. */
export interface GivenWeights {
  readonly rows: Numbers | undefined;
  readonly cores: Numbers | undefined;
}

export interface Weighed {
  readonly penalized: Penalized;
  /** By row, and by place in `Penalized.cores`. */
  readonly rows: Weights;
  readonly cores: Weights;
  /** Further sums that join the Hamiltonian, such as multiples of equations. Those of `weigh` are 0 on feasible states, and its bounds hold only with them. */
  readonly additions: readonly Weighted[];
  /** The cost's smallest and largest coefficient. */
  readonly scale: Interval;
  /** The cost of a feasible assignment, where one was found. */
  readonly witness: number | undefined;
  /** Where a proof had to assemble the cost and most rows: that sum, and the weights of the rows that it lacks. */
  readonly inner: { readonly assembly: Assembly; readonly otherRows: Numbers } | undefined;
}

/** Any of the cost, additions to it, the rows' penalties with these weights, and the cores' penalties with those. */
interface Parts {
  readonly cost?: boolean;
  readonly additions?: readonly Weighted[];
  readonly rows?: Numbers;
  readonly cores?: Numbers;
}

export function summandsOf(
  { plan, penalties, cores: variables }: Penalized,
  { cost, additions = [], rows, cores }: Parts,
): Summands {
  const { constant, scales } = plan.problem.cost;
  return {
    constant: cost ? constant : 0,
    sums: [
      ...(cost ? [{ instances: plan.problem.cost, weights: scales }] : []),
      ...additions,
      ...(rows ? [{ instances: penalties, weights: rows, penalty: 'exact' as const }] : []),
    ],
    ...(cores && { cores: { variables, weights: cores } }),
  };
}

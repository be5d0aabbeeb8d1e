import type { Warn } from '../diagnostics/diagnostic.js';
import { costBounds } from '../ir/bounds.js';
import { countInstanceTerms } from '../ir/instances.js';
import type { Interval } from '../ir/interval.js';
import type { Problem } from '../ir/problem.js';
import { search } from '../ir/search.js';

/** A search on a problem of more terms than this would not finish one descent in good time. */
const MOST_SEARCHED = 100_000;

/** After its first descent, a search changes only the last few variables, which is worth little on a large problem. */
const PATIENCE = 60_000;

/** What is known of the optimum. Each figure is worked out when it is first asked for, and never changes. */
export class ObjectiveBounds {
  /** Of the cost and the rows, written out. */
  readonly terms: number;
  private interval: Interval | undefined;
  private searched: { readonly cost: number | undefined } | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly effort: number,
    private readonly warn: Warn,
  ) {
    this.terms = countInstanceTerms(problem.cost) + countInstanceTerms(problem.rows);
  }

  /** Of the cost on code words, before any shift. */
  get range(): Interval {
    this.interval ??= costBounds(this.problem.cost);
    return this.interval;
  }

  /** The cost of a feasible assignment, if a bounded search finds one. */
  witness(): number | undefined {
    this.searched ??= { cost: this.search() };
    return this.searched.cost;
  }

  /** Whether `witness` costs nothing any more. */
  get hasSearched(): boolean {
    return this.searched !== undefined;
  }

  private search(): number | undefined {
    const [low, high] = this.range;
    if (this.terms > MOST_SEARCHED || low === high) return undefined;
    const { indices, cost, complete } = search(this.problem, this.effort * (2000 + 30 * this.terms), {
      patience: this.effort * PATIENCE,
    });
    if (!indices && complete) {
      const span = this.problem.model.constraints[0]?.span;
      this.warn({ code: 'no-solution', message: 'no assignment meets all the constraints', span });
    }
    return indices && cost;
  }
}

// A table or an auxiliary variable pays according to the encodings, so `encode` chooses among several lowerings.
import type { Encoded } from '../encodings/encoded.js';
import type { Requests } from '../encodings/requests.js';
import type { Problem } from '../ir/problem.js';
import type { Target } from '../ir/target.js';
import type { Settings } from '../settings.js';
import { encode } from './encode.js';
import { attempt, type Lowering, lowerings } from './lowerings.js';

/** The passes that come before `encode`, and what those after it make of the coefficients. */
export interface OtherPasses<Presolved> {
  flatten(target: Target): Problem;
  presolve(problem: Problem, target: Target): Presolved;
  rangeOf(encoded: Encoded): number;
}

/** Each part is worked out when it is first asked for. */
export class LoweringChoice<Presolved extends { readonly problem: Problem }> {
  private all: Lowering<Presolved>[] | undefined;
  private best: Encoded | undefined;

  constructor(
    private readonly requests: Requests,
    private readonly settings: Settings,
    private readonly passes: OtherPasses<Presolved>,
  ) {}

  encoded(): Encoded {
    const [problem, ...rivals] = this.lowerings().map(({ presolved }) => presolved.problem);
    this.best ??= encode(problem, this.requests, this.settings, { rivals, rangeOf: this.passes.rangeOf });
    return this.best;
  }

  /** The one that is encoded; the first, where none can be. */
  lowering(): Lowering<Presolved> {
    const all = this.lowerings();
    const [best] = all.length > 1 ? attempt(() => this.encoded()) : [];
    return all.find(({ presolved }) => presolved.problem === best?.problem) ?? all[0];
  }

  private lowerings(): Lowering<Presolved>[] {
    this.all ??= lowerings(this.requests.target, this.settings, this.passes.flatten, this.passes.presolve);
    return this.all;
  }
}

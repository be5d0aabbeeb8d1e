// The formulations that a search may try.
import { passesOf } from '../../compile.js';
import { attempt } from '../../encode/lowerings.js';
import { Requests } from '../../encodings/requests.js';
import type { Problem } from '../../ir/problem.js';
import { penalize } from '../../penalize/penalize.js';
import { sumOf } from '../../polynomial/arrays.js';
import type { Settings } from '../../settings.js';
import { weigh } from '../../weigh/weigh.js';
import type { Weighed } from '../../weigh/weighed.js';
import { Formulation, silent, withEncodings } from './formulation.js';

const ENCODINGS = ['one-hot', 'domain-wall', 'bounded-binary', 'unary'];
/** A formulation may have this many times the terms of the default, or else this many. */
const [MOST_GROWTH, FEW_TERMS] = [10, 100_000];
/** With more open families than this, all get the same encoding. */
const MOST_APART = 3;

export class Space {
  /** In the compiler's encodings, with exact penalties. */
  readonly original: Formulation;
  private readonly problem: Problem;
  /** The given ones, with a lower limit on terms. */
  private readonly settings: Settings;
  /** The encodings of the formulations so far. */
  private readonly tried = new Set<string>();

  /** `terms` are those of the default Hamiltonian. */
  constructor(
    weighed: Weighed,
    private readonly given: Settings,
    terms: number,
  ) {
    this.problem = weighed.penalized.plan.problem;
    this.settings = { ...given, maxTerms: Math.min(given.maxTerms, Math.max(MOST_GROWTH * terms, FEW_TERMS)) };
    this.original = new Formulation(weighed, this.settings, new Map(), new Set());
    this.tried.add(this.signatureOf(weighed));
  }

  /** The families whose encoding matters, and that the user left to the compiler. */
  private openFamilies(): string[] {
    const { model } = this.problem;
    const { register } = this.original.penalized;
    const requests = new Requests(model, this.settings);
    const open = model.variables.filter((_, variable) => {
      const { size } = register.kind(variable);
      return size > 2 && !requests.encoding(variable, size);
    });
    return [...new Set(open.map(({ family }) => family.name))];
  }

  /** Exact formulations in which the open families have each of the other encodings. */
  reencoded(): Formulation[] {
    const families = this.openFamilies();
    return this.untried(ENCODINGS.map((encoding) => new Map(families.map((family) => [family, encoding]))));
  }

  /** The same in which one family differs from `encodings`, where a few are open. */
  neighbours(encodings: ReadonlyMap<string, string>): Formulation[] {
    const families = this.openFamilies();
    if (families.length < 2 || families.length > MOST_APART) return [];
    return this.untried(
      families.flatMap((family) => ENCODINGS.map((encoding) => new Map([...encodings, [family, encoding]]))),
    );
  }

  private signatureOf({ penalized: { register } }: Weighed): string {
    const { variables } = this.problem.model;
    return variables.map((_, k) => (register.kind(k).size > 2 ? register.encoding(k).name : '')).join();
  }

  private untried(choices: readonly ReadonlyMap<string, string>[]): Formulation[] {
    return choices.flatMap((encodings) => {
      const [exact] = encodings.size > 0 ? attempt(() => this.weighedWith(encodings)) : [];
      if (!exact || this.tried.has(this.signatureOf(exact))) return [];
      this.tried.add(this.signatureOf(exact));
      return new Formulation(exact, this.settings, encodings, new Set());
    });
  }

  /** The lowering of a model depends on its encodings, so this starts from the model. */
  private weighedWith(encodings: ReadonlyMap<string, string>): Weighed {
    const own = withEncodings(this.given, encodings);
    const plan = passesOf(this.problem.model, own, silent).drive.run();
    return weigh(penalize(plan, { ...own, maxTerms: this.settings.maxTerms }), own, silent);
  }

  /** The constraints that may be unbalanced: those with a row whose exact penalty takes slack or a high order. */
  relaxable({ sets }: Formulation): string[] {
    return sets.filter(({ takesHelpers, isGiven }) => takesHelpers && !isGiven).map(({ name }) => name);
  }

  withUnbalanced({ exact, encodings }: Formulation, names: readonly string[]): Formulation {
    return new Formulation(exact, this.settings, encodings, new Set(names));
  }

  /** Whether the squares of the unbalanced rows stay within the limit on terms, counted before any merge. */
  canSquare({ sets, activities }: Formulation): boolean {
    const rows = sets.flatMap(({ members, isUnbalanced }) => (isUnbalanced ? members : []));
    return sumOf(rows.map((row) => activities.productsOf(row).length ** 2 / 2)) <= 10 * this.settings.maxTerms;
  }
}

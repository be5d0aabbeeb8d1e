import { Errors, type Span } from '../diagnostics/diagnostic.js';
import { type Group, NO_REDUCTIONS, type Problem, type Reductions, UNUSED } from '../ir/problem.js';
import type { Target } from '../ir/target.js';
import { placed } from '../language/fault.js';
import type { Constraint, Model } from '../language/model.js';
import type { RequestedMethod, Settings } from '../settings.js';
import { Columns } from './batch/evaluate.js';
import { withPool } from './batch/pool.js';
import { costOf } from './cost/cost.js';
import { Interpreter } from './interpret/interpreter.js';
import { Constraints } from './rows/constraints.js';
import { addDefinitions } from './rows/definitions.js';
import { RowWriter } from './rows/writer.js';
import { SparseRowReader } from './sparse.js';
import { Workspace } from './workspace.js';

type Choices = Pick<Settings, 'constraints' | 'penalty' | 'penaltyFactor'>;

/** A flag with the constraint's name beats a bare one, which beats the spec. */
class ConstraintGroup implements Group {
  readonly defines = undefined;
  readonly method: RequestedMethod;
  readonly insisted: boolean;
  readonly penalty: number | undefined;
  readonly factor: number | undefined;

  constructor(
    private readonly constraint: Constraint,
    { constraints, penalty, penaltyFactor }: Choices,
  ) {
    const { method } = constraint;
    const name = constraints.named.size + penalty.named.size + penaltyFactor.named.size > 0 ? constraint.name : '';
    const named = constraints.named.get(name);
    this.method = named ?? constraints.bare ?? method ?? 'penalty';
    this.insisted = named !== undefined || (method !== undefined && method === (constraints.bare ?? method));
    this.factor = penalty.named.has(name) ? undefined : (penaltyFactor.named.get(name) ?? penaltyFactor.bare);
    this.penalty =
      this.factor === undefined ? (penalty.named.get(name) ?? penalty.bare ?? constraint.penalty) : undefined;
  }

  /** The rows of a model file get their names when one is first asked for. */
  get name(): string {
    return this.constraint.name;
  }

  /** Finding a place can take a parse of the spec. */
  get span(): Span | undefined {
    return this.constraint.span;
  }
}

function addConstraints(columns: Columns, rows: RowWriter, choices: Choices, errors: Errors): void {
  const { space } = columns;
  const { constraints, sparse } = space.model;
  const loops = new Constraints(columns, rows);
  const reader = sparse && new SparseRowReader(space, sparse.constraints, rows);
  const sparseCount = sparse?.constraints.lower.length ?? 0;
  space.inRows = true;
  constraints.forEach((constraint, k) => {
    const group = new ConstraintGroup(constraint, choices);
    rows.open(group);
    errors.attempt(() => {
      try {
        if (reader && k < sparseCount) reader.add(k, group.method);
        else columns.atTop((batch) => loops.addLoop(constraint.clauses, constraint.require, batch));
      } catch (error) {
        if (space.budget.isSpent) errors.throwIfAny();
        throw k < sparseCount ? placed(error, constraint.span) : space.located(error);
      }
    });
  });
  space.forDriver = space.takesNoPenalty = space.inRows = false;
}

function flattenOnce(model: Model, choices: Choices, target: Target, reductions: Reductions): Problem {
  const space = new Workspace(model, target, reductions);
  const columns = new Columns(new Interpreter(space));
  const rows = new RowWriter(space);
  const errors = new Errors();
  const located = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw space.located(error);
    }
  };
  addConstraints(columns, rows, choices, errors);
  if (space.budget.isSpent) errors.throwIfAny();
  const sign = model.sense === 'maximize' ? -1 : 1;
  const cost = errors.attempt(() => located(() => costOf(columns, () => model.objective, sign)));
  errors.throwIfAny();
  if (!cost) throw new Error('the objective failed with no error');
  const auxiliaries = located(() => addDefinitions(space, rows, cost));
  const kindOf = space.kinds.byVariable.finish();
  for (const variable of space.auxiliaries.keys()) if (!auxiliaries.has(variable)) kindOf[variable] = UNUSED;
  target.noteTables(space.largeTables);
  return {
    model,
    kindOf,
    kinds: space.kinds.list,
    reductions,
    auxiliaries,
    cost,
    groups: rows.groups,
    rows: rows.finish(),
  };
}

/** Works out a model's loops and functions. `reductions` takes values or variables away first. */
export const flatten = (model: Model, choices: Choices, target: Target, reductions = NO_REDUCTIONS): Problem =>
  withPool(() => flattenOnce(model, choices, target, reductions));

import { HamcError } from '../../diagnostics/diagnostic.js';
import { countInstanceTerms } from '../../ir/instances.js';
import type { Cost } from '../../ir/problem.js';
import type { Node } from '../../language/ast.js';
import { Fault } from '../../language/fault.js';
import type { Num } from '../../language/number.js';
import { Accumulator, settled } from '../algebra/accumulator.js';
import { times } from '../algebra/multiply.js';
import { Poly, type Scalar } from '../algebra/poly.js';
import { Columns } from '../batch/evaluate.js';
import { addSparseCost } from '../sparse.js';
import type { Workspace } from '../workspace.js';
import { cancelled } from './cancel.js';
import { Leaves, type Sink } from './leaves.js';
import { unitOfNearTies } from './near-ties.js';
import { Summands } from './summands.js';
import { CostWriter } from './writer.js';

/** A cost is added up again in exact arithmetic up to this many terms, where rounding may have reached its unit or where it surely has. */
const MOST_IF_SUSPECT = 20_000;
const MOST_IF_LOST = 500_000;
/** A cost with no unit is searched for near ties up to this many terms. They are nearer than so many times its error. */
const MOST_IF_NO_UNIT = 128;
const NEAR = 2 ** 12;
/** A longer square is kept whole even then. */
const MOST_EXPANDED = 32;

const lacksUnit = (cost: Cost): boolean => cost.unit === 0 && countInstanceTerms(cost) <= MOST_IF_NO_UNIT;

/** Adds summands up exactly, so that large ones cancel before anything is rounded. */
class ExactSum implements Sink {
  private readonly summands: { value: Scalar; scale: Num; squared: boolean }[] = [];

  constructor(private readonly space: Workspace) {}

  add(value: Scalar, scale: Num, squared: boolean): void {
    const isExpanded = squared && !(value instanceof Poly && value.monomials.length > MOST_EXPANDED);
    this.summands.push({
      value: isExpanded ? times(this.space.atoms, value, value) : value,
      scale,
      squared: squared && !isExpanded,
    });
  }

  checkpoint(): () => void {
    const { length } = this.summands;
    return () => {
      this.summands.length = length;
    };
  }

  /** `rounded` is the same cost, summed in doubles. */
  finish(rounded: Cost): Cost {
    const [sum, writer] = [new Accumulator(this.space.atoms), new CostWriter(this.space)];
    for (const { value, scale, squared } of this.summands) {
      if (squared) writer.add(value, scale, true);
      else sum.add(value, scale);
    }
    const { atoms } = this.space;
    const total = settled(atoms, cancelled(atoms, settled(atoms, sum.result())));
    writer.add(total, 1);
    const cost = writer.finish();
    if (!lacksUnit(rounded) || cost.unit > 0 || !(total instanceof Poly)) return cost;
    if (this.summands.some(({ squared }) => squared)) return cost;
    return { ...cost, unit: unitOfNearTies(atoms, total, NEAR * rounded.error) ?? 0 };
  }
}

function addObjective(columns: Columns, objective: Node, sign: number, sink: Sink, writer?: CostWriter): void {
  const summands = new Summands(columns, new Leaves(columns, sink, writer));
  columns.atTop((batch) =>
    summands.add({ factors: [objective], guards: [] }, batch, { factor: sign, column: undefined }),
  );
}

function mayHaveCancelled(cost: Cost): boolean {
  if (cost.error === 0) return false;
  const terms = countInstanceTerms(cost);
  if (cost.unit > 0) return cost.error > cost.unit / (terms <= MOST_IF_SUSPECT ? 2 ** 20 : 2) && terms <= MOST_IF_LOST;
  let least = Infinity;
  for (let k = 0; k < cost.count && terms <= MOST_IF_SUSPECT; k++) least = Math.min(least, Math.abs(cost.scales[k]));
  return cost.error > least / 2 ** 30;
}

/** The cost of an objective that is to be minimised, or with a sign of -1 maximised. */
export function costOf(columns: Columns, objective: () => Node | undefined, sign: number): Cost {
  const { space } = columns;
  const sparse = space.model.sparse?.objective;
  const add = (by: Columns, sink: Sink, writer?: CostWriter): void => {
    const node = sparse ? undefined : objective();
    if (sparse) addSparseCost(space, sink, sparse, sign, writer);
    else if (node) addObjective(by, node, sign, sink, writer);
  };
  const writer = new CostWriter(space);
  add(columns, writer, writer);
  const rounded = writer.finish();
  if (!mayHaveCancelled(rounded) && !lacksUnit(rounded)) return rounded;
  try {
    const sum = new ExactSum(space);
    add(new Columns(columns.interpreter, 1), sum);
    const exact = sum.finish(rounded);
    return exact.error < rounded.error / 16 ? exact : { ...rounded, unit: rounded.unit || exact.unit };
  } catch (error) {
    // The exact numbers can be too long, or too many.
    if (error instanceof Fault || error instanceof HamcError) return rounded;
    throw error;
  }
}

// Models that a file gives as arrays of rows.
import { IntList } from '../ir/lists.js';
import { UNUSED } from '../ir/problem.js';
import type { SparseRows } from '../language/model.js';
import { Accumulator } from './algebra/accumulator.js';
import { times } from './algebra/multiply.js';
import type { Scalar } from './algebra/poly.js';
import { Lowerings } from './batch/sites.js';
import { ROOT } from './batch/trie.js';
import type { Sink } from './cost/leaves.js';
import type { CostWriter, Summand } from './cost/writer.js';
import { scalar } from './functions/kinds.js';
import { closed } from './rows/ranged-row.js';
import type { RowRecipes, RowWriter } from './rows/writer.js';
import type { Workspace } from './workspace.js';

/** A longer row is seldom like another. */
const MOST_TRACED = 64;

function monomialOf(space: Workspace, { first, second }: SparseRows, term: number): Scalar {
  const factor = (variable: number): Scalar => (variable < 0 ? 1 : scalar(space.valueOfVariable(variable)));
  return times(space.atoms, factor(first[term]), factor(second?.[term] ?? -1));
}

/** `writer` is the sink, where that can take copies. Terms over the same kinds of variable are then lowered once. */
export function addSparseCost(
  space: Workspace,
  cost: Sink,
  objective: SparseRows,
  sign: number,
  writer?: CostWriter,
): void {
  const { starts, first, second, coefficients } = objective;
  const kindOf = space.kinds.byVariable.values;
  const known = new Map<number, Summand | undefined>();
  for (let term = starts[0]; term < starts[1]; term++) {
    const other = second ? second[term] : -1;
    const high = Math.max(first[term], other);
    const low = other < 0 || first[term] < 0 ? -1 : Math.min(first[term], other);
    const isAlone = high < 0 || low === high || kindOf[high] === UNUSED || (low >= 0 && kindOf[low] === UNUSED);
    const key = isAlone || !writer ? -1 : kindOf[high] * space.kinds.list.length + (low < 0 ? UNUSED : kindOf[low]);
    const variables = low < 0 ? [high] : [low, high];
    if (writer && key >= 0 && !known.has(key)) {
      const summand = writer.summandOf(monomialOf(space, objective, term), false);
      known.set(key, summand.variables.length === variables.length ? summand : undefined);
    }
    const summand = known.get(key);
    if (summand) writer?.addCopy(summand, variables, sign * coefficients[term]);
    else cost.add(monomialOf(space, objective, term), sign * coefficients[term], false);
  }
}

/** Adds rows one at a time. Linear ones with the same bounds, coefficients and kinds are lowered once. */
export class SparseRowReader {
  private readonly sites = new Map<string, Lowerings<RowRecipes>>();
  private readonly order = new IntList();
  private readonly turn = {
    nodes: new Int32Array(1),
    starts: new Int32Array(2),
    variables: new Int32Array(MOST_TRACED),
  };

  constructor(
    private readonly space: Workspace,
    private readonly source: SparseRows,
    private readonly rows: RowWriter,
  ) {}

  add(row: number, method: string): void {
    const { rows, turn } = this;
    let site = this.sites.get(method);
    if (!site) {
      site = new Lowerings();
      this.sites.set(method, site);
    }
    turn.nodes[0] = this.signatureOf(row, site);
    if (rows.addTurns(site.lowered, turn, 0, 1) === 1) return;
    site.remember(
      turn.nodes[0],
      rows.record(turn, 0, () => this.lower(row)),
    );
  }

  private lower(row: number): void {
    const { space, source } = this;
    const sum = new Accumulator(space.atoms);
    for (let term = source.starts[row]; term < source.starts[row + 1]; term++)
      sum.add(monomialOf(space, source, term), source.coefficients[term]);
    const [lower, upper] = [source.lower[row], source.upper[row]].map((end) =>
      Number.isFinite(end) ? closed(end) : undefined,
    );
    this.rows.add(sum.result(), lower, upper);
  }

  /** Also puts the row's variables into `turn`, in rising order. */
  private signatureOf(row: number, { trie }: Lowerings<RowRecipes>): number {
    const { starts, first, second, coefficients, lower, upper } = this.source;
    const length = starts[row + 1] - starts[row];
    const { variables } = this.turn;
    this.turn.starts[1] = 0;
    if (length > MOST_TRACED) return -1;
    const order = this.order.reserve(length);
    for (let k = 0; k < length; k++) {
      const term = starts[row] + k;
      if (first[term] < 0 || (second && second[term] >= 0)) return -1;
      let place = k;
      for (; place > 0 && first[order[place - 1]] > first[term]; place--) order[place] = order[place - 1];
      order[place] = term;
    }
    const kindOf = this.space.kinds.byVariable.values;
    let node = trie.child(trie.child(ROOT, lower[row]), upper[row]);
    for (let k = 0; k < length; k++) {
      variables[k] = first[order[k]];
      if (kindOf[variables[k]] === UNUSED || (k > 0 && variables[k] === variables[k - 1])) return -1;
      node = trie.child(trie.child(node, kindOf[variables[k]]), coefficients[order[k]]);
    }
    this.turn.starts[1] = length;
    return node;
  }
}

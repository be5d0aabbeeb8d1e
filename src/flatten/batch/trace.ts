import { IntList } from '../../ir/lists.js';
import type { Batch } from './batch.js';
import { MOST_VARIABLES, pool } from './pool.js';
import { ROOT, type Trie, UNKNOWN } from './trie.js';

/** Variables of a batch: turn t has those from `starts[t]` up to `starts[t + 1]`. */
export interface VariableLists {
  readonly starts: Int32Array;
  readonly variables: Int32Array;
}

/** Thrown where the interpreter must take every turn of a batch. */
export class Untraceable {}

/** What the turns of a batch have read so far: numbers that stand for constants and for structure, and variables. */
export class Trace {
  /** The node of what is the same in every turn, and by turn the node of the rest. */
  private shared = ROOT;
  private own: Int32Array | undefined;
  /** Columns with one variable a turn, and then lists of any length. */
  private readonly columns: Int32Array[] = [];
  private readonly lists: VariableLists[] = [];

  constructor(
    readonly trie: Trie,
    /** It changes within a `let`, which binds more names for the same turns. */
    public batch: Batch,
  ) {}

  note(token: number): void {
    this.shared = this.trie.child(this.shared, token);
  }

  noteEach(tokens: Float64Array): void {
    this.own ??= this.batch.ints().fill(ROOT, 0, this.batch.size);
    this.step(this.own, tokens);
  }

  addVariables(column: Int32Array): void {
    this.columns.push(column);
  }

  addLists(lists: VariableLists): void {
    this.lists.push(lists);
  }

  /** By turn: one node for all that it has read. `last` has one more number for each turn. */
  nodes(last?: Float64Array): Int32Array {
    const { batch, trie, shared, own } = this;
    const nodes = batch.ints();
    if (!own && !last) return nodes.fill(shared, 0, batch.size);
    const [parents, tokens] = [own ?? pool().zeroInts, last ?? pool().zeroReals];
    batch.mapClasses(parents, tokens, nodes, (turn) => {
      const node = !own ? shared : own[turn] === UNKNOWN ? UNKNOWN : trie.child(shared, own[turn]);
      return last ? trie.child(node, last[turn]) : node;
    });
    return nodes;
  }

  /** Moves each turn's node to its child. */
  private step(nodes: Int32Array, tokens: Float64Array): void {
    this.batch.mapClasses(nodes, tokens, nodes, (turn) => this.trie.child(nodes[turn], tokens[turn]));
  }

  /** Each turn's variables, in an order that is the same for all turns with one node. They are valid until the next call. */
  variables(): VariableLists {
    const { columns, lists } = this;
    const [{ size, kernels }, starts, { variables }] = [this.batch, this.batch.ints(), pool()];
    kernels.multiples(columns.length, starts.byteOffset, size + 1);
    for (const list of lists) for (let t = 0; t <= size; t++) starts[t] += list.starts[t];
    if (starts[size] > MOST_VARIABLES) throw new Untraceable();
    pool().expectVariables(starts[size]);
    for (const [k, column] of columns.entries())
      kernels.scatter(column.byteOffset, starts.byteOffset, k, variables.byteOffset, size);
    for (let t = 0; t < size && lists.length > 0; t++) {
      let at = starts[t] + columns.length;
      for (let k = 0; k < lists.length; k++) {
        const list = lists[k];
        for (let from = list.starts[t]; from < list.starts[t + 1]; from++) variables[at++] = list.variables[from];
      }
    }
    return { starts, variables };
  }
}

/** The traces of the turns within a batch, such as those of a nested loop, until they are added to the batch's own. */
export class NestedTraces {
  /** By inner turn: the outer turn, the node, and where its variables start. */
  private readonly owners = new IntList();
  private readonly nodes = new IntList();
  private readonly starts = new IntList();
  private readonly variables = new IntList();
  private readonly order = new IntList();

  get length(): number {
    return this.owners.length + this.variables.length;
  }

  clear(): this {
    this.owners.length = this.nodes.length = this.starts.length = this.variables.length = 0;
    return this;
  }

  /** Inner turns come in the order of their outer ones. */
  add(inner: Trace, owners: Float64Array): void {
    const { size } = inner.batch;
    const { starts, variables } = inner.variables();
    const [count, before] = [this.owners.length, this.variables.length];
    this.owners.reserve(size).set(owners.subarray(0, size), count);
    this.nodes.reserve(size).set(inner.nodes().subarray(0, size), count);
    this.variables.reserve(starts[size]).set(variables.subarray(0, starts[size]), before);
    const ownStarts = this.starts.reserve(size + 1);
    for (let t = 0; t <= size; t++) ownStarts[count + t] = before + starts[t];
    this.owners.length = this.nodes.length = this.starts.length = count + size;
    this.variables.length += starts[size];
  }

  /** Where the order of the inner turns does not matter, they go by their first variables, so that more outer ones are alike. */
  addTo(outer: Trace, commutes: boolean): void {
    const { batch, trie } = outer;
    const [owners, nodes, starts, from] = [this.owners, this.nodes, this.starts, this.variables].map(
      ({ values }) => values,
    );
    const order = this.order.reserve(this.owners.length);
    const lists = { starts: new Int32Array(batch.size + 1), variables: new Int32Array(this.variables.length) };
    const tokens = batch.reals();
    for (let turn = 0, first = 0, at = 0; turn < batch.size; turn++) {
      let end = first;
      for (; end < this.owners.length && owners[end] === turn; end++) {
        let place = end;
        // Insertion is quadratic on a long list in disorder, which is then better left as it is.
        for (
          ;
          commutes && place > Math.max(first, end - 64) && from[starts[order[place - 1]]] > from[starts[end]];
          place--
        )
          order[place] = order[place - 1];
        order[place] = end;
      }
      let node = ROOT;
      for (let repeats = 0; first < end; first++) {
        const item = order[first];
        for (let k = starts[item]; k < starts[item + 1]; k++) lists.variables[at++] = from[k];
        // Equal items in a row are noted once, and then their count as a negative number.
        if (first + 1 < end && nodes[order[first + 1]] === nodes[item]) repeats--;
        else {
          node = nodes[item] < 0 ? nodes[item] : trie.child(node, nodes[item]);
          if (repeats < 0) node = trie.child(node, repeats);
          repeats = 0;
        }
      }
      tokens[turn] = node < 0 ? Number.NaN : node;
      lists.starts[turn + 1] = at;
    }
    outer.noteEach(tokens);
    outer.addLists(lists);
  }
}

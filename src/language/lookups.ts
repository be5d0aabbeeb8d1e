// Finds the conditions of a loop that a hash join can answer: see `join.ts`.
import type { Clause, Lookup, Node, NodeOf, Pattern } from './ast.js';
import type { Builder } from './builder.js';
import { childrenOf, slotsOf } from './children.js';
import { dependenciesOf } from './dependencies.js';
import { SCALAR_FUNCTIONS } from './functions.js';

type Loop = Clause & { kind: 'for' };

const NEVER: Lookup = { kind: 'any', parts: [] };
const TOTAL_KINDS = ['variable', 'sum', 'product', 'compare', 'and', 'or', 'not', 'if', 'list'];

const isData = (node: Node): boolean => !dependenciesOf(node).usesVariables && !dependenciesOf(node).isRandom;

/** Whether it makes no long list. A join works keys out for all turns, even those that an earlier condition would spare. */
function isCheap(node: Node): boolean {
  if (node.kind === 'comprehension' || node.kind === 'slice') return false;
  if (node.kind === 'call' && !SCALAR_FUNCTIONS.has(node.name) && !['len', 'abs'].includes(node.name)) return false;
  return node.kind === 'let' ? node.args.length === 0 : childrenOf(node).every(isCheap);
}

/** Whether no value of a variable can leave the node undefined, so that a skipped turn changes no assignment's meaning. */
function isTotal(node: Node): boolean {
  if (isData(node)) return true;
  if (node.kind === 'index') return isTotal(node.target) && node.indices.every(isData);
  return TOTAL_KINDS.includes(node.kind) && childrenOf(node).every(isTotal);
}

/** The nodes up to the first that is not total, with that one. */
const leading = (nodes: readonly Node[]): readonly Node[] =>
  nodes.slice(0, nodes.findIndex((node) => !isTotal(node)) + 1 || nodes.length);

/** A loop with the same turns and no variables, which binds the names that do not stand for any. */
function dataLoopOf({ pattern, source }: Loop, build: Builder): Loop | undefined {
  // The interpreter makes combinations one after another, and cannot start from a place.
  if (dependenciesOf(source).slots.length > 0 || (source.kind === 'call' && source.name === 'combinations'))
    return undefined;
  if (isData(source)) return { kind: 'for', pattern, source };
  if (source.kind !== 'call' || 'slot' in pattern) return undefined;
  const { name, args } = source;
  if (name === 'enumerate' && args.length === 1 && args[0].kind === 'variable')
    return { kind: 'for', pattern: pattern[0], source: build.call('range', build.call('len', args[0])) };
  if (name !== 'zip' || args.length !== pattern.length || !args.some(isData)) return undefined;
  const parts: Pattern = pattern.filter((_, k) => isData(args[k]));
  return { kind: 'for', pattern: parts, source: build.call('zip', ...args.filter(isData)) };
}

class Planner {
  private readonly own: readonly number[];

  /** `inner` has the slots that this loop and the later ones bind. */
  constructor(
    private readonly loop: Loop,
    private readonly inner: readonly number[],
    private readonly build: Builder,
  ) {
    this.own = slotsOf(loop.pattern);
  }

  /** The turns outside which one of the nodes is 0. */
  all(nodes: readonly Node[]): Lookup | undefined {
    const parts = nodes.flatMap((node) => this.of(node) ?? []);
    return parts.length > 1 ? { kind: 'all', parts } : parts[0];
  }

  /** The turns outside which each of the nodes is 0. */
  private any(nodes: readonly Node[]): Lookup | undefined {
    const parts: Lookup[] = [];
    for (const node of nodes) {
      const part = this.of(node);
      if (!part) return undefined;
      if (part !== NEVER) parts.push(part);
    }
    return parts.length > 1 ? { kind: 'any', parts } : parts[0];
  }

  /** The turns outside which the node is 0. */
  private of(node: Node): Lookup | undefined {
    switch (node.kind) {
      case 'constant':
        return node.value === 0 ? NEVER : undefined;
      case 'compare':
        return node.operators.length === 1 ? this.comparison(node) : undefined;
      case 'and':
        return this.all(leading(node.operands));
      case 'product':
        return isTotal(node) ? this.all(node.factors.filter(({ kind }) => kind !== 'constant')) : undefined;
      case 'or':
      case 'sum':
        return this.any(childrenOf(node));
      case 'if':
        return this.any([node.condition, node.whenFalse]);
      default:
        return undefined;
    }
  }

  private comparison({ operands: [left, right], operators: [operator] }: NodeOf<'compare'>): Lookup | undefined {
    if (operator === '==') return this.table(left, right) ?? this.table(right, left);
    if (operator !== 'in') return undefined;
    return this.table(right, left, 'keys') ?? this.table(left, right, 'probe') ?? this.partner(left, right);
  }

  private table(key: Node, probe: Node, list?: 'keys' | 'probe'): Lookup | undefined {
    return this.isKey(key) && this.isProbe(probe) ? this.tableOf(key, probe, list) : undefined;
  }

  private tableOf(key: Node, probe: Node, list?: 'keys' | 'probe'): Lookup {
    return { kind: 'table', keys: this.build.comprehension(key, [this.loop]), probe, list };
  }

  /** `(i, j) in pairs`, in a loop over `j`, is `j in [b for a, b in pairs if a == i]`. */
  private partner(pair: Node, pairs: Node): Lookup | undefined {
    if (pair.kind !== 'list' || pair.items.length !== 2 || !isData(pairs) || dependenciesOf(pairs).slots.length > 0)
      return undefined;
    const { build } = this;
    const side = pair.items.findIndex((item) => this.isKey(item));
    if (side < 0 || !this.isProbe(pair.items[1 - side])) return undefined;
    // Only a list can be sliced, and `in` has another meaning for a map.
    const source = build.slice(pairs, []);
    const names = [build.loop(source), build.loop(source)];
    const clauses: Clause[] = [
      { kind: 'for', pattern: names.map(({ clause }) => clause.pattern), source },
      { kind: 'if', condition: build.compare(names[1 - side].item, '==', pair.items[1 - side]) },
    ];
    return this.tableOf(pair.items[side], build.comprehension(names[side].item, withLookups(clauses, build)), 'probe');
  }

  private isKey(node: Node): boolean {
    const { slots } = dependenciesOf(node);
    return isData(node) && isCheap(node) && slots.length > 0 && slots.every((slot) => this.own.includes(slot));
  }

  private isProbe(node: Node): boolean {
    const { slots } = dependenciesOf(node);
    return isData(node) && isCheap(node) && slots.length > 0 && !slots.some((slot) => this.inner.includes(slot));
  }
}

/** The clauses, with a lookup on each loop that can have one. In a sum, a turn at which the `summand` is 0 can be skipped too. */
export function withLookups(clauses: readonly Clause[], build: Builder, summand?: Node): Clause[] {
  return clauses.map((clause, at) => {
    const later = clauses.slice(at + 1);
    if (clause.kind === 'if' || (later.length === 0 && !summand)) return clause;
    const loop = dataLoopOf(clause, build);
    if (!loop) return clause;
    const inner = [clause, ...later].flatMap((each) => (each.kind === 'for' ? slotsOf(each.pattern) : []));
    const nodes = later.map((each) => (each.kind === 'for' ? each.source : each.condition));
    const conditions = leading(summand ? [...nodes, summand] : nodes).filter(
      (node, k) => later[k]?.kind !== 'for' && node.kind !== 'constant',
    );
    const lookup = new Planner(loop, inner, build).all(conditions);
    return lookup ? { ...clause, lookup } : clause;
  });
}

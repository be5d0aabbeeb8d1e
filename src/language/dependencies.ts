import type { Node } from './ast.js';
import { childrenOf, slotsOf } from './children.js';

/** All that a node's value can depend on. */
export interface Dependencies {
  /** The loop names and arguments that it reads, and does not bind itself. */
  readonly slots: readonly number[];
  readonly usesVariables: boolean;
  readonly isRandom: boolean;
}

const NONE: Dependencies = { slots: [], usesVariables: false, isRandom: false };

const known = new WeakMap<Node, Dependencies>();

function boundBy(node: Node): number[] {
  if (node.kind === 'let') return node.definition.parameters.map(({ slot }) => slot);
  if (node.kind !== 'comprehension') return [];
  return node.clauses.flatMap((clause) => (clause.kind === 'for' ? slotsOf(clause.pattern) : []));
}

function gather(node: Node): Dependencies {
  const body = node.kind === 'let' ? [node.definition.body] : [];
  const children = [...childrenOf(node), ...body].map(dependenciesOf);
  const slots = new Set(children.flatMap((child) => child.slots));
  for (const slot of boundBy(node)) slots.delete(slot);
  return {
    slots: [...slots],
    usesVariables: children.some((child) => child.usesVariables),
    isRandom: (node.kind === 'call' && node.name === 'sample') || children.some((child) => child.isRandom),
  };
}

export function dependenciesOf(node: Node): Dependencies {
  if (node.kind === 'constant') return NONE;
  if (node.kind === 'local') return { ...NONE, slots: [node.slot] };
  if (node.kind === 'variable') return { ...NONE, usesVariables: true };
  const found = known.get(node) ?? gather(node);
  known.set(node, found);
  return found;
}

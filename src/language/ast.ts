import type { Span } from '../diagnostics/diagnostic.js';
import type { Value } from './value.js';

/** The text of one expression, and the way from its offsets to a place in a file. */
export interface Origin {
  readonly text: string;
  locate(start: number, end: number): Span | undefined;
}

export type Operator = '/' | '//' | '%' | '**';
export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'not in';

/** An expression whose names are resolved. Chains of + and of * are flat, so long ones need no deep stack. */
export type Node = { readonly origin: Origin; readonly start: number; readonly end: number } & (
  | { readonly kind: 'constant'; readonly value: Value } // a literal, a param, or `given(...)`
  | { readonly kind: 'local'; readonly slot: number } // a loop name, or an argument of a `let`
  | { readonly kind: 'variable'; readonly family: number }
  | { readonly kind: 'let'; readonly definition: Definition; readonly args: readonly Node[] }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Node[] }
  | { readonly kind: 'sum'; readonly terms: readonly Node[]; readonly signs: readonly (1 | -1)[] } // also -x
  | { readonly kind: 'product'; readonly factors: readonly Node[] }
  | { readonly kind: 'operator'; readonly operator: Operator; readonly left: Node; readonly right: Node }
  | { readonly kind: 'compare'; readonly operands: readonly Node[]; readonly operators: readonly Comparison[] }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Node[] }
  | { readonly kind: 'not'; readonly operand: Node }
  | { readonly kind: 'if'; readonly condition: Node; readonly whenTrue: Node; readonly whenFalse: Node }
  | { readonly kind: 'list'; readonly items: readonly Node[] }
  | { readonly kind: 'index'; readonly target: Node; readonly indices: readonly Node[] } // d[i][j] is d[i, j]
  | { readonly kind: 'slice'; readonly target: Node; readonly from?: Node; readonly to?: Node; readonly step?: Node }
  | { readonly kind: 'comprehension'; readonly element: Node; readonly clauses: readonly Clause[] }
);

export type NodeOf<Kind extends Node['kind']> = Node & { readonly kind: Kind };

/** A name with its slot. Every binding in a model has a slot of its own. */
export interface Local {
  readonly name: string;
  readonly slot: number;
}

/** What a `for` binds: a name, or a tuple to unpack. */
export type Pattern = Local | readonly Pattern[];

/** Which turns of a loop can count: those that `any` part names, those that `all` parts name, or those with a given key. */
export type Lookup =
  | { readonly kind: 'any' | 'all'; readonly parts: readonly Lookup[] }
  | {
      readonly kind: 'table';
      /** Lists each turn's key, and reads no outer name. */
      readonly keys: Node;
      /** The key that is wanted, which reads only outer names. */
      readonly probe: Node;
      /** For `in`: the side that gives a list of keys in place of one. */
      readonly list?: 'keys' | 'probe' | undefined;
    };

export type Clause =
  | { readonly kind: 'for'; readonly pattern: Pattern; readonly source: Node; readonly lookup?: Lookup }
  | { readonly kind: 'if'; readonly condition: Node };

/** A `let`. None depends on itself, so its arguments can live in fixed slots. */
export interface Definition {
  readonly name: string;
  readonly parameters: readonly Local[];
  readonly body: Node;
  /** Whether the body mentions a variable, directly or through another `let`. */
  readonly usesVariables: boolean;
}

export const spanOf = (node: Node): Span | undefined => node.origin.locate(node.start, node.end);

export const textOf = (node: Node): string => node.origin.text.slice(node.start, node.end);

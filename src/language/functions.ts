import { itemsOf, knownCount } from './access.js';
import type { Budget } from './budget.js';
import type { Builtin } from './builtins/builtin.js';
import { COLLECTIONS, ORDERINGS } from './builtins/collections.js';
import { GENERAL } from './builtins/general.js';
import { SCALAR } from './builtins/scalar.js';
import { STRUCTURAL } from './builtins/structural.js';
import { TABLES } from './builtins/tables.js';
import { isList } from './data.js';
import { Fault } from './fault.js';
import { lengthOf, readSize } from './size.js';
import type { Value } from './value.js';

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({ ...GENERAL, ...SCALAR, ...STRUCTURAL, ...COLLECTIONS, ...ORDERINGS, ...TABLES }),
);

/** From numbers to a number. */
export const SCALAR_FUNCTIONS: ReadonlySet<string> = new Set(Object.keys(SCALAR));

/** These never look inside an item, so they are safe on a pass's symbolic leaves. */
export const STRUCTURAL_FUNCTIONS: ReadonlySet<string> = new Set(Object.keys({ ...STRUCTURAL, ...COLLECTIONS }));

/** A call to this stands for a variable whose `when` is false: it may be named, but not reached. */
export const ABSENT = '(absent)';

/** These read every level of their arguments. The others read one level, or charge their own work. */
const DEEP = new Set([
  'flatten',
  'transpose',
  'count',
  'all_different',
  'unique',
  ...Object.keys(ORDERINGS),
  ...Object.keys(TABLES),
]);

/** `random` is given only while outputs are worked out. A `budget` is charged for each item that is read or made. */
export function applyFunction(name: string, args: readonly Value[], random?: () => number, budget?: Budget): Value {
  const builtin = BUILTINS.get(name);
  if (!builtin)
    throw new Fault('unknown-name', `the variable \`${args[0]}\` does not exist here, because its \`when\` is false`);
  if (!budget || name === 'len') return builtin[2](args, random);
  const count = name === 'count' ? knownCount(itemsOf(args[0]), args[1]) : undefined;
  if (count !== undefined) return count;
  const isDeep = DEEP.has(name);
  for (const arg of args) budget.addSteps(isDeep ? readSize(arg) : lengthOf(arg));
  const result = builtin[2](args, random, budget);
  budget.addSteps(isList(result) && result.length > 0 ? result.length * (1 + lengthOf(result[0])) : lengthOf(result));
  return result;
}

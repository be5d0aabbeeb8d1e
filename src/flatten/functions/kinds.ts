import { itemsOf } from '../../language/access.js';
import { knownDense } from '../../language/dense.js';
import { asNum } from '../../language/expect.js';
import { Fault } from '../../language/fault.js';
import { isNum } from '../../language/number.js';
import { Keyed, type Value } from '../../language/value.js';
import { Poly, type Scalar } from '../algebra/poly.js';
import { Filtered, type Leaf, Named, type Symbolic } from '../workspace.js';

export const isList = (value: Symbolic): value is readonly Symbolic[] => Array.isArray(value);

export const isScalar = (value: Symbolic): value is Scalar => isNum(value) || value instanceof Poly;

export const isName = (value: Symbolic): value is Named | string => typeof value === 'string' || value instanceof Named;

const plainness = new WeakMap<object, boolean>();

/** Whether no variable is in it, at any depth. */
export function isPlain(value: Symbolic): value is Value {
  if (typeof value !== 'object' || value === null) return true;
  if (!isList(value) && !(value instanceof Keyed)) return isNum(value);
  if (isList(value) && value.length < 8) return value.every(isPlain);
  let known = plainness.get(value);
  if (known === undefined) {
    known = isList(value) ? !!knownDense(value) || value.every(isPlain) : [...value.entries.values()].every(isPlain);
    plainness.set(value, known);
  }
  return known;
}

export const plainOf = (value: Symbolic): Value | undefined => (isPlain(value) ? value : undefined);

export function kindOf(value: Symbolic): string {
  if (value === null) return 'an input that was not given';
  if (isScalar(value)) return 'a number';
  if (isName(value)) return 'a name';
  return value instanceof Keyed ? 'a map' : 'a list';
}

export function scalar(value: Symbolic): Scalar {
  if (isScalar(value)) return value;
  if (typeof value === 'string') return asNum(value);
  const help = isList(value) ? 'pick one item with an index, or combine them with `sum`, `any` or `all`' : undefined;
  throw new Fault('wrong-type', `expected a number, found ${kindOf(value)}`, help);
}

/** What a loop over the value sees, and where each item is present if not everywhere. */
export function entriesOf(value: Symbolic): { items: readonly Symbolic[]; conditions?: readonly Scalar[] } {
  if (value instanceof Filtered) return value;
  if (value instanceof Poly || value instanceof Named)
    throw new Fault('wrong-type', `expected a list, found ${kindOf(value)}`);
  return { items: itemsOf<Leaf>(value) };
}

export function unfiltered(value: Symbolic): Symbolic {
  if (!(value instanceof Filtered)) return value;
  throw new Fault(
    'not-constant',
    'the items of this list depend on variables, so they have no fixed places',
    'move the condition into the item, as in `a if condition else 0`',
  );
}

import { isList } from '../functions/kinds.js';
import type { Symbolic, Thunk, Workspace } from '../workspace.js';

/** Results that are kept before any has been of use, and how many more each use buys. */
const FREE_ENTRIES = 1024;
const ENTRIES_A_HIT = 4;

type Entries = Map<Symbolic, Entries | { readonly value: Symbolic }>;

/**
 * The same thunk, worked out once for each binding of the slots that it reads. So what does not depend on a loop is
 * computed outside it. Of lists, which can be large, only the last is kept.
 */
export function memoized(space: Workspace, slots: readonly number[], thunk: Thunk): Thunk {
  const bound = space.slots;
  const lastKeys: (Symbolic | undefined)[] = slots.map(() => undefined);
  let last: Symbolic | undefined;
  let entries: Entries | undefined;
  let room = FREE_ENTRIES;
  let { inRows } = space;

  const find = (): Symbolic | undefined => {
    let level: ReturnType<Entries['get']> = entries;
    for (let k = 0; level instanceof Map; k++) level = level.get(bound[slots[k]]);
    if (level) room += ENTRIES_A_HIT;
    return level?.value;
  };
  const keep = (value: Symbolic): void => {
    room--;
    entries ??= new Map();
    let level = entries;
    for (let k = 0; k + 1 < slots.length; k++) {
      if (!level.has(bound[slots[k]])) level.set(bound[slots[k]], new Map());
      level = level.get(bound[slots[k]]) as Entries;
    }
    level.set(bound[slots[slots.length - 1]], { value });
  };

  return () => {
    // The objective lowers an expression in another way than rows do.
    if (inRows !== space.inRows) [inRows, last, entries] = [space.inRows, undefined, undefined];
    let same = 0;
    while (same < slots.length && bound[slots[same]] === lastKeys[same]) same++;
    if (same === slots.length && last !== undefined) return last;
    let value = find();
    if (value === undefined) {
      const { excuses, guards } = space;
      value = thunk();
      // A value that rests on the guards around it is of no use elsewhere.
      if (guards.length > 0 && space.excuses !== excuses) return value;
      if (room > 0 && slots.length > 0 && !isList(value)) keep(value);
    }
    for (let k = 0; k < slots.length; k++) lastKeys[k] = bound[slots[k]];
    last = value;
    return value;
  };
}

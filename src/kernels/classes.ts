// Sorts the turns of a batch into classes of equal ones, so that plain code has to look only at one turn of each.
import { type Int, int, type Real, real, setInt, wholeOf } from './memory.js';

/** The table has this many places, which is twice the most turns. */
export const CLASS_PLACES: Int = 16384;

/** Equal, or both NaN. @inline */
function areAlike(a: Real, b: Real): boolean {
  return a === b || !(a <= Infinity || b <= Infinity);
}

/**
 * Gives each turn the number of its pair of a node and a token, in `classes`; lists the first turn of each class in
 * `firsts`; and gives their count. `table` is zero before and after.
 */
export function classify(nodes: Int, tokens: Int, table: Int, classes: Int, firsts: Int, size: Int): Int {
  let count = 0;
  let last = 0;
  // The places that were taken, after the table.
  const taken = table + 4 * CLASS_PLACES;
  for (let t = 0; t < size; t++) {
    const node = int(nodes, t);
    const token = real(tokens, t);
    if (t === 0 || node !== int(nodes, t - 1) || token !== real(tokens, t - 1)) {
      const hash = (node << 7) + node + wholeOf(token * 1031) + wholeOf(token * 1e-6);
      let place = (hash ^ (hash >> 13)) & (CLASS_PLACES - 1);
      for (last = int(table, place) - 1; last >= 0; last = int(table, place) - 1) {
        const first = int(firsts, last);
        if (int(nodes, first) === node && areAlike(real(tokens, first), token)) break;
        place = (place + 1) & (CLASS_PLACES - 1);
      }
      if (last < 0) {
        last = count++;
        setInt(firsts, last, t);
        setInt(taken, last, place);
        setInt(table, place, count);
      }
    }
    setInt(classes, t, last);
  }
  for (let k = 0; k < count; k++) setInt(table, int(taken, k), 0);
  return count;
}

/** Links each turn to the next of its class, or to -1. `lasts` is room for a turn of each class. */
export function chainClasses(classes: Int, count: Int, lasts: Int, next: Int, size: Int): void {
  for (let k = 0; k < count; k++) setInt(lasts, k, -1);
  for (let t = size - 1; t >= 0; t--) {
    setInt(next, t, int(lasts, int(classes, t)));
    setInt(lasts, int(classes, t), t);
  }
}

import { listOf } from '../polynomial/arrays.js';
import { Box } from './box.js';
import type { Problem } from './problem.js';
import { costAt } from './value.js';

export interface Found {
  /** The best assignment seen that meets the rows, as an index for each variable. */
  readonly indices: readonly number[] | undefined;
  readonly cost: number;
  /** Whether the search ended by itself: the assignment is then optimal, or there is none. */
  readonly complete: boolean;
}

export interface SearchOptions {
  /** The rows that must hold. By default all must. */
  readonly only?: readonly number[];
  /** Ends at the first assignment that meets the rows. */
  readonly anyWillDo?: boolean;
  /** The steps that it may take after it has last been deeper than ever before. */
  readonly patience?: number;
}

const MOST_TRIED_AT_ONCE = 16;

/** The model's variables in order, with each auxiliary one right after the last of its sources. */
function branchingOrder({ kindOf, auxiliaries }: Problem, box: Box): number[] {
  const after = listOf(kindOf.length, (variable) => variable);
  const order = after.filter((variable) => box.isUsed(variable));
  for (const { variable, sources } of auxiliaries.values())
    after[variable] = sources.reduce((last, source) => Math.max(last, after[source]), 0);
  return auxiliaries.size > 0 ? order.sort((a, b) => after[a] - after[b] || a - b) : order;
}

interface Part {
  readonly from: number;
  readonly to: number;
  readonly bound: number;
}

interface Branch {
  readonly level: number;
  readonly from: number;
  readonly to: number;
  /** Parts of the interval still to try, the most promising last. */
  readonly parts: Part[];
}

/** Depth-first branch and bound for the cheapest assignment that meets the rows. It stops after about `work` steps. */
export function search(problem: Problem, work: number, options: SearchOptions = {}): Found {
  const { only, anyWillDo = false, patience = Infinity } = options;
  const box = new Box(problem, only, anyWillDo ? undefined : problem.cost);
  const order = branchingOrder(problem, box);
  let indices: number[] | undefined;
  let best = Infinity;
  let deepest = -1;
  let limit = work;
  const stack: Branch[] = [];
  const descend = (level: number): void => {
    if (level > deepest) limit = Math.min(work, box.work + patience + box.from.length);
    deepest = Math.max(deepest, level);
    if (level === order.length) {
      indices = Array.from(box.from);
      best = box.costFloor();
      box.work += indices.length;
      return;
    }
    const variable = order[level];
    const branch: Branch = { level, from: box.from[variable], to: box.to[variable], parts: [] };
    const { parts } = branch;
    const stride = Math.ceil((branch.to - branch.from + 1) / MOST_TRIED_AT_ONCE);
    for (let { from } = branch; from <= branch.to; from += stride) {
      box.confine(variable, from, Math.min(from + stride - 1, branch.to));
      if (box.broken > 0) continue;
      const part = { from, to: box.to[variable], bound: box.costFloor() };
      let place = parts.length;
      for (; place > 0 && parts[place - 1].bound <= part.bound; place--) parts[place] = parts[place - 1];
      parts[place] = part;
    }
    stack.push(branch);
  };
  if (box.broken === 0) descend(0);
  while (stack.length > 0 && box.work < limit) {
    const branch = stack[stack.length - 1];
    const part = branch.parts.pop();
    if (!part || part.bound >= best) {
      box.confine(order[branch.level], branch.from, branch.to);
      stack.pop();
    } else {
      box.confine(order[branch.level], part.from, part.to);
      descend(part.from === part.to ? branch.level + 1 : branch.level);
    }
  }
  return { indices, cost: indices ? costAt(problem.cost, indices) : Infinity, complete: stack.length === 0 };
}

import { IntList, type Numbers } from './lists.js';
import { arityOf, lengthOf, type Templates } from './templates.js';

/**
 * An instance is a template with a variable for each argument, in rising order. A run is a stretch of instances of one
 * template, so a pass works a template out once and then loops over plain arrays of variables. No run is empty.
 */
export interface Runs {
  readonly count: number;
  readonly runTemplates: Numbers;
  /** By run, and one more: its first instance, and where that one's variables start. */
  readonly runFirsts: Numbers;
  readonly runStarts: Numbers;
  readonly variables: Numbers;
}

export interface Instances<T extends Templates = Templates> extends Runs {
  readonly templates: T;
}

/** Instance `first + k` of a run has the variables from `start + k × arity` on. */
export type RunVisitor = (template: number, first: number, end: number, start: number) => void;

export function forEachRun({ runTemplates, runFirsts, runStarts }: Runs, visit: RunVisitor, fromRun = 0): void {
  for (let run = fromRun; run < runTemplates.length; run++)
    visit(runTemplates[run], runFirsts[run], runFirsts[run + 1], runStarts[run]);
}

/** For passes that are not hot. */
export function forEachInstance(
  instances: Instances,
  visit: (instance: number, template: number, variables: Numbers) => void,
): void {
  forEachRun(instances, (template, first, end, start) => {
    const arity = arityOf(instances.templates, template);
    for (let instance = first, at = start; instance < end; instance++, at += arity)
      visit(instance, template, instances.variables.subarray(at, at + arity));
  });
}

/** One instance, with its variables. */
export interface Instance<T extends Templates = Templates> {
  readonly templates: T;
  readonly template: number;
  readonly variables: Numbers;
}

export function runOf({ runTemplates, runFirsts }: Runs, instance: number): number {
  let run = 0;
  let end = runTemplates.length;
  while (end - run > 1) {
    const middle = (run + end) >> 1;
    if (runFirsts[middle] <= instance) run = middle;
    else end = middle;
  }
  return run;
}

export function instanceAt<T extends Templates>(instances: Instances<T>, instance: number): Instance<T> {
  const { templates, runTemplates, runFirsts, runStarts, variables } = instances;
  const run = runOf(instances, instance);
  const template = runTemplates[run];
  const start = runStarts[run] + (instance - runFirsts[run]) * arityOf(templates, template);
  return { templates, template, variables: variables.subarray(start, start + arityOf(templates, template)) };
}

/** By template: how many instances it has, besides those that `skipped` marks. */
export function instanceCounts(instances: Instances, skipped?: Numbers): Int32Array {
  const counts = new Int32Array(instances.templates.count);
  forEachRun(instances, (template, first, end) => {
    counts[template] += end - first;
    for (let instance = first; skipped && instance < end; instance++) counts[template] -= skipped[instance];
  });
  return counts;
}

/** The terms of all instances, written out. */
export function countInstanceTerms(instances: Instances): number {
  let terms = 0;
  forEachRun(instances, (template, first, end) => {
    terms += (end - first) * lengthOf(instances.templates, template);
  });
  return terms;
}

/** Writes instances one at a time: `open`, and then its variables are appended to `variables`. */
export class InstanceWriter {
  readonly variables = new IntList();
  count = 0;
  private readonly runTemplates = new IntList();
  private readonly runFirsts = new IntList();
  private readonly runStarts = new IntList();
  private last = -1;

  /** Opens `count` instances of the template. */
  open(template: number, count = 1): void {
    if (template !== this.last && count > 0) {
      this.runTemplates.push(template);
      this.runFirsts.push(this.count);
      this.runStarts.push(this.variables.length);
      this.last = template;
    }
    this.count += count;
  }

  add(template: number, variables: ArrayLike<number>, start = 0, arity = variables.length): void {
    this.open(template);
    const into = this.variables.reserve(arity);
    for (let k = 0; k < arity; k++) into[this.variables.length++] = variables[start + k];
  }

  /** Gives a function that drops all that is written from now on. */
  checkpoint(): () => void {
    const { count, last } = this;
    const [runs, variables] = [this.runTemplates.length, this.variables.length];
    return () => {
      [this.count, this.last, this.variables.length] = [count, last, variables];
      this.runTemplates.length = this.runFirsts.length = this.runStarts.length = runs;
    };
  }

  /** What has been written so far. It is valid until the next instance is opened. */
  finish<T extends Templates>(templates: T): Instances<T> {
    return { templates, ...this.runs() };
  }

  runs(): Runs {
    const runs = this.runTemplates.length;
    this.runFirsts.reserve(1)[runs] = this.count;
    this.runStarts.reserve(1)[runs] = this.variables.length;
    return {
      count: this.count,
      runTemplates: this.runTemplates.finish(),
      runFirsts: this.runFirsts.values.subarray(0, runs + 1),
      runStarts: this.runStarts.values.subarray(0, runs + 1),
      variables: this.variables.finish(),
    };
  }
}

import { domainWall } from '../../encodings/codes/domain-wall.js';
import type { Shape } from '../../ir/shape.js';
import { plainestShape } from '../../ir/tables.js';
import { arityOf, lengthOf, shapeOf } from '../../ir/templates.js';
import { toDouble } from '../../language/number.js';
import { listOf } from '../../polynomial/arrays.js';
import { type Form, kindsOf, plain, type RowTemplate, violationsOf } from '../form.js';

export const MOST_STAIRCASE_CELLS = 1 << 16;

/** Two literals make one product, which no table improves on. */
function isPairOfLiterals({ templates, template }: RowTemplate): boolean {
  const first = templates.factorStarts[templates.termStarts[template]];
  const end = templates.factorStarts[templates.termStarts[template + 1]];
  return end - first === 2 && shapeOf(templates, first).literal && shapeOf(templates, first + 1).literal;
}

/**
 * A row over two variables, one of them w in domain wall: its violation f, as f(last, v) + Σ [w ≤ a] (f(a, v) - f(a + 1, v)).
 * Each [w ≤ a] is one qubit, so the terms are the mixed differences of f. For `w + d <= v` those lie on one diagonal.
 */
export const staircase: Form = {
  name: 'staircase',
  apply(row, { coding, shapes, writer }) {
    if (arityOf(row.templates, row.template) !== 2) return;
    const kinds = kindsOf(row);
    const sizes = kinds.map((kind) => coding.kinds[kind].size);
    const wall = kinds.findIndex((kind, k) => sizes[k] > 2 && coding.encodings[kind] === domainWall);
    const other = 1 - wall;
    if (wall < 0 || !(sizes[other] === 2 || coding.encodings[kinds[other]].tabular) || isPairOfLiterals(row)) return;
    if (Math.max(sizes[0] * sizes[1], lengthOf(row.templates, row.template)) > MOST_STAIRCASE_CELLS) return;
    const violations = violationsOf(row, sizes);
    const at = (a: number, b: number): number =>
      a === sizes[wall] ? 0 : violations[wall === 0 ? a * sizes[1] + b : b * sizes[1] + a];
    const addTerm = (coefficient: number, step: Shape | undefined, shape: Shape | undefined): void => {
      const factors = wall === 0 ? [step, shape] : [shape, step];
      for (const [argument, factor] of factors.entries()) if (factor) writer.addFactor(argument, factor);
      writer.addTerm(coefficient);
    };
    let constant = 0;
    for (let a = 0; a < sizes[wall]; a++) {
      const part = plainestShape(
        shapes,
        listOf(sizes[other], (b) => at(a, b) - at(a + 1, b)),
      );
      if (!part.shape && part.constant === 0) continue;
      const step = a + 1 < sizes[wall] ? shapes.atMost(sizes[wall], a) : undefined;
      if (!step) constant = toDouble(part.constant);
      else if (part.constant !== 0) addTerm(toDouble(part.constant), step, undefined);
      if (part.shape) addTerm(toDouble(part.coefficient), step, part.shape);
    }
    return plain(constant);
  },
};

// The range proof.
//
// Claim: a weight is safe above the cost's upper bound less the least energy of the rest.
// Argument: a state that pays the penalty pays at least its weight, so it lies above the cost of every assignment.
// A row whose breaking leaves the assignment feasible needs to outweigh only what that can gain.
import { costBounds, energyBounds, templateBounds } from '../../ir/bounds.js';
import { forEachRun } from '../../ir/instances.js';
import { isDecision } from '../../ir/problem.js';
import { type Bounds, PROOF_NAMES, type Proof, type RowLayer, type WordLayer } from '../proof.js';

const RANGE = PROOF_NAMES.indexOf('range');

/** Offers each row the bound that lifts its states above `optimum`, an upper bound of the least cost. */
export function boundRowsAbove(layer: RowLayer, rows: Bounds, optimum: number, proof: number): void {
  const { stakes, harmless, skipped } = layer;
  const gap = Math.max(0, optimum - layer.range[0]);
  for (let row = 0; row < rows.values.length; row++) {
    if (skipped[row]) continue;
    const stake = stakes ? stakes[row] : 0;
    if (stake > gap || harmless?.[row]) rows.offer(row, stake, RANGE);
    else rows.offer(row, gap, proof);
  }
}

/** A lower bound of the inner layer on all words. On invalid ones an indicator, and so a penalty, can be negative. */
export function floorOf({
  penalized,
  rowWeights,
  additions,
}: Pick<WordLayer, 'penalized' | 'rowWeights' | 'additions'>): number {
  const { penalties, register, plan } = penalized;
  const { templates } = penalties;
  const { expansion } = register.coding;
  const isApproximate = Array.from(penalized.byTemplate.approximate).includes(1);
  const floors: number[] = [];
  const { cost } = plan.problem;
  let [floor] = costBounds(cost, expansion);
  for (const { instances, weights } of additions)
    floor += costBounds({ ...cost, ...instances, constant: 0, scales: weights }, expansion)[0];
  forEachRun(penalties, (template, first, end) => {
    // An exact square is of a whole number, or of one and a half, so it stays at 0 or above.
    if (templates.squared[template] && !isApproximate) return;
    floors[template] ??= Math.min(
      0,
      energyBounds(templates, template, templateBounds(templates, template, expansion))[0],
    );
    for (let row = first; floors[template] < 0 && row < end; row++) floor += rowWeights[row] * floors[template];
  });
  return floor;
}

/** The same for cores and lines. The word of an auxiliary variable must not pay at any assignment, so `optimum` is not enough for it. */
export function boundWordsAbove(layer: WordLayer, rows: Bounds, cores: Bounds, optimum: number, proof: number): void {
  const { penalized, permutations, objective } = layer;
  const floor = floorOf(layer);
  for (const { row } of permutations.flat(2)) if (row >= 0) rows.offer(row, Math.max(0, optimum - floor), proof);
  penalized.cores.forEach((variable, core) => {
    if (isDecision(penalized.plan.problem.model, variable)) cores.offer(core, Math.max(0, optimum - floor), proof);
    else cores.offer(core, objective.range[1] - floor, RANGE);
  });
}

export const range: Proof = {
  boundRows(layer, rows) {
    boundRowsAbove(layer, rows, Math.min(layer.range[1], layer.objective.range[1]), RANGE);
    return false;
  },
  boundWords: (layer, rows, cores) => boundWordsAbove(layer, rows, cores, layer.objective.range[1], RANGE),
};

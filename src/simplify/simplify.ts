import type { Warn } from '../diagnostics/diagnostic.js';
import type { Hamiltonian, Legend } from '../document/hamiltonian.js';
import { tooManyTerms } from '../language/budget.js';
import { placed } from '../language/fault.js';
import { changeBasis } from '../polynomial/basis.js';
import { countTerms } from '../polynomial/terms.js';
import type { Settings } from '../settings.js';
import type { Weighed } from '../weigh/weighed.js';
import { legendOf } from './legend.js';
import { nativeRows } from './native-rows.js';
import { partsOf, scaledParts, sumOfParts } from './parts.js';
import { reducedSum } from './reduced.js';
import { afterRounding, report } from './report.js';
import { roundingError } from './rounding.js';
import { scaled } from './scale.js';
import { warnOfWideRange } from './wide-range.js';

/** Adds the weighted penalties to the cost, brings the sum to the order and basis asked for, and checks that doubles can hold it. */
export function simplify(weighed: Weighed, settings: Settings, warn: Warn): Hamiltonian {
  const { penalized } = weighed;
  const { plan, register, keptCores } = penalized;
  const { model, cost } = plan.problem;
  const reduced = reducedSum(weighed, settings);
  const { assembly } = reduced;
  const apart = settings.parts ? partsOf(weighed, settings) : undefined;
  // Parts share no ancilla, so with any ancilla the Hamiltonian is their sum.
  const isSummed = apart !== undefined && [reduced.polynomial, ...apart.parts].some(({ size }) => size > register.size);
  const polynomial = isSummed ? sumOfParts(apart.parts) : changeBasis(reduced.polynomial, settings.basis);
  const terms = countTerms(polynomial.terms);
  if (terms > settings.maxTerms) {
    throw placed(tooManyTerms(`at order ${settings.maxOrder}, the Hamiltonian`, terms, settings.maxTerms), undefined);
  }
  // Ancillas halve coefficients, and a change of basis quarters them.
  const halvings = Number(polynomial.size > register.size) + (polynomial === reduced.polynomial ? 0 : 2);
  const error = roundingError(cost, { ...assembly.extent, grain: assembly.extent.grain / 2 ** halvings }, polynomial);
  const native = nativeRows(penalized, polynomial.size, settings);
  const ancillas = [...(isSummed ? apart.ancillas : [...assembly.ancillas, reduced.ancillas]), native.ancillas];
  const fitted = scaled(polynomial, settings);
  const constraints = report(weighed, error, warn);
  const heaviest = constraints.reduce((most, { weight }) => Math.max(most, weight), 0);
  warnOfWideRange(weighed, heaviest, settings, warn);
  const { witness } = weighed;
  let legend: Legend | undefined;
  return {
    ...(fitted?.polynomial ?? polynomial),
    size: native.size,
    name: model.name,
    sense: model.sense,
    constraints: fitted?.spread ? afterRounding(constraints, weighed, fitted, error, warn) : constraints,
    ...(native.rows.length > 0 && { rows: native.rows }),
    ...(fitted && { scale: fitted.scale, rounding: fitted.rounding }),
    ...(apart && { parts: fitted ? scaledParts(apart.parts, polynomial, fitted) : apart.parts }),
    driver: plan.driver(register, keptCores, native.size),
    witnessEnergy: fitted && witness !== undefined ? (witness + fitted.rounding) / fitted.scale : witness,
    legend() {
      legend ??= legendOf(
        penalized,
        ancillas.flatMap((each) => [...each]),
      );
      return legend;
    },
  };
}

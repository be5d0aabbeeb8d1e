// The sum of the cost and the weighted penalties, brought to the order that was asked for.
import { type Assembly, assemble } from '../assemble/assembler.js';
import { Estimate } from '../assemble/estimate.js';
import { Factors } from '../assemble/factors.js';
import { costBounds } from '../ir/bounds.js';
import { instanceCounts } from '../ir/instances.js';
import { type Reduced, reduceOrder } from '../polynomial/reduce.js';
import type { Settings } from '../settings.js';
import { weightAbove } from '../weigh/margin.js';
import { floorOf } from '../weigh/proofs/range.js';
import { summandsOf, type Weighed } from '../weigh/weighed.js';

/** Up to this many terms in squares with products, those are also multiplied out, which can take fewer ancillas. */
const MOST_COMPARED = 200_000;

/** cost + Σ weight × penalty, at any order. */
export function assembled({ penalized, rows, cores, inner, additions }: Weighed, { maxOrder }: Settings): Assembly {
  const summands = summandsOf(penalized, { cost: !inner, rows: inner?.otherRows ?? rows.used, cores: cores.used });
  return assemble(
    penalized.register,
    { ...summands, sums: [...summands.sums, ...additions] },
    maxOrder,
    inner?.assembly,
  );
}

/** The same with the products inside squared penalties lifted. A wrong ancilla costs more than the cost's largest coefficient on top of its range. */
function lifted({ penalized, rows, cores, additions, scale }: Weighed): Assembly {
  const floor = floorOf({ penalized, rowWeights: rows.used, additions });
  const tieWeight = weightAbove(costBounds(penalized.plan.problem.cost)[1] - floor + scale[1], scale);
  const summands = summandsOf(penalized, { cost: true, additions, rows: rows.used, cores: cores.used });
  return assemble(penalized.register, { ...summands, tieWeight }, 2);
}

/** How many terms the squared penalties with products inside come to. */
function termsOfProductSquares({ penalized: { penalties, register }, additions }: Weighed): number {
  const estimate = new Estimate(register.coding, Infinity);
  for (const instances of [penalties, ...additions.flatMap((sum) => (sum.penalty ? sum.instances : []))]) {
    const [{ templates }, counts] = [instances, instanceCounts(instances)];
    const factors = new Factors(templates, register.coding);
    for (let template = 0; template < templates.count; template++)
      if (templates.squared[template] && counts[template] > 0)
        estimate.addTemplate(factors, template, counts[template]);
  }
  return estimate.others;
}

export interface ReducedSum extends Reduced {
  readonly assembly: Assembly;
}

/** At order 2, lifting gives lighter ancillas, so it is taken unless it gives more of them. */
export function reducedSum(weighed: Weighed, settings: Settings): ReducedSum {
  const { maxOrder } = settings;
  const reduced = (assembly: Assembly): ReducedSum => ({
    assembly,
    ...reduceOrder(assembly.polynomial, maxOrder, assembly.lifted),
  });
  const terms = maxOrder === 2 ? termsOfProductSquares(weighed) : 0;
  const light = terms > 0 ? reduced(lifted(weighed)) : undefined;
  if (light && terms > MOST_COMPARED) return light;
  const plain = reduced(assembled(weighed, settings));
  return light && light.polynomial.size <= plain.polynomial.size ? light : plain;
}

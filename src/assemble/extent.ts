import type { Core } from '../encodings/encoding.js';
import type { EnergyTemplates } from '../ir/problem.js';
import { type Extent, extentOfProducts, grainOf } from '../polynomial/precision.js';
import type { Basis } from '../polynomial/terms.js';
import type { Factors } from './factors.js';

/** Of a template's energy over qubits, before any of its terms merge. */
export function templateExtent(factors: Factors, template: number): Extent {
  const templates = factors.templates as EnergyTemplates;
  const { termStarts, factorStarts, coefficients } = templates;
  const constant = templates.constants[template];
  let mass = Math.abs(constant);
  let grain = 1;
  for (let term = termStarts[template]; term < termStarts[template + 1]; term++) {
    let size = Math.abs(coefficients[term]);
    let own = 1;
    for (let at = factorStarts[term]; at < factorStarts[term + 1]; at++) {
      const expansion = factors.of(template, at);
      // A long product of bits stays one term or takes ancillas, so its later factors add little.
      if (at - factorStarts[term] < 8 || expansion.count > 1)
        [size, own] = [size * expansion.mass, own * expansion.grain];
    }
    mass += size;
    grain = Math.min(grain, own === 0 ? 0 : grainOf(own * coefficients[term], grain));
  }
  const scale = templates.scale[template];
  if (!templates.squared[template]) return { mass: Math.abs(scale) * mass, grain: grainOf(scale) * grain };
  return { mass: Math.abs(scale) * mass * mass, grain: grainOf(scale) * grain * grainOf(2 * constant, grain) };
}

export function coreExtent({ products, squared }: Core, basis: Basis): Extent {
  const [plain, base] = [products, squared].map((sum) => extentOfProducts(sum, basis));
  return { mass: plain.mass + base.mass ** 2, grain: Math.min(plain.grain, base.grain ** 2) };
}

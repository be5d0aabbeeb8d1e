import type { TemplateWriter } from '../ir/templates.js';
import { toDouble } from '../language/number.js';
import type { Poly } from './algebra/poly.js';
import type { Workspace } from './workspace.js';

/** The terms by their variables, where each has one and they are not yet in that order. Longer terms keep their order, which shows where they exclude each other. */
function termOrder({ variableOf }: Workspace['atoms'], { monomials }: Poly): number[] | undefined {
  let rises = true;
  for (let t = 0; t < monomials.length; t++) {
    if (monomials[t].length > 1) return undefined;
    rises &&= t === 0 || variableOf[monomials[t - 1][0]] <= variableOf[monomials[t][0]];
  }
  if (rises) return undefined;
  return monomials.map((_, t) => t).sort((s, t) => variableOf[monomials[s][0]] - variableOf[monomials[t][0]] || s - t);
}

/** Writes the arguments and the terms of a polynomial, and gives the variables that the arguments stand for. */
export function writePoly<Name extends string>(space: Workspace, writer: TemplateWriter<Name>, poly: Poly): number[] {
  const { atoms, argumentOf } = space;
  const variables = atoms.support([poly]);
  const kindOf = space.kinds.byVariable.values;
  const places = argumentOf.reserve(atoms.sizes.length);
  for (let argument = 0; argument < variables.length; argument++) {
    places[variables[argument]] = argument;
    writer.addArgument(kindOf[variables[argument]]);
  }
  const order = termOrder(atoms, poly);
  for (let t = 0; t < poly.monomials.length; t++) {
    const term = order ? order[t] : t;
    const monomial = poly.monomials[term];
    for (let k = 0; k < monomial.length; k++)
      writer.addFactor(places[atoms.variableOf[monomial[k]]], atoms.shapeOf[monomial[k]]);
    writer.addTerm(toDouble(poly.coefficients[term]));
  }
  return variables;
}

import { select } from '../../language/access.js';
import type { NodeOf } from '../../language/ast.js';
import { Fault } from '../../language/fault.js';
import type { Family } from '../../language/model.js';
import type { Value } from '../../language/value.js';
import { Poly } from '../algebra/poly.js';
import { isList, isPlain, isScalar, unfiltered } from '../functions/kinds.js';
import { apply } from '../functions/tabulate.js';
import { type Leaf, Named, type Symbolic, type Thunk, type Workspace } from '../workspace.js';
import { arrangeFrom, placeOfKey } from './family.js';
import type { Compile } from './loops.js';

function pickFrom(list: Symbolic, places: readonly Symbolic[]): Symbolic {
  const row = typeof places[0] === 'number' && isList(list) ? list[places[0]] : undefined;
  if (places.length === 1 && row !== undefined) return row;
  const cell =
    places.length === 2 && row !== undefined && isList(row) && typeof places[1] === 'number'
      ? row[places[1]]
      : undefined;
  if (cell !== undefined) return cell;
  if (isScalar(list) || list instanceof Named) {
    const help = 'for the rows of a table with named fields, load it under `data` as `name: { file: PATH }`';
    throw new Fault(
      'wrong-type',
      'only a list or a map can be indexed',
      typeof places[0] === 'string' ? help : undefined,
    );
  }
  return select<Leaf>(unfiltered(list), places as Value[]);
}

function lookUp(space: Workspace, node: NodeOf<'index'>, list: Symbolic, places: Symbolic[]): Symbolic {
  space.at = node;
  // A tuple as one index stands for its parts.
  const flat = places.length === 1 && isList(places[0]) && !isPlain(places[0]) ? places[0] : places;
  const pick = (values: readonly Symbolic[]): Symbolic => pickFrom(list, values);
  return flat.some((place) => place instanceof Poly || place instanceof Named) ? apply(space, flat, pick) : pick(flat);
}

/** Part of a family does not need all its members. */
function compileMember(space: Workspace, node: NodeOf<'index'>, family: Family, compile: Compile): Thunk {
  const whole = compile(node.target);
  const indices = node.indices.map(compile);
  const { shape, first, keyed } = family;
  return () => {
    const places = indices.map((index) => index());
    let place = keyed ? placeOfKey(family, places) : 0;
    for (let axis = 0; !keyed && place >= 0 && axis < places.length; axis++) {
      const index = places[axis];
      place =
        typeof index === 'number' && index >>> 0 === index && index < shape[axis] ? place * shape[axis] + index : -1;
    }
    if (place < 0) return lookUp(space, node, whole(), places);
    return keyed ? space.valueOfVariable(first + place) : arrangeFrom(space, family, places.length, place);
  };
}

export function compileIndex(space: Workspace, node: NodeOf<'index'>, compile: Compile): Thunk {
  if (node.target.kind === 'variable')
    return compileMember(space, node, space.model.families[node.target.family], compile);
  const target = compile(node.target);
  const indices = node.indices.map(compile);
  const [first, second] = indices;
  const itemOf = (list: Symbolic | undefined, index: Symbolic): Symbolic | undefined =>
    typeof index === 'number' && Array.isArray(list) ? list[index] : undefined;
  if (indices.length > 2) {
    return () => {
      const list = target();
      return lookUp(
        space,
        node,
        list,
        indices.map((index) => index()),
      );
    };
  }
  return () => {
    const list = target();
    const i = first();
    if (!second) return itemOf(list, i) ?? lookUp(space, node, list, [i]);
    const j = second();
    return itemOf(itemOf(list, i), j) ?? lookUp(space, node, list, [i, j]);
  };
}

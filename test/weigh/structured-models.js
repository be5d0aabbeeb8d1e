// Small models with the structure that the proofs look for. Each gives a spec, the domains of its decision variables, and
// the cost of their values as a plain function, which is null where they are infeasible.
import { range } from '../compile/support.js';
import { sum, times } from './support.js';

const BIT = [0, 1];
const bits = (n) => ({ x: { shape: [n], domain: 'binary' } });
const dot = (numbers, values) => sum(numbers.map((number, k) => number * values[k]));
const linear = (numbers) => numbers.map((number, k) => `${number} * x[${k}]`).join(' + ');
const HOLDS = { '<=': (a, b) => a <= b, '>=': (a, b) => a >= b, '==': (a, b) => a === b, '!=': (a, b) => a !== b };

/** Draws costs: positive, negative, of both signs, or close together and far from 0. */
function prices({ between, pick }) {
  const [low, high] = pick([
    [1, 40],
    [-40, -1],
    [-30, 30],
    [90, 110],
    [-110, -90],
  ]);
  return () => between(low, high);
}

/** A linear cost over n variables `x`, with a few products. */
function quadratic(dice, n, products = dice.pick([0, 0, 2, 4])) {
  const own = times(n, prices(dice));
  // One large cost makes the range so wide that other proofs win.
  own[n - 1] *= dice.pick([1, 1, 300]);
  const pairs = times(products, () => [dice.between(-30, 30), dice.between(0, n - 1), dice.between(0, n - 1)]);
  return {
    text: [linear(own), ...pairs.map(([c, a, b]) => `${c} * x[${a}] * x[${b}]`)].join(' + '),
    value: (x) => dot(own, x) + sum(pairs.map(([c, a, b]) => c * x[a] * x[b])),
  };
}

const row = (numbers, sense, side) => ({
  text: `${linear(numbers)} ${sense} ${side}`,
  holds: (x) => HOLDS[sense](dot(numbers, x), side),
});

function model(variables, domains, cost, rows, more = {}) {
  const constraints = Object.fromEntries(rows.map(({ text }, k) => [`c${k}`, text]));
  return {
    spec: { variables, minimize: cost.text, constraints, ...more },
    domains,
    cost: (...x) => (rows.every(({ holds }) => holds(x)) ? cost.value(x) : null),
  };
}

/** Rows over bits or small integers, which a hidden assignment meets. */
function rowsModel(dice, senses, coefficients, top = 1) {
  const { between, pick } = dice;
  const n = top > 1 ? 3 : between(4, 6);
  const hidden = times(n, () => between(0, top));
  const rows = times(between(1, 3), () => {
    const numbers = times(n, () => pick(coefficients));
    return row(numbers, pick(senses), dot(numbers, hidden));
  });
  const variables = { x: { shape: [n], domain: `0..${top}` } };
  return model(
    variables,
    times(n, () => range(0, top)),
    quadratic(dice, n),
    rows,
  );
}

function clauses(dice) {
  const n = dice.between(5, 7);
  const rows = times(dice.between(2, 5), () => {
    const members = range(0, n - 1).filter(() => dice.between(0, 1) === 1);
    const literals = (members.length > 1 ? members : [0, 1]).map((k) => [k, dice.pick([1, 1, 1, 0])]);
    return {
      text: literals.map(([k, value]) => `${value ? '' : 'not '}x[${k}]`).join(' or '),
      holds: (x) => literals.some(([k, value]) => x[k] === value),
    };
  });
  return model(
    bits(n),
    times(n, () => BIT),
    quadratic(dice, n),
    rows,
  );
}

/** A cost for each value of each variable, and a table for each of some pairs. */
function tableCost(dice, n, size, pairs) {
  const price = prices(dice);
  const own = times(n, () => times(size, dice.pick([() => 0, prices(dice)])));
  const toll = times(size, () => times(size, price));
  return {
    params: { own, toll },
    text: [...own.map((_, k) => `own[${k}, x[${k}]]`), ...pairs.map(([a, b]) => `toll[x[${a}], x[${b}]]`)].join(' + '),
    value: (x) => sum(own.map((costs, k) => costs[x[k]])) + sum(pairs.map(([a, b]) => toll[x[a]][x[b]])),
  };
}

function permutation(dice) {
  const { between, pick } = dice;
  const n = pick([3, 3, 3, 3, 3, 3, 3, 4]);
  const cost = tableCost(
    dice,
    n,
    n,
    times(pick([0, 1, n, n]), (k) => [k, (k + 1) % n]),
  );
  const distinct = { text: 'all_different(x)', holds: (x) => new Set(x).size === n };
  const sides = [[], [row([1, -1], '<=', 0)], [row([1, 2], '!=', between(1, 4))], [row([2, 0, 1], '<=', 4)]];
  const variables = { x: { shape: [n], domain: `0..${n - 1}` } };
  const rows = [distinct, ...(n > 3 ? [] : pick(sides))];
  return {
    ...model(
      variables,
      times(n, () => range(0, n - 1)),
      cost,
      rows,
      { params: cost.params },
    ),
    encoding: 'one-hot',
  };
}

/** A permutation matrix spelt in bits, with two further bits that side rows tie to it. */
function matrix(dice) {
  const lines = range(0, 2).flatMap((k) => [(cell) => Math.floor(cell / 3) === k, (cell) => cell % 3 === k]);
  const rows = lines.map((has) =>
    row(
      times(9, (cell) => Number(has(cell))),
      '==',
      1,
    ),
  );
  const side = () =>
    row(
      times(11, (k) => dice.pick(k < 9 ? [0, 0, 0, 1] : [1, -1])),
      dice.pick(['<=', '>=']),
      1,
    );
  const cost = quadratic(dice, 11, dice.pick([0, 6, 20]));
  return model(
    bits(11),
    times(11, () => BIT),
    cost,
    [...rows, ...times(dice.between(0, 2), side)],
  );
}

/** Items that choose among three places, which have capacities, or counts to meet. */
function tables(dice) {
  const { between, pick } = dice;
  const cost = tableCost(
    dice,
    3,
    3,
    pick([
      [],
      [[0, 1]],
      [
        [0, 1],
        [1, 2],
      ],
    ]),
  );
  const rows = times(between(0, 2), (place) => {
    const [sense, uses] = pick([
      ['<=', times(3, () => between(1, 4))],
      ['==', [1, 1, 1]],
    ]);
    const side = sense === '==' ? 1 : between(3, 5);
    return {
      text: `${uses.map((use, k) => `${use} * (x[${k}] == ${place})`).join(' + ')} ${sense} ${side}`,
      holds: (x) =>
        HOLDS[sense](
          dot(
            uses,
            x.map((value) => Number(value === place)),
          ),
          side,
        ),
    };
  });
  const apart = { text: 'x[0] != x[2]', holds: (x) => x[0] !== x[2] };
  const [variables, domains] = [{ x: { shape: [3], domain: '0..2' } }, times(3, () => range(0, 2))];
  return model(variables, domains, cost, [...rows, ...pick([[], [apart]])], { params: cost.params });
}

/** A `max` or an `abs` that takes an auxiliary variable of the compiler's, in the cost or in a row. */
function extremes(dice) {
  const { between, pick } = dice;
  const n = 7;
  const [a, b] = times(2, () => times(n, () => pick([0, 1, 1, 1, -1])));
  const inner = pick([
    { text: `max(${linear(a)}, ${linear(b)})`, value: (x) => Math.max(dot(a, x), dot(b, x)) },
    { text: `abs(${linear(a)} - 2)`, value: (x) => Math.abs(dot(a, x) - 2) },
    { text: `(${linear(a)} >= 2)`, value: (x) => Number(dot(a, x) >= 2) },
  ]);
  const [rest, factor] = [quadratic(dice, n, 0), between(-60, 90)];
  const cost = {
    text: `${rest.text} + ${factor} * ${inner.text}`,
    value: (x) => rest.value(x) + factor * inner.value(x),
  };
  const limit = { text: `${inner.text} + x[0] <= 1`, holds: (x) => inner.value(x) + x[0] <= 1 };
  return model(
    bits(n),
    times(n, () => BIT),
    cost,
    pick([
      [],
      [limit],
      [
        row(
          times(n, () => 1),
          '==',
          3,
        ),
      ],
    ]),
  );
}

/** An auxiliary variable of the spec's own, which lies above two sums, or equals one. */
function declared(dice) {
  const { between, pick } = dice;
  const [a, b] = times(2, () => times(4, () => between(0, 1)));
  const [rest, factor, sense] = [quadratic(dice, 4), between(-40, 60), pick(['<=', '<=', '=='])];
  const count = row([1, 1, 1, 1], pick(['>=', '==']), between(1, 3));
  const allowed = (x) => range(0, 3).filter((top) => HOLDS[sense](dot(a, x), top) && dot(b, x) <= top);
  return {
    spec: {
      variables: { ...bits(4), top: { domain: '0..3', role: 'helper' } },
      minimize: `${rest.text} + ${factor} * top`,
      constraints: { a: `${linear(a)} ${sense} top`, b: `${linear(b)} <= top`, c0: count.text },
    },
    domains: times(4, () => BIT),
    cost: (...x) =>
      count.holds(x) && allowed(x).length > 0
        ? rest.value(x) + Math.min(...allowed(x).map((top) => factor * top))
        : null,
  };
}

/** A count that a driver keeps, and rows beside it that take penalties. The driver reaches just the states with that count. */
function driven(dice) {
  const { between, pick } = dice;
  const count = row([1, 1, 1, 1], '==', between(1, 3));
  const sides = times(between(1, 2), () =>
    row(
      times(6, () => pick([0, 1, 1, 2, -1])),
      pick(['<=', '>=', '==']),
      2,
    ),
  );
  const found = model(
    bits(6),
    times(6, () => BIT),
    quadratic(dice, 6),
    [count, ...sides],
  );
  return { ...found, constraints: { c0: 'driver' }, isReached: count.holds };
}

/** A driver keeps a row on one value of each of two one-hot variables. Their cores stay penalties. */
function drivenWords(dice) {
  const cost = tableCost(dice, 2, 3, dice.pick([[], [[0, 1]]]));
  const count = { text: '(x[0] == 0) + (x[1] == 0) == 1', holds: (x) => (x[0] === 0) !== (x[1] === 0) };
  const [variables, domains] = [{ x: { shape: [2], domain: '0..2' } }, times(2, () => range(0, 2))];
  const found = model(variables, domains, cost, [count], { params: cost.params });
  return { ...found, encoding: 'one-hot', constraints: { c0: 'driver' }, isReached: count.holds };
}

export const MODELS = {
  packing: (dice) => rowsModel(dice, ['<='], [0, 1, 1, 2, 3]),
  covering: (dice) => rowsModel(dice, ['>='], [0, 1, 1, 2, 3]),
  equations: (dice) =>
    rowsModel(
      dice,
      ['==', '==', '<='],
      dice.pick([
        [0, 1, 1],
        [0, 1, 2, -1],
      ]),
    ),
  'mixed rows': (dice) => rowsModel(dice, ['<=', '>=', '=='], [0, 0, 1, -1, 2, -3]),
  integers: (dice) => rowsModel(dice, ['<=', '>=', '=='], [0, 1, 1, -1, 2], dice.between(2, 3)),
  clauses,
  permutations: permutation,
  'permutation matrices in bits': matrix,
  tables,
  "the compiler's auxiliary variables": extremes,
  "the spec's auxiliary variables": declared,
  drivers: driven,
  'drivers over one-hot words': drivenWords,
};

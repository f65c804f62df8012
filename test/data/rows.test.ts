import { describe, expect, test } from 'vitest';
import { restrictRows } from '../../src/data/rows';
import { column, range } from '../../src/numerics/arrays';
import { everyLevel } from '../../src/solvers/factors/bases';
import { ChangeOfBasis } from '../../src/solvers/factors/change-of-basis';
import { closeTo, makeRows, normal, prepareRows } from './tables';

const rows = makeRows(30, {
  late: (i) => Number(i > 25),
  a: normal,
  site: (i) => (i > 25 ? 'r' : 'pq'[i % 2]),
  w: (i) => 1 + (i % 3),
  y: normal,
});
const options = { weights: 'w', keep: ['site'] };
const whole = prepareRows(rows, options).design;
const part = restrictRows(whole, range(20));

test('some rows of a design equal the design of those rows', () => {
  const direct = prepareRows(rows.slice(0, 20), options).design;
  const numbers = (design) => [
    ...design.x.values,
    ...design.y,
    ...design.center,
    ...design.scale,
    design.responseScale,
  ];
  expect(numbers(part.design)).toEqual(closeTo(numbers(direct)));
  expect([part.design.blockStarts, part.design.kept]).toEqual([direct.blockStarts, direct.kept]);
  expect([[...part.columns], [...part.blocks]]).toEqual([
    [1, 2],
    [1, 2],
  ]);
});

test('a restored estimate predicts the same values', () => {
  const predictions = ({ x, responseCenter, responseScale }, { intercept, columns, values }) =>
    range(20).map(
      (i) =>
        responseCenter +
        responseScale *
          values.reduce((total, value, a) => total + value * x.values[columns[a] * x.rows + i], intercept),
    );
  const estimate = { intercept: 0.3, columns: Int32Array.of(1, 0), values: Float64Array.of(-2, 0.7) };
  expect(predictions(whole, part.restore(estimate))).toEqual(closeTo(predictions(part.design, estimate)));
});

describe('baselines', () => {
  const levels = makeRows(48, {
    late: (i) => Number(i >= 44),
    early: (i) => (i < 44 ? 'u' : 'vw'[i % 2]),
    site: (i) => 'pqrs'[i % 4],
    a: normal,
    y: normal,
  });
  const having = (sites) => range(44).filter((i) => sites.includes(levels[i].site));
  const restricted = (sites, design = {}) => restrictRows(prepareRows(levels, design).design, having(sites)).design;
  const direct = (sites, design = {}) =>
    prepareRows(
      having(sites).map((i) => levels[i]),
      design,
    ).design;

  /** The columns that carry a prior on each level, up to their order and sign. */
  function levelColumns(design) {
    const { x } = new ChangeOfBasis(design, everyLevel(design)).design;
    const signed = (values) => Array.from(values, (value) => (value * Math.sign(values[0])).toFixed(6)).join();
    return range(x.columns)
      .map((j) => signed(column(x, j)))
      .sort();
  }

  test.each(['pqrs', 'prs', 'pr', 'qrs', 'qs', 'q'])(
    'the levels %s have the priors of a file of their own',
    (sites) => {
      expect(levelColumns(restricted(sites))).toEqual(levelColumns(direct(sites)));
    },
  );

  test.each(['prs', 'qrs', 'qs'])('a kept factor with the levels %s is coded as in a file of their own', (sites) => {
    const [some, own] = [restricted, direct].map((make) => make(sites, { keep: ['site'] }));
    expect([some.baselines, some.blockStarts]).toEqual([own.baselines, own.blockStarts]);
    expect([...some.x.values]).toEqual(closeTo(own.x.values));
  });

  test("a product's baseline follows its columns", () => {
    const design = { interactions: ['site', 'a'] };
    expect(restricted('pqrs', design).baselines).toEqual(direct('pqrs', design).baselines);
    expect(restricted('pqrs', design).baselines.get(2)).toEqual([[4, 5, 6]]);
  });
});

// The draws for the gaps, against the distributions that they should have.
import { determinant, Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { columnsOf, contrasts } from '../../src/data/impute/term-matrix';
import { drawTerms } from '../../src/data/impute/term-selection';
import { matrix, range, vector, vectorOf } from '../../src/numerics/arrays';
import { scoped } from '../../src/numerics/heap';
import { Random } from '../../src/numerics/random';
import { makeRows, normal, prepareRows, rawColumn } from './tables';

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const mean = (values) => total(values) / values.length;
const columnsNamed = (prefix, count, make = normal) => Object.fromEntries(range(count).map((j) => [prefix + j, make]));
const withGaps = (rows, isLost) => rows.map((row, i) => (isLost(row, i) ? { ...row, a: '' } : row));

/** What `read` finds in each of several completed designs. */
function completions(rows, count, read, design = {}, request = {}) {
  return scoped(() => {
    const { imputations } = prepareRows(rows, { missing: 'multiple', ...design }, request);
    return range(count).map((index) => scoped(() => read(imputations.design(index), imputations.origins)));
  });
}

const gaussian = { draw: (eta, random) => eta + random.normal(), logDensity: (y, eta) => -((y - eta) ** 2) / 2 };
const binomial = {
  draw: (eta, random) => Number(random.uniform() < 1 / (1 + Math.exp(-eta))),
  logDensity: (y, eta) => y * eta - Math.log1p(Math.exp(eta)),
};
const poisson = {
  draw: (eta, random) => random.poisson(Math.exp(eta)),
  logDensity: (y, eta) => y * eta - Math.exp(eta),
};
const rest = (row, count) => total(range(count).map((j) => row[`x${j}`]));

// a is normal around x0 / 2, and lacks two values in five. Quadrature gives its distribution under the true parameters.
test.each([
  ['forty effects', 'gaussian', gaussian, 800, 60, (a, row) => a + rest(row, 40), {}],
  ['twenty effects among more columns than rows', 'gaussian', gaussian, 400, 500, (a, row) => a + rest(row, 20), {}],
  ['classes', 'binomial', binomial, 2000, 20, (a, row) => 2 * a + 0.7 * rest(row, 20), {}],
  ['counts', 'poisson', poisson, 800, 20, (a, row) => 1 + 0.6 * a + 0.2 * rest(row, 20), {}],
  ['a product', 'gaussian', gaussian, 3000, 3, (a, row) => 2 * a * row.x1, { interactions: true }],
  ['a square', 'gaussian', gaussian, 3000, 3, (a) => a + a * a, { squares: true }],
])('draws follow the true conditional distribution with %s', (_, family, law, count, columns, predictor, design) => {
  const rows = makeRows(count, { a: () => 0, ...columnsNamed('x', columns) });
  const random = new Random(1, 'response');
  for (const row of rows) {
    row.a = row.x0 / 2 + random.normal();
    row.y = law.draw(predictor(row.a, row), random);
  }
  const isLost = (_, i) => i % 5 < 2;
  const drawn = completions(withGaps(rows, isLost), 4, (completed) => rawColumn(completed, 0), design, { family });
  const grid = range(281).map((k) => k / 20 - 7);
  const [losses, expectedLosses] = [[], []];
  rows.forEach((row, i) => {
    if (!isLost(row, i)) return;
    const logDensity = (a) => law.logDensity(row.y, predictor(a, row)) - (a - row.x0 / 2) ** 2 / 2;
    const top = Math.max(...grid.map(logDensity));
    const masses = grid.map((a) => Math.exp(logDensity(a) - top));
    expectedLosses.push(total(grid.map((a, k) => masses[k] * (top - logDensity(a)))) / total(masses));
    losses.push(...drawn.map((values) => top - logDensity(values[i])));
  });
  // For a normal law the loss is half the squared standardised error. Estimating the parameters adds a little.
  expect(mean(losses) / mean(expectedLosses)).toBeGreaterThan(0.85);
  expect(mean(losses) / mean(expectedLosses)).toBeLessThan(1.25);
});

/** n times the squared correlation, which is a chi-square where the two are unrelated. */
function chiSquare(a, b) {
  const [u, v] = [a, b].map((values) => values.map((value) => value - mean(values)));
  const product = (first, second) => total(first.map((value, i) => value * second[i]));
  return (a.length * product(u, v) ** 2) / (product(u, u) * product(v, v));
}

test.each([
  ['gaussian', (row, random) => row.x0 + random.normal()],
  ['poisson', (row, random) => random.poisson(20 * random.gamma(4))],
])('a null column takes up none of the noise of a %s response', (family, make) => {
  const excess = range(40).map((seed) => {
    const rows = makeRows(100, { a: normal, ...columnsNamed('x', 15), y: (i, row, random) => make(row, random) }, seed);
    const noise = rows.map(({ y, x0 }) => (family === 'gaussian' ? y - x0 : y));
    const gapped = withGaps(rows, (_, i) => i % 2 === 0);
    return mean(completions(gapped, 3, (design) => chiSquare(rawColumn(design, 0), noise), {}, { family, seed }));
  });
  // A regression of the column on the response would give about 3.
  expect(mean(excess)).toBeLessThan(1.6);
});

test('a wild response neither drags its own gap nor blurs the others', () => {
  const y = (i, row, random) => (i === 0 ? 1e5 : 3 * row.a + random.normal());
  const rows = makeRows(200, { a: normal, b: normal, y });
  const isLost = (_, i) => i % 4 === 0;
  for (const a of completions(withGaps(rows, isLost), 3, (design) => rawColumn(design, 0), {}, { family: 'laplace' })) {
    expect(Math.abs(a[0])).toBeLessThan(4);
    const errors = rows.flatMap((row, i) => (i > 0 && isLost(row, i) ? (a[i] - row.a) ** 2 : []));
    // Twice the conditional variance of 0.1, against 2 for draws that ignore the response.
    expect(mean(errors)).toBeLessThan(0.4);
  }
});

test.each([0, 40])(
  'a part and its total that lack the same rows keep their spread and sum, among %i more',
  (others) => {
    const rows = makeRows(300, {
      a: normal,
      b: (i, row, random) => 20 * random.normal(),
      sum: (_, { a, b }) => a + b,
      y: (i, row, random) => 2 * row.a + random.normal(),
      ...columnsNamed('x', others),
    }).map((row, i) => (i % 3 ? row : { ...row, a: '', sum: '' }));
    const inGaps = (design) => range(3).map((j) => rawColumn(design, j).filter((_, i) => i % 3 === 0));
    const y = rows.filter((_, i) => i % 3 === 0).map((row) => row.y);
    for (const [a, b, sum] of completions(rows, 3, inGaps)) {
      expect(Math.abs(mean(a.map((value) => value * value)) - 1)).toBeLessThan(0.4);
      // The true squared correlation is 0.8.
      expect(chiSquare(a, y) / a.length).toBeGreaterThan(0.65);
      expect(Math.max(...sum.map((value, i) => Math.abs(value - a[i] - b[i])))).toBeLessThan(0.3);
    }
  },
);

test('a level whose rows all have the gap is given values of the usual size', () => {
  const rows = makeRows(200, {
    a: (i, row, random) => (i % 4) / 2 + random.normal(),
    site: (i) => 'pqrs'[i % 4],
    y: normal,
  });
  const gapped = withGaps(rows, ({ site }) => site === 'q');
  for (const a of completions(gapped, 5, (design) => rawColumn(design, 0)))
    expect(Math.max(...a.map(Math.abs))).toBeLessThan(6);
});

test('the contrasts of two levels have the product that their shares give, in any order', () => {
  const levels = [0, 1, 1, 1, 2, 2, 3, -1, 3, 3, 3];
  for (const order of [
    [0, 1, 2, 3],
    [2, 0, 3, 1],
  ]) {
    const codes = contrasts(
      Int32Array.from(levels, (level) => order[level] ?? -1),
      4,
      vector(levels.length, 1),
    );
    for (const [a, b] of range(16).map((k) => [k >> 2, k & 3])) {
      const share = levels.filter((level) => level === a).length / 10;
      const product = total(codes[order[a]].map((value, k) => value * codes[order[b]][k]));
      expect(product).toBeCloseTo(Number(a === b) / share - 1, 10);
    }
  }
});

test('a level is imputed as often whichever level sorts first', () => {
  const level = (i) => (i % 12 === 1 ? 0 : 1 + (i % 3));
  const rows = makeRows(60, {
    a: level,
    b: (i, row, random) => Number(row.a === 2) + random.normal(),
    y: (i, row, random) => 1.5 * Number(row.a === 1) + random.normal(),
  });
  const count = 150;
  const [first, second] = ['pqrs', 'sqpr'].map((names) => {
    const named = withGaps(
      rows.map((row) => ({ ...row, a: names[row.a] })),
      (_, i) => i % 5 === 0,
    );
    const drawn = completions(named, count, (design) => {
      const indicators = range(3).map((j) => rawColumn(design, j));
      return range(12).map((g) => names.indexOf('pqrs'[1 + indicators.findIndex((values) => values[5 * g] > 0.5)]));
    });
    return range(48).map((cell) => drawn.filter((levels) => levels[cell >> 2] === (cell & 3)).length);
  });
  // Pearson's statistic for 12 tables of 2 by 4, against the 99.9th percentile of a chi-square on 36.
  expect(total(first.map((times, cell) => (times - second[cell]) ** 2 / (times + second[cell] || 1)))).toBeLessThan(68);
});

test('the cases of a weighted row are imputed one by one', () => {
  const rows = [
    { a: 'p', y: 0, w: 300 },
    { a: 'q', y: 0, w: 100 },
    { a: 'p', y: 1, w: 100 },
    { a: 'p', y: 1, w: 0 },
    { a: 'q', y: 1, w: 400 },
    { a: '', y: 0, w: 400 },
    { a: '', y: 1, w: 200 },
  ];
  const shares = (design, origins) => {
    const a = rawColumn(design, 0);
    expect(design.observations).toBeCloseTo(1500, 8);
    return [4, 5].map((row) => mean(a.filter((_, i) => origins[i] === row)));
  };
  for (const [ofZeros, ofOnes] of completions(rows, 3, shares, { weights: 'w' })) {
    // Three standard deviations of a binomial share whose probability is itself estimated.
    expect(Math.abs(ofZeros - 0.25)).toBeLessThan(0.1);
    expect(Math.abs(ofOnes - 0.8)).toBeLessThan(0.1);
  }
});

test('two columns that agree wherever both are known leave no constant product', () => {
  const rows = makeRows(60, { a: (i) => i % 2, b: (i) => i % 2, y: normal });
  const scales = completions(
    withGaps(rows, (_, i) => i < 2),
    5,
    ({ scale }) => Math.min(...scale),
    { interactions: true },
  );
  expect(Math.min(...scales)).toBeGreaterThan(0);
});

test.each([true, false])('terms are drawn with the probabilities that enumeration gives, scale %s', (hasScale) => {
  const random = new Random(3);
  const z = new Matrix(
    range(15).map(() => {
      const [a, b, c, d] = range(4).map(() => random.normal());
      return [1, a, a + b / 2, c, d, 0.6 * a + 0.4 * c + random.normal()];
    }),
  );
  const terms = [
    { start: 0, width: 1, kept: true },
    { start: 1, width: 1, kept: false },
    { start: 2, width: 1, kept: false },
    { start: 3, width: 2, kept: false },
  ];
  const [y, slab] = [z.getColumnVector(5), 0.5];
  const weights = range(8).map((bits) => {
    const open = terms.slice(1).filter((_, t) => bits & (1 << t));
    const x = z.subMatrixColumn([0, ...open.flatMap(({ start, width }) => range(width).map((k) => start + k))]);
    // The marginal covariance of y, with an intercept of variance 10⁶.
    const prior = Matrix.diag(range(x.columns).map((j) => (j ? slab : 1e6)));
    const covariance = x.mmul(prior).mmul(x.transpose()).add(Matrix.eye(15));
    const squares = y.dot(solve(covariance, y));
    const sizePrior = range(open.length).reduce((odds, k) => (odds * (1 + k)) / (Math.sqrt(3) + 2 - k), 1);
    return (sizePrior * (hasScale ? squares ** -7 : Math.exp(-squares / 2))) / Math.sqrt(determinant(covariance));
  });
  const problem = {
    precision: ({ kept }) => (kept ? 1e-6 : 1 / slab),
    candidates: 3,
    observations: 15,
    hasScale,
  };
  const counts = new Array(8).fill(0);
  let model = terms.slice(0, 1);
  for (let draw = 0; draw < 4000; draw++) {
    const state = { terms: [...new Set([...model, ...terms])], present: model.length };
    const order = [...columnsOf(state.terms), 5];
    const ordered = z.subMatrixColumn(order);
    model = scoped(() => {
      const gram = matrix(6, 6, vectorOf(ordered.transpose().mmul(ordered).to1DArray()));
      return drawTerms({ ...problem, ...state, gram }, random);
    });
    counts[total(range(3).map((t) => Number(model.includes(terms[t + 1])) << t))]++;
  }
  weights.forEach((weight, bits) =>
    expect(Math.abs(counts[bits] / 4000 - weight / total(weights))).toBeLessThan(0.025),
  );
});

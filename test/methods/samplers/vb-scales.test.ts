// Responses whose standard deviation says little about the noise: those with wild values, and those with little noise.
import normalQuantile from '@stdlib/stats-base-dists-normal-quantile';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { HUBER_CORNER } from '../../../src/methods/vb/model';
import { range } from '../../../src/numerics/arrays';
import { average, weightedQuantile } from '../../../src/numerics/quantiles';
import { analysisOf, byName, codesOf, records } from '../../analysis/tables';

/** Rows of independent columns x1, x2, …. `respond` gives y and any further columns. */
function table(count, columns, respond, seed = 1) {
  const make = (random, i) => {
    const x = range(columns).map(() => random.normal());
    return { ...Object.fromEntries(x.map((value, j) => [`x${j + 1}`, value])), ...respond(x, random.normal(), i) };
  };
  return records(count, make, seed);
}
const linear = (x, noise) => ({ y: 10 + 2 * x[0] + x[1] + noise });
const spoil = (rows, wild) => rows.map((row, i) => ({ ...row, y: wild(i) ?? row.y }));
const fit = (rows, request = {}) => analysisOf(rows, { family: 'laplace', method: 'vb', ...request }).result();
const chosen = ({ variables }) => [
  ...new Set(variables.filter(({ selected }) => selected).map(({ column }) => column)),
];
const noiseOf = (rows, request) => {
  const { uncertainty, responseScale } = analysisOf(rows, { method: 'vb', ...request }).predictor();
  return (responseScale * uncertainty.sigmas.reduce((total, sigma) => total + sigma)) / uncertainty.sigmas.length;
};
const setAside = ({ diagnostics }) =>
  diagnostics.details[0].rows.filter(([, weight]) => weight === 0).map(([line]) => line - 2);

function leastSquares(rows, names) {
  const x = new Matrix(rows.map((row) => [1, ...names.map((name) => row[name])]));
  const y = Matrix.columnVector(rows.map((row) => row.y));
  const unscaled = inverse(x.transpose().mmul(x));
  const coefficients = unscaled.mmul(x.transpose().mmul(y));
  const sigma = Matrix.sub(y, x.mmul(coefficients)).norm() / Math.sqrt(rows.length - x.columns);
  const errors = unscaled.diag().map((variance) => sigma * Math.sqrt(variance));
  return { coefficients: coefficients.to1DArray().slice(1), errors: errors.slice(1), sigma };
}

function expectSameFit(result, reference) {
  expect(chosen(result)).toEqual(chosen(reference));
  reference.variables.forEach(({ mean, sd }, j) => {
    expect(Math.abs(result.variables[j].mean - mean)).toBeLessThanOrEqual(0.01 * sd);
    expect(Math.abs(result.variables[j].sd - sd)).toBeLessThanOrEqual(0.01 * sd);
  });
  expect(result.intercept).toBeCloseTo(reference.intercept, 2);
  expect(result.explained).toBeCloseTo(reference.explained, 3);
}

describe('wild values under Laplace errors', () => {
  const clean = table(100, 12, linear);

  test.each([40, 99999, -1e18, 1e100])('one of %d gives the fit of the other rows', (value) => {
    const [rows, others] = [spoil(clean, (i) => (i === 7 ? value : null)), clean.toSpliced(7, 1)];
    const result = fit(rows);
    expect(chosen(result)).toEqual(['x1', 'x2']);
    expectSameFit(result, fit(others));
    expect(noiseOf(rows, { family: 'laplace' })).toBeCloseTo(noiseOf(others, { family: 'laplace' }), 2);
    expect(codesOf(result)).toEqual(['overconfident', 'down-weighted']);
    expect(result.warnings[1].message).toMatch(/^Line 9 lay far from the fit and was set aside/);
  });

  test.each([
    ['equal', () => 9999],
    ['of every size', (i) => (-10) ** (3 + (i % 23))],
  ])('a quarter of the rows, %s, are set aside', (_, value) => {
    const result = fit(spoil(clean, (i) => (i % 4 === 1 ? value(i) : null)));
    expect(setAside(result)).toEqual(range(25).map((i) => 4 * i + 1));
    expectSameFit(result, fit(clean.filter((_, i) => i % 4 !== 1)));
  });

  test('with weights, a kept column and a factor, the fit is that of the other cases', () => {
    const rows = table(80, 5, (x, noise, i) => ({
      site: 'abc'[i % 3],
      w: 1 + (i % 4),
      y: linear(x, noise).y + 2 * (i % 3),
    }));
    const cases = rows.flatMap(({ w, ...row }, i) => (i % 19 === 3 ? [] : range(w).map(() => row)));
    const spoilt = spoil(rows, (i) => (i % 19 === 3 ? 1e9 : null));
    expectSameFit(fit(spoilt, { design: { weights: 'w', keep: ['x3'] } }), fit(cases, { design: { keep: ['x3'] } }));
  });

  test.each([[[]], [['site']]])('a rare level with a huge effect is not wild, keeping %j', (keep) => {
    const rows = table(150, 5, (x, noise, i) => ({
      site: i < 4 ? 'z' : 'abc'[i % 3],
      y: i === 50 ? 1e9 : linear(x, noise).y + (i < 4 ? 1000 : 0),
    }));
    const result = fit(rows, { design: { keep } });
    expect(setAside(result)).toEqual([50]);
    expect(Math.abs(byName(result)['site[z]'].estimate - 1000)).toBeLessThan(2);
  });

  test.each([
    [5, 50, 3],
    [10, 50, 12],
    [15, 8, 12],
  ])('nor are %d rows that lie %d above %d other levels, on any sample', (rare, effect, levels) => {
    for (const seed of range(5)) {
      const rows = records(
        200,
        (random, i) => {
          const [x, u] = [random.normal(), random.normal()];
          return { x, u, site: i < rare ? 'z' : `s${i % levels}`, y: x + (i < rare ? effect : 0) + random.normal() };
        },
        seed,
      );
      const result = fit(rows);
      expect(setAside(result)).toEqual([]);
      expect(Math.abs(byName(result)['site[z]'].estimate - effect)).toBeLessThan(2);
    }
  });

  test('rows that fit exactly are not called far from the fit', () => {
    const rows = table(100, 3, (x, noise, i) => ({ y: 2 * x[0] + (i % 10 === 0 ? 5 + noise : 0) }));
    expect(fit(rows).diagnostics.details[0].rows).toHaveLength(10);
  });

  test('with lags a wild response is a predictor too, which is said', () => {
    const codes = (rows) => codesOf(fit(rows, { design: { lags: 1 } }));
    const warns = (row) => codes(spoil(clean, (i) => (i === row ? 1e4 : null))).includes('wild-values');
    expect([0, 7, clean.length - 1].map(warns)).toEqual([true, true, false]);
    expect(codes(clean)).not.toContain('wild-values');
  });

  test('a column that marks the wild row alone does not explain it', () => {
    const result = fit(clean.map((row, i) => ({ ...row, mark: Number(i === 7), y: i === 7 ? 1e9 : row.y })));
    expect(chosen(result)).toEqual(['x1', 'x2']);
    expect(codesOf(result)).not.toContain('exact-fit');
  });

  test('a response that is mostly zeros keeps its other values', () => {
    const rows = table(200, 3, (x, noise, i) => ({ y: i === 7 ? 1e7 : Math.max(0, 3 * x[0] - 2 + noise) }));
    expect(setAside(fit(rows))).toEqual([7]);
  });

  test('a value that is wild only beside the noise is found, and so is an exact fit', () => {
    const result = fit(table(60, 5, (x, _, i) => ({ y: 1000 * x[0] + x[1] + (i === 7 ? 300 : 0) })));
    expect(setAside(result)).toEqual([7]);
    expect(byName(result).x2.estimate).toBeCloseTo(1, 6);
    expect(codesOf(result)).toContain('exact-fit');
  });

  test.each(['apm', 'bd-l1', 'bd-fd', 'bd-is'])('the rule %s is unmoved', (select) => {
    const [rows, view] = [spoil(clean, (i) => (i === 7 ? 1e12 : null)), { select }];
    const result = fit(rows, { view });
    expect([result.select, chosen(result)]).toEqual([select, ['x1', 'x2']]);
    expect(result.path.benchmark / fit(clean.toSpliced(7, 1), { view }).path.benchmark).toBeCloseTo(1, 1);
  });

  test('the share explained is that of the absolute deviation in the other rows', () => {
    const result = fit(spoil(clean, (i) => (i === 7 ? 1e6 : null)));
    const [{ x1, x2 }, others] = [byName(result), clean.toSpliced(7, 1)];
    const median = others.map(({ y }) => y).sort((a, b) => a - b)[49];
    const total = (fitted) => others.reduce((sum, row) => sum + Math.abs(row.y - fitted(row)), 0);
    const left = total((row) => result.intercept + x1.estimate * row.x1 + x2.estimate * row.x2);
    expect(result.explained).toBeCloseTo(1 - left / total(() => median), 9);
    expect(result.summary).toContain('of the absolute deviation in y');
  });

  test('weighted quantiles are those of the repeated values', () => {
    const [values, weights] = [Float64Array.of(5, 1, 3, 9), Float64Array.of(1, 3, 2, 2)];
    const repeated = Float64Array.of(1, 1, 1, 3, 3, 5, 9, 9);
    repeated.forEach((value, rank) => {
      expect(weightedQuantile(values, weights, (rank + 1) / 8)).toBe(value);
      expect(weightedQuantile(repeated.toReversed(), null, (rank + 1) / 8)).toBe(value);
    });
  });
});

/** σ / √(E Ã) where σ² = E Ãr², for endless rows of standard normal errors r, by quadrature. */
function limitingErrorRatio() {
  const errors = range(2000).map((i) => normalQuantile((i + 0.5) / 2000, 0, 1));
  let sigma = 1;
  const weight = (error) => 1 / Math.max(Math.abs(error) / sigma, HUBER_CORNER);
  for (let step = 0; step < 50; step++) sigma = Math.sqrt(average(errors.map((error) => weight(error) * error ** 2)));
  return sigma / Math.sqrt(average(errors.map(weight)));
}

test('on normal errors the Laplace family finds what least squares does, with the spread that theory gives', () => {
  const names = ['x1', 'x2', 'x3'];
  const ratios = [];
  const found = { laplace: 0, gaussian: 0 };
  for (let seed = 1; seed <= 10; seed++) {
    const rows = table(300, 30, (x, noise) => ({ y: 0.3 * (x[0] - x[1] + x[2]) + noise }), seed);
    const [result, { errors }] = [fit(rows), leastSquares(rows, names)];
    found.gaussian += chosen(fit(rows, { family: 'gaussian' })).filter((name) => names.includes(name)).length;
    for (const [j, { selected, sd }] of result.variables.slice(0, 3).entries()) {
      found.laplace += Number(selected);
      if (selected) ratios.push(sd / errors[j]);
    }
  }
  expect(found.laplace).toBeGreaterThanOrEqual(Math.max(found.gaussian - 3, 24));
  expect(Math.abs(average(ratios) / limitingErrorRatio() - 1)).toBeLessThan(0.05);
});

describe('little noise', () => {
  const steep = (slope) => (x, noise) => ({ y: slope * x[0] + 3 * x[1] + noise });

  test.each([
    [500, 10, {}],
    [1e5, 10, {}],
    [1e5, 10, { logitRho: -6 }],
    [1e5, 200, {}],
  ])('a slope of %d among %d columns, with %j, gives least squares', (slope, columns, settings) => {
    const rows = table(60, columns, steep(slope));
    const [result, exact] = [fit(rows, { family: 'gaussian', settings }), leastSquares(rows, ['x1', 'x2'])];
    expect(chosen(result)).toEqual(['x1', 'x2']);
    exact.coefficients.forEach((value, j) => {
      expect(Math.abs(result.variables[j].mean - value)).toBeLessThan(0.01 * exact.errors[j]);
      expect(result.variables[j].sd / exact.errors[j]).toBeCloseTo(1, 2);
    });
    expect(Math.abs(noiseOf(rows, { settings }) / exact.sigma - 1)).toBeLessThan(0.03);
  });

  test('under Laplace errors the size of one effect changes nothing else', () => {
    const [gentle, sharp] = [5, 1e5].map((slope) => byName(fit(table(60, 10, steep(slope)))).x2);
    expect(sharp.mean).toBeCloseTo(gentle.mean, 2);
    expect(sharp.sd / gentle.sd).toBeCloseTo(1, 2);
  });

  test('the Gibbs sampler agrees', () => {
    const { diagnostics } = fit(table(60, 10, steep(1e4)), { family: 'gaussian', settings: { compare: 'gibbs' } });
    expect(diagnostics.details[0].rows.map(([name]) => name).slice(2)).toEqual(['x1', 'x2']);
    for (const [, accuracy] of diagnostics.details[0].rows) expect(accuracy).toBeGreaterThan(94);
  });

  test.each(['gaussian', 'laplace'])('an exact %s fit with more columns than rows converges', (family) => {
    const rows = table(30, 100, (x) => ({ y: x[0] + 1e-4 * x[1] }));
    const result = fit(rows, { family });
    expect(chosen(result)).toEqual(['x1', 'x2']);
    expect(byName(result).x2.estimate).toBeCloseTo(1e-4, 9);
    expect(codesOf(result)).not.toContain('not-converged');
    expect(noiseOf(rows, { family })).toBeLessThan(1e-6);
  });

  test('a fixed logitRho whose model fits any response does not claim that there is no noise', () => {
    expect(noiseOf(table(12, 20, linear), { settings: { logitRho: 0 } })).toBeGreaterThan(0.5);
  });
});

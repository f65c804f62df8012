import poissonCdf from '@stdlib/stats-base-dists-poisson-cdf';
import { describe, expect, test } from 'vitest';
import { predict } from '../../src/analysis/prediction/predict';
import { readForPrediction } from '../../src/data/encode';
import { LAPLACE } from '../../src/families/laplace';
import { mixtureQuantile, NORMAL } from '../../src/families/mixtures';
import { poissonMixtureQuantile } from '../../src/families/poisson';
import { textSource } from '../../src/formats/source';
import { range } from '../../src/numerics/arrays';
import { analysisOf, codesOf, csvOf, generalised, records, trial } from './tables';

const predictRows = (predictor, rows, level = 0.9) =>
  predict(predictor, readForPrediction(textSource(csvOf(rows)), predictor.coding), level);

/** The share of new rows whose `target` lies in its 90% interval, over many small training sets. */
function coverage(make, request, target = ({ y }) => y, replicates = 40) {
  const covered = range(replicates).flatMap((seed) => {
    const rows = records(110, make, seed);
    const analysis = analysisOf(rows.slice(0, 60), request);
    const fresh = rows.slice(60);
    const { rows: predictions } = predictRows(analysis.predictor(), fresh);
    analysis.dispose();
    return predictions.map(({ lower, upper }, i) => lower <= target(fresh[i]) && target(fresh[i]) <= upper);
  });
  return covered.filter(Boolean).length / covered.length;
}

describe('90% intervals cover at their rate', () => {
  const positive = (random) => {
    const row = generalised('gaussian')(random);
    return { ...row, y: Math.exp(row.y) };
  };
  // Three standard errors, given 40 training sets of 60 rows with 50 new rows each, are about 0.03.
  test.each([
    ['spike-slab', generalised('gaussian'), {}],
    ['horseshoe', generalised('gaussian'), { method: 'horseshoe' }],
    ['Laplace errors', generalised('laplace'), { family: 'laplace' }],
    ['a log transform', positive, { design: { transform: 'log' } }],
    ['the lasso', generalised('gaussian'), { method: 'lasso' }],
    ['the Poisson lasso', generalised('poisson'), { method: 'lasso', family: 'poisson' }],
    ['the negative binomial lasso', generalised('negative-binomial'), { method: 'lasso', family: 'negative-binomial' }],
  ])('%s', (_, make, request) => {
    expect(Math.abs(coverage(make, request) - 0.9)).toBeLessThan(0.03);
  });

  test.each(['poisson', 'negative-binomial'])(
    '%s counts, whose whole-number ends make them cover somewhat more',
    (family) => {
      const share = coverage(generalised(family), { family }, undefined, 15);
      expect(share).toBeGreaterThan(0.9);
      expect(share).toBeLessThan(0.985);
    },
  );

  test('probabilities, when the effects are drawn as the prior expects', () => {
    const effects = new WeakMap();
    const make = (random) => {
      if (!effects.has(random))
        effects.set(
          random,
          range(3).map(() => (random.uniform() < 0.4 ? random.normal() : 0)),
        );
      const x = range(3).map(() => random.normal());
      const chance = 1 / (1 + Math.exp(-x.reduce((total, value, j) => total + value * effects.get(random)[j], 0)));
      return { a: x[0], b: x[1], c: x[2], chance, y: Number(random.uniform() < chance) };
    };
    // The rows of one training set stand or fall together, so the standard error is about 0.03.
    expect(Math.abs(coverage(make, { design: { exclude: ['chance'] } }, ({ chance }) => chance) - 0.9)).toBeLessThan(
      0.08,
    );
  });
});

describe('a model with a factor', () => {
  const rows = records(90, trial);
  const analysis = analysisOf(rows);
  const predictor = analysis.predictor();

  test('predicts by the posterior mean, whatever the order of the columns', () => {
    const shuffled = rows.map(({ dose, b, site, c }) => ({ extra: 1, site, c, b, dose }));
    const predictions = predictRows(predictor, shuffled).rows.map(({ prediction }) => prediction);
    const linear = rows.map((row) =>
      analysis
        .result()
        .variables.reduce((total, { name, mean }) => total + mean * (row[name] ?? +(name === `site[${row.site}]`)), 0),
    );
    const offset = rows.reduce((total, { y }, i) => total + y - linear[i], 0) / rows.length;
    predictions.forEach((prediction, i) => expect(prediction).toBeCloseTo(linear[i] + offset, 2));
  });

  test('leaves a gap or an unseen level blank, and flags a value out of range', () => {
    const predictions = predictRows(
      predictor,
      [{ dose: '' }, { site: 'east' }, { dose: 900 }, {}].map((change) => ({ ...rows[0], ...change })),
    );
    const blank = { prediction: null, lower: null, upper: null };
    expect(predictions.rows).toMatchObject([
      { ...blank, note: 'no value for dose' },
      { ...blank, note: 'unseen level "east" in site' },
      { prediction: expect.any(Number), note: 'outside the training range of dose' },
      { prediction: expect.any(Number), note: '' },
    ]);
    expect(codesOf(predictions)).toEqual(expect.arrayContaining(['missing', 'unseen-level', 'extrapolation']));
  });

  test('refuses a file that lacks a column', () => {
    expect(() => predictRows(predictor, [{ dose: 1, b: 1, c: 1 }])).toThrow(/site/);
  });
});

test('a point chosen by hand needs only its own columns, and has no intervals', () => {
  const analysis = analysisOf(records(80, generalised('gaussian')), { method: 'lasso' });
  const { intercept, variables } = analysis.result({ point: 2 });
  const predictions = predictRows(analysis.predictor({ point: 2 }), [{ a: 0.5, other: 1 }]);
  expect(predictions.rows[0]).toMatchObject({
    prediction: expect.closeTo(intercept + 0.5 * variables[0].estimate, 10),
    lower: null,
  });
  expect(codesOf(predictions)).toEqual(['no-intervals']);
});

test.each([NORMAL, LAPLACE])('a quantile of a mixture with distant modes has its share below it', (noise) => {
  const [means, sigmas] = [Float64Array.of(-40, 0, 0.5, 3, 90), Float64Array.of(1, 0.7, 2, 1, 1.5)];
  for (const share of [0.025, 0.3, 0.5, 0.975]) {
    const value = mixtureQuantile(noise, means, sigmas, share);
    expect(means.reduce((total, mean, d) => total + noise.below((value - mean) / sigmas[d]), 0) / 5).toBeCloseTo(
      share,
      3,
    );
  }
});

test.each([0.01, 3, 250, 5000])('a quantile of counts near %d is the least count that reaches its share', (rate) => {
  const rates = Float64Array.of(0.95 * rate, rate, 1.1 * rate);
  const below = (count) => rates.reduce((total, own) => total + poissonCdf(count, own), 0) / 3;
  for (const share of [0.025, 0.975]) {
    const count = poissonMixtureQuantile(rates, share);
    const slack = count > 300 ? 1 : 0;
    expect(below(count + slack)).toBeGreaterThanOrEqual(share);
    expect(below(count - 1 - slack)).toBeLessThan(share);
  }
});

test("a point estimator's held-out errors on a table of counts are those of its cases", () => {
  const rows = records(12, (random, i) => ({ ...generalised('gaussian')(random), w: 2 + (i % 4) }));
  const cases = rows.flatMap(({ w, ...row }) => range(w).map(() => row));
  const errorsOf = (table, design) => analysisOf(table, { method: 'lasso', design }).predictor().uncertainty.errors;
  const expected = errorsOf(cases, {});
  expect(expected).toHaveLength(42);
  expect(errorsOf(rows, { weights: 'w' })).toEqual(expected.map((error) => expect.closeTo(error, 5)));
});

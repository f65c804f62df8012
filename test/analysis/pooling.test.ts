import { inverse, Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { poolPosteriors, restandardised } from '../../src/analysis/fit/pooling';
import { analysisOf, byName, generalised, records } from './tables';

test('pooling adds the variance between imputations, and weighs them equally', () => {
  const part = (mean, inclusion, count, converged) => ({
    kind: 'model-averaged',
    inclusion: Float64Array.of(inclusion),
    intercept: 0,
    mean: Float64Array.of(mean),
    sd: Float64Array.of(3),
    ess: null,
    draws: Array(count).fill({ mean }),
    convergence: { converged, chains: 4, draws: count, worstRhat: converged ? 1 : 1.2, leastEss: count },
    traces: [],
  });
  const pooled = poolPosteriors([part(-2, 0.5, 10, true), part(6, 1, 30, false)]);
  expect([pooled.mean[0], pooled.sd[0], pooled.inclusion[0]]).toEqual([2, 5, 0.75]);
  expect(pooled.draws.filter(({ mean }) => mean === 6)).toHaveLength(pooled.draws.length / 2);
  expect(pooled.convergence).toMatchObject({ converged: false, worstRhat: 1.2, leastEss: 10 });
});

test('changing the standardisation leaves the fitted line as it was', () => {
  const [own, common] = [
    [10, 4],
    [11, 2],
  ].map(([center, scale]) => ({ center: Float64Array.of(center), scale: Float64Array.of(scale) }));
  const draws = [{ intercept: 1, columns: Int32Array.of(0), values: Float32Array.of(2) }];
  const moved = restandardised({ intercept: 1, mean: Float64Array.of(2), sd: Float64Array.of(6), draws }, own, common);
  // 1 + 2 (x - 10) / 4 is 1.5 + (x - 11) / 2.
  expect([moved.intercept, moved.mean[0], moved.sd[0]]).toEqual([1.5, 1, 3]);
  expect([moved.draws[0].intercept, moved.draws[0].values[0]]).toEqual([1.5, 1]);
});

/** Regresses one column on an intercept and others. The slope, and its variance, are of the first of them. */
function regress(rows, response, predictors) {
  const x = new Matrix(rows.map((row) => [1, ...predictors.map((name) => row[name])]));
  const y = Matrix.columnVector(rows.map((row) => row[response]));
  const coefficients = solve(x, y);
  const freedom = x.rows - x.columns;
  const noise = y.sub(x.mmul(coefficients)).norm() ** 2 / freedom;
  const slopeVariance = noise * inverse(x.transpose().mmul(x)).get(1, 1);
  return { slope: coefficients.get(1, 0), slopeVariance, noise, noiseVariance: (2 * noise ** 2) / freedom };
}

/**
 * The effect of a, by the likelihood of what was observed. That factors into y given b, on all rows, and a given y and
 * b, on the complete ones. With residual variances τ and ω, and slope γ on y, the effect is γτ / (γ²τ + ω). The three
 * estimates are independent, so the delta method gives its standard error.
 */
function observedDataEstimate(rows) {
  const complete = rows.filter(({ a }) => a !== '');
  const [ofY, ofA] = [regress(rows, 'y', ['b']), regress(complete, 'a', ['y', 'b'])];
  const [tau, omega, gamma] = [ofY.noise, ofA.noise, ofA.slope];
  const total = gamma ** 2 * tau + omega;
  const variance =
    (tau * (omega - gamma ** 2 * tau)) ** 2 * ofA.slopeVariance +
    (gamma * tau) ** 2 * ofA.noiseVariance +
    (gamma * omega) ** 2 * ofY.noiseVariance;
  return { estimate: (gamma * tau) / total, error: Math.sqrt(variance) / total ** 2 };
}

test('multiple imputation gives the estimate, and the uncertainty, of the observed data’s likelihood', () => {
  const holed = records(300, generalised('gaussian')).map(({ a, b, y }, i) => ({ a: i % 5 < 2 ? '' : a, b, y }));
  const { estimate, error } = observedDataEstimate(holed);
  const pooled = byName(analysisOf(holed, { design: { missing: 'multiple' } }).result()).a;
  // The number of imputations leaves a Monte Carlo error of about a tenth of a standard error, and 5% of a width.
  expect(Math.abs(pooled.estimate - estimate) / error).toBeLessThan(0.3);
  expect(Math.abs(pooled.sd / error - 1)).toBeLessThan(0.12);
  expect(Math.abs((pooled.interval[1] - pooled.interval[0]) / (2 * 1.96 * error) - 1)).toBeLessThan(0.12);
});

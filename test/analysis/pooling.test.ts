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

test('gaps widen the intervals under multiple imputation, and leave the estimate near the truth', () => {
  const whole = records(300, generalised('gaussian'));
  const holed = whole.map((row, i) => ({ ...row, a: i % 5 < 2 ? '' : row.a }));
  const complete = byName(analysisOf(whole).result()).a;
  const pooled = byName(analysisOf(holed, { design: { missing: 'multiple' } }).result()).a;
  expect(pooled.interval[1] - pooled.interval[0]).toBeGreaterThan(1.05 * (complete.interval[1] - complete.interval[0]));
  expect(Math.abs(pooled.estimate - 1)).toBeLessThan(3 * pooled.sd);
});

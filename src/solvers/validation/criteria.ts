// Ways to judge the points of a path without holding rows out.
import gammaln from '@stdlib/math-base-special-gammaln';
import { keptColumns, type Design } from '../../data/design';
import type { PathAxes } from '../../model/result';
import { log } from '../../numerics/elementary';
import { isLeastSquares } from '../penalised/sample';

/** Below this share of the total, a residual sum of squares is rounding error, and its logarithm means nothing. */
export const LEAST_RESIDUAL = 1e-13;

export const EBIC_AXIS: PathAxes['criterion'] = {
  label: 'Extended BIC',
  explanation:
    'Lack of fit plus a charge for each variable and for the number of models of that size. Lower is better.',
};

export function logChoose(count: number, chosen: number): number {
  return gammaln(count + 1) - gammaln(chosen + 1) - gammaln(count - chosen + 1);
}

/** Chen and Chen's extended BIC with γ = 1, in the file's units, as a function of a model's deviance and columns. */
export function extendedBic(design: Design): (deviance: number, columns: Int32Array) => number {
  const { observations: n, responseScale } = design;
  const kept = new Set(keptColumns(design));
  return (deviance, columns) => {
    const size = columns.filter((j) => !kept.has(j)).length;
    const misfit = isLeastSquares(design)
      ? n * (log(Math.max(deviance / n, LEAST_RESIDUAL)) + 2 * log(responseScale))
      : deviance;
    return misfit + size * log(n) + 2 * logChoose(design.x.columns - kept.size, size);
  };
}

/** The index of the least value. Among those that differ only by rounding the first wins, being the sparsest. */
export function firstLeast(values: number[]): number {
  const least = values.reduce((best, value) => (value < best ? value : best), Infinity);
  return Math.max(
    0,
    values.findIndex((value) => value <= least + 1e-10 * Math.abs(least)),
  );
}

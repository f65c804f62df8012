// Least absolute deviations on a few columns, by reweighted least squares. A row pulls on the fit by the sign of its
// residual alone, so the size of a wild value does not enter the arithmetic.
import type { Design } from '../../data/design';
import { matrix, vectorOf } from '../../numerics/arrays';
import { Cholesky, SINGULAR } from '../../numerics/cholesky';
import { scoped } from '../../numerics/heap';
import { weightedQuantile } from '../../numerics/quantiles';
import { productsOf, residualsOf } from './terms';

const MOST_ITERATIONS = 100;
/** As shares of the median residual: where the loss turns from squared to absolute, and the step that ends the search. */
const SMOOTHING = 0.5;
const LAST_STEP = 0.01;
const LEAST_RESIDUAL = 1e-8;
/** Rounding aside, a leverage of 1. */
const FULL_LEVERAGE = 0.999;

/** The ridge lets columns be dependent. */
function factorise(xx: Float64Array, size: number): Cholesky {
  const ridge = Array.from({ length: size }, (_, a) => 2 * SINGULAR * Math.max(xx[a * size + a], xx[0]));
  const factor = Cholesky.of(matrix(size, size, vectorOf(xx)), ridge);
  if (!factor) throw new Error('The products of the columns are not positive definite.');
  return factor;
}

/** The residuals of the fit, starting from those of any fit on the same columns. */
export function medianResiduals(design: Design, columns: number[], start: Float64Array): Float64Array {
  let residuals = start;
  for (let iteration = 0, isMoving = true; isMoving && iteration < MOST_ITERATIONS; iteration++) {
    const sizes = residuals.map(Math.abs);
    const typical = Math.max(weightedQuantile(sizes, design.weights, 0.5), LEAST_RESIDUAL);
    const rowWeights = sizes.map((size) => 1 / Math.max(size, SMOOTHING * typical));
    const next = scoped(() => {
      const rest = { ...design, y: vectorOf(residuals) };
      const { xx, xy } = productsOf(rest, columns, rowWeights);
      return residualsOf(rest, columns, factorise(xx, xy.length).solve(vectorOf(xy)));
    });
    isMoving = next.some((value, i) => Math.abs(value - residuals[i]) > LAST_STEP * typical);
    residuals = next;
  }
  return residuals;
}

/** Those of `rows` that the columns would fit whatever their response, such as the only row of a level. */
export function rowsFittedAlone(design: Design, columns: number[], rows: number[]): number[] {
  const { x } = design;
  return scoped(() => {
    const factor = factorise(productsOf(design, columns, null).xx, columns.length + 1);
    const leverage = (i: number): number =>
      scoped(() => factor.solveLower(vectorOf([1, ...columns.map((j) => x.values[j * x.rows + i])])));
    return rows.filter((i) => Math.min(design.weights?.[i] ?? 1, 1) * leverage(i) > FULL_LEVERAGE);
  });
}

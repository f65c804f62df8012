// The passes over the rows that Algorithms 1 and 3 need, for the intercept and a few columns.
import type { Design } from '../../data/design';
import { column, matrix, uninitialised, vector, vectorOf, type Matrix, type Vector } from '../../numerics/arrays';
import { scoped } from '../../numerics/heap';
import { gram } from '../../numerics/products';
import { addColumn, addScaled, columnDot, dot, multiplyElements, weightedDot } from '../../numerics/vectors';
import type { Approximation } from './model';

/** Below this share of y'y, a sum of squares worked out from the products has lost too many digits to converge on. */
const CANCELLATION = 1e-4;

/** X'ÃX, X'Ãy and y'Ãy over the terms, where Ã also counts the rows' own weights. */
export interface WeightedCrossProducts {
  xx: Float64Array;
  xy: Float64Array;
  yy: number;
}

/** Ã times the rows' own weights. */
export function totalWeights({ weights, x }: Design, rowWeights: Float64Array | null): Vector {
  const total = rowWeights ? vectorOf(rowWeights) : vector(x.rows, 1);
  if (weights) multiplyElements(total, total, weights);
  return total;
}

function termsOf({ x }: Design, columns: number[]): Matrix {
  const terms = matrix(x.rows, columns.length + 1, uninitialised(x.rows * (columns.length + 1)));
  column(terms, 0).fill(1);
  columns.forEach((j, a) => column(terms, a + 1).set(column(x, j)));
  return terms;
}

/** The columns are centred, so the intercept is orthogonal to them. */
function storedProducts(
  { x, y, observations }: Design,
  stored: Matrix,
  columns: number[],
  weights: Vector,
): WeightedCrossProducts {
  const size = columns.length + 1;
  const xx = new Float64Array(size * size);
  xx[0] = observations;
  columns.forEach((j, b) =>
    columns.forEach((i, a) => (xx[(b + 1) * size + a + 1] = stored.values[j * stored.rows + i])),
  );
  multiplyElements(weights, weights, y);
  return { xx, xy: Float64Array.of(0, ...columns.map((j) => columnDot(x, j, weights))), yy: dot(weights, y) };
}

export function productsOf(design: Design, columns: number[], rowWeights: Float64Array | null): WeightedCrossProducts {
  return scoped(() => {
    const weights = totalWeights(design, rowWeights);
    if (design.gram && !rowWeights) return storedProducts(design, design.gram, columns, weights);
    const [terms, y] = [termsOf(design, columns), vectorOf(design.y)];
    for (let i = 0; i < weights.length; i++) weights[i] = Math.sqrt(weights[i]);
    for (let a = 0; a < terms.columns; a++) multiplyElements(column(terms, a), column(terms, a), weights);
    multiplyElements(y, y, weights);
    const xy = new Float64Array(terms.columns).map((_, a) => columnDot(terms, a, y));
    return { xx: gram(terms).values.slice(), xy, yy: dot(y, y) };
  });
}

/**
 * Xb, for coefficients b of the intercept and then `columns`. `linearPredictor` adds four columns at a time, which
 * rounds differently and would change the digits of seeded fits.
 */
export function fittedValues({ x }: Design, columns: number[], coefficients: Float64Array): Float64Array {
  return scoped(() => {
    const fitted = vector(x.rows, coefficients[0]);
    columns.forEach((j, a) => addColumn(fitted, coefficients[a + 1], x, j));
    return fitted.slice();
  });
}

/** y - Xb */
export function residualsOf(design: Design, columns: number[], coefficients: Float64Array): Float64Array {
  return fittedValues(design, columns, coefficients).map((fitted, i) => design.y[i] - fitted);
}

/** (y - Xb)'Ã(y - Xb) */
export function residualSumOfSquares(
  design: Design,
  { columns, rowWeights }: Pick<Approximation, 'columns' | 'rowWeights'>,
  { xx, xy, yy }: WeightedCrossProducts,
  coefficients: Float64Array,
): number {
  let squares = yy;
  coefficients.forEach((value, a) => {
    squares -= 2 * xy[a] * value;
    for (let b = 0; b < xy.length; b++) squares += xx[a * xy.length + b] * value * coefficients[b];
  });
  if (squares > CANCELLATION * yy) return squares;
  return scoped(() => {
    const residuals = vectorOf(residualsOf(design, columns, coefficients));
    return weightedDot(residuals, residuals, totalWeights(design, rowWeights));
  });
}

/** Each row's E (y - x'b)², for coefficients b of this mean and covariance. */
export function expectedSquares(
  design: Design,
  columns: number[],
  mean: Float64Array,
  covariance: (a: number, b: number) => number,
): Float64Array {
  return scoped(() => {
    const terms = termsOf(design, columns);
    const [squares, part] = [vectorOf(design.y), vector(terms.rows)];
    mean.forEach((value, a) => addColumn(squares, -value, terms, a));
    multiplyElements(squares, squares, squares);
    for (let a = 0; a < terms.columns; a++) {
      part.fill(0);
      for (let b = 0; b <= a; b++) addColumn(part, (a === b ? 1 : 2) * covariance(a, b), terms, b);
      multiplyElements(part, part, column(terms, a));
      addScaled(squares, 1, part);
    }
    return squares.slice();
  });
}

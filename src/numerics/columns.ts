// Products over chosen columns or rows of a matrix, which is never copied whole.
import { indices, matrix, uninitialised, vector, type Indices, type Matrix, type Vector } from './arrays';
import { scoped } from './heap';
import { kernels } from './kernels';

const GATHERED_ROWS = 256;

/** out[a] = x_{which[a]}'v, for a from `first` up to `end`. */
export function columnDots(out: Vector, x: Matrix, which: Indices, v: Vector, first: number, end: number): void {
  const target = out.byteOffset + 8 * first;
  const list = which.byteOffset + 4 * first;
  kernels.columnDots(target, x.values.byteOffset, x.rows, list, end - first, v.byteOffset);
}

/** target += Σ coefficients[a] x_{which[a]}, for a from `first` up to `end`. */
export function addListedColumns(
  target: Vector,
  x: Matrix,
  which: Indices,
  coefficients: Vector,
  first: number,
  end: number,
): void {
  const list = which.byteOffset + 4 * first;
  const factors = coefficients.byteOffset + 8 * first;
  kernels.addColumns(target.byteOffset, 1, x.values.byteOffset, x.rows, list, factors, end - first);
}

/** Gives each column mean 0 and standard deviation 1, with divisor `observations` - 1, and returns what they were. */
export function standardiseColumns(
  { values, rows, columns }: Matrix,
  weights: Vector | null,
  observations: number,
): Record<'center' | 'scale', Float64Array> {
  return scoped(() => {
    const [center, scale] = [uninitialised(columns), uninitialised(columns)];
    const [x, w] = [values.byteOffset, weights?.byteOffset ?? 0];
    kernels.standardiseColumns(center.byteOffset, scale.byteOffset, x, rows, columns, w, observations);
    return { center: center.slice(), scale: scale.slice() };
  });
}

/** The variance of each roughly centred column, under row shares that sum to one. */
export function columnVariances(x: Matrix, shares: Vector): Vector {
  const variances = uninitialised(x.columns);
  kernels.columnVariances(variances.byteOffset, x.values.byteOffset, x.rows, x.columns, shares.byteOffset);
  return variances;
}

/** Takes roots of `variances` into `spreads`, and multiplies `factors` by them. Up to `least`, a factor becomes infinite. */
export function scaleBySpreads(factors: Vector, spreads: Vector, variances: Vector, least: number): void {
  kernels.scaleBySpreads(factors.byteOffset, spreads.byteOffset, variances.byteOffset, variances.length, least);
}

/** out = Z'WZ over the listed rows, where Z is the matrices of `parts` side by side. */
export function gramOfRows(out: Matrix, parts: Matrix[], rows: Int32Array, weights: Vector | null): void {
  scoped(() => {
    const width = out.columns;
    // The odd stride keeps the columns of the block from competing for the same cache sets.
    const block = matrix(GATHERED_ROWS + 8, width);
    const [which, roots] = [indices(GATHERED_ROWS), vector(GATHERED_ROWS, 1)];
    const [total, start] = [out.values.fill(0).byteOffset, block.values.byteOffset];
    for (let first = 0; first < rows.length; first += GATHERED_ROWS) {
      const count = Math.min(GATHERED_ROWS, rows.length - first);
      which.set(rows.subarray(first, first + count));
      if (weights) for (let a = 0; a < count; a++) roots[a] = Math.sqrt(weights[which[a]]);
      let target = start;
      for (const { values, rows: height, columns } of parts) {
        const [source, list, factors] = [values.byteOffset, which.byteOffset, roots.byteOffset];
        kernels.gatherScaledRows(target, block.rows, source, height, columns, list, factors, count);
        target += 8 * block.rows * columns;
      }
      kernels.addCrossProduct(total, width, start, block.rows, width, start, block.rows, width, count, 1);
    }
    kernels.mirrorUpper(total, width);
  });
}

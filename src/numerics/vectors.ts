import type { Indices, Matrix, Vector } from './arrays';
import { kernels } from './kernels';

export function dot(a: Vector, b: Vector, length: number = a.length): number {
  return kernels.dot(a.byteOffset, b.byteOffset, length);
}

/** Σ wᵢ aᵢ bᵢ, where null weights are all one. */
export function weightedDot(a: Vector, b: Vector, weights: Vector | null): number {
  return weights ? kernels.weightedDot(a.byteOffset, b.byteOffset, weights.byteOffset, a.length) : dot(a, b);
}

export function sum(a: Vector): number {
  return kernels.sum(a.byteOffset, a.length);
}

/** target += factor × source */
export function addScaled(target: Vector, factor: number, source: Vector, length: number = target.length): void {
  kernels.addScaled(target.byteOffset, factor, source.byteOffset, length);
}

/** out = (source + shift) × factor; `out` may be `source`. */
export function shiftAndScale(out: Vector, source: Vector, shift: number, factor: number): void {
  kernels.shiftAndScale(out.byteOffset, source.byteOffset, shift, factor, out.length);
}

/** outᵢ = aᵢ bᵢ; `out` may be either of them. */
export function multiplyElements(out: Vector, a: Vector, b: Vector): void {
  kernels.multiplyElements(out.byteOffset, a.byteOffset, b.byteOffset, out.length);
}

/** valuesᵢ = max(valuesᵢ, least) */
export function raiseTo(values: Vector, least: number): void {
  kernels.raiseTo(values.byteOffset, least, values.length);
}

/** outᵢ = factor × log sourceᵢ, for sources between 1e-300 and 1e300; `out` may be `source`. */
export function logarithms(out: Vector, source: Vector, factor: number): void {
  kernels.logarithms(out.byteOffset, source.byteOffset, factor, out.length);
}

/** Products with smaller numbers could be subnormal, and those are slow. */
const LEAST_EXPONENT = -300;

/** outᵢ = exp(sourceᵢ + shift), for exponents up to 700; below e⁻³⁰⁰ it is 0. `out` may be `source`. */
export function exponentials(out: Vector, source: Vector, shift: number): void {
  kernels.exponentials(out.byteOffset, source.byteOffset, shift, LEAST_EXPONENT, out.length);
}

/** xⱼ'v */
export function columnDot(x: Matrix, j: number, v: Vector): number {
  return kernels.dot(x.values.byteOffset + 8 * j * x.rows, v.byteOffset, x.rows);
}

/** xᵢ'xⱼ, to the last bit the same as entry j of `transposeTimes` with column i. */
export function columnProduct({ values, rows }: Matrix, i: number, j: number): number {
  return kernels.dot(values.byteOffset + 8 * i * rows, values.byteOffset + 8 * j * rows, rows);
}

/** target += factor × xⱼ */
export function addColumn(target: Vector, factor: number, x: Matrix, j: number): void {
  kernels.addScaled(target.byteOffset, factor, x.values.byteOffset + 8 * j * x.rows, x.rows);
}

/** target += factor × Σₐ coefficients[a] × column which[a], over the first `count` entries. */
export function addColumns(
  target: Vector,
  factor: number,
  x: Matrix,
  which: Indices,
  coefficients: Vector,
  count: number = which.length,
): void {
  const { values, rows } = x;
  kernels.addColumns(
    target.byteOffset,
    factor,
    values.byteOffset,
    rows,
    which.byteOffset,
    coefficients.byteOffset,
    count,
  );
}

/** out = X'v */
export function transposeTimes(out: Vector, x: Matrix, v: Vector): Vector {
  kernels.transposeTimes(out.byteOffset, x.values.byteOffset, x.rows, x.columns, v.byteOffset);
  return out;
}

/** out = Xβ, passing over zero coefficients. */
export function times(out: Vector, x: Matrix, coefficients: ArrayLike<number>): Vector {
  out.fill(0);
  for (let j = 0; j < x.columns; j++) if (coefficients[j] !== 0) addColumn(out, coefficients[j], x, j);
  return out;
}

import { uninitialised, type Matrix, type Vector } from './arrays';
import { log } from './elementary';
import { kernels } from './kernels';

const packedLength = (size: number): number => (size * (size + 1)) / 2;

/** A pivot below this share of its diagonal entry is rounding error: the column depends on the earlier ones. */
export const SINGULAR = 1e-11;

/** The factor L of a positive definite A = L L', which grows and shrinks by a row and column in O(size²). */
export class Cholesky {
  size = 0;
  private readonly triangle: Vector;
  private readonly cosines: Vector;
  private readonly sines: Vector;

  constructor(readonly capacity: number) {
    this.triangle = uninitialised(packedLength(capacity));
    this.cosines = uninitialised(capacity);
    this.sines = uninitialised(capacity);
  }

  /** The factor of A + diag(ridge), or null if that is singular. */
  static of(a: Matrix, ridge: number | ArrayLike<number> = 0): Cholesky | null {
    const factor = new Cholesky(a.rows);
    return factor.factorise(a, ridge) ? factor : null;
  }

  /** Starts again from A + diag(ridge). False if that is singular. */
  factorise(a: Matrix, ridge: number | ArrayLike<number> = 0): boolean {
    const products = this.cosines;
    this.size = 0;
    for (let j = 0; j < a.rows; j++) {
      for (let i = 0; i < j; i++) products[i] = a.values[j * a.rows + i];
      const extra = typeof ridge === 'number' ? ridge : ridge[j];
      if (!this.append(products, a.values[j * a.rows + j] + extra)) return false;
    }
    return true;
  }

  /**
   * Borders A with a column: its `products` with the present columns, which are overwritten with L⁻¹ of them, and its
   * `diagonal`. False, and no change, if A would be singular.
   */
  append(products: Vector, diagonal: number): boolean {
    const pivot = diagonal - this.solveLower(products);
    if (!(pivot > SINGULAR * diagonal)) return false;
    this.appendSolved(products, Math.sqrt(pivot));
    return true;
  }

  /** Adds a finished row to L. */
  appendSolved(row: Vector, diagonal: number): void {
    if (this.size === this.capacity) throw new RangeError('The Cholesky factor is full.');
    const start = packedLength(this.size);
    for (let i = 0; i < this.size; i++) this.triangle[start + i] = row[i];
    this.triangle[start + this.size++] = diagonal;
  }

  /** Drops a row and column of A. A `companion` that holds L⁻¹b is updated to the smaller problem's. */
  remove(position: number, companion?: Vector): void {
    const { triangle, cosines, sines } = this;
    const kept = companion?.byteOffset ?? 0;
    kernels.removeRow(triangle.byteOffset, this.size--, position, kept, cosines.byteOffset, sines.byteOffset);
  }

  /** b ← L⁻¹b. Returns b'A⁻¹b. */
  solveLower(b: Vector): number {
    return kernels.solveLower(this.triangle.byteOffset, this.size, b.byteOffset);
  }

  /** b ← L⁻ᵀb. Independent standard normals come out with covariance A⁻¹. */
  solveUpper(b: Vector): Vector {
    kernels.solveUpper(this.triangle.byteOffset, this.size, b.byteOffset);
    return b;
  }

  /** b ← A⁻¹b */
  solve(b: Vector): Vector {
    this.solveLower(b);
    return this.solveUpper(b);
  }

  /** Entry (i, j) of L, for j ≤ i. */
  entry(i: number, j: number): number {
    return this.triangle[packedLength(i) + j];
  }

  /** log |A| */
  logDeterminant(): number {
    let total = 0;
    for (let i = 0; i < this.size; i++) total += log(this.entry(i, i));
    return 2 * total;
  }

  /** Entry (j, j) of A⁻¹. */
  inverseDiagonal(j: number): number {
    const unit = this.cosines.fill(0, 0, this.size);
    unit[j] = 1;
    return this.solveLower(unit);
  }

  copyFrom(other: Cholesky): void {
    const from = other.triangle.byteOffset;
    kernels.shiftAndScale(this.triangle.byteOffset, from, 0, 1, packedLength(other.size));
    this.size = other.size;
  }
}

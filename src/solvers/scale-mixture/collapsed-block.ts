import { vector, type Vector } from '../../numerics/arrays';
import { Cholesky } from '../../numerics/cholesky';
import { squared } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { addScaled, columnProduct, dot } from '../../numerics/vectors';
import type { Regression } from './regression';

/** One column of X'X, filled as it is needed. Entry j holds the product of columns j and `owners[j]`. */
interface LazyProducts {
  column: number;
  values: Float64Array;
  owners: Int32Array;
}

/**
 * Columns B whose coefficients, N(0, σ²V) a priori, are integrated out. It holds the factor L of X_B'X_B + V⁻¹ and
 * L⁻¹X_B'r, where r is the response less the other columns' terms.
 */
export class CollapsedBlock {
  readonly members: number[] = [];
  /** Multiplications spent on projections, since the owner last reset it. */
  work = 0;
  private factor = new Cholesky(16);
  private scores = vector(16);
  /** L⁻¹X_B'xⱼ, for the column that was last projected. */
  private projection = vector(16);
  private readonly held: LazyProducts[] = [];
  private readonly spare: LazyProducts[] = [];

  constructor(private readonly regression: Regression) {}

  /** Turns to column j, and returns the part of xⱼ'xⱼ that the members account for. */
  project(j: number): number {
    const { members, projection } = this;
    const { gram } = this.regression;
    const size = members.length;
    if (size === 0) return 0;
    if (gram) for (let a = 0; a < size; a++) projection[a] = gram.values[members[a] * gram.rows + j];
    else for (let a = 0; a < size; a++) projection[a] = this.product(this.held[a], j);
    this.work += size * (size / 2 + 40);
    return this.factor.solveLower(projection);
  }

  /** The part of xⱼ'r that the members account for. */
  explainedScore(): number {
    return dot(this.projection, this.scores, this.members.length);
  }

  /** Notes that βⱼ grew by `change`. */
  shift(change: number): void {
    addScaled(this.scores, -change, this.projection, this.members.length);
  }

  /** Takes in the projected column, given what the members leave of xⱼ'xⱼ + 1/vⱼ and of xⱼ'r. */
  add(j: number, precision: number, score: number): void {
    const diagonal = Math.sqrt(precision);
    this.factor.appendSolved(this.projection, diagonal);
    this.scores[this.members.length] = score / diagonal;
    this.members.push(j);
    if (!this.regression.gram) this.held.push(this.productsFor(j));
    if (this.members.length === this.factor.capacity) this.grow();
  }

  remove(j: number): void {
    const position = this.members.indexOf(j);
    this.work += 4 * squared(this.members.length);
    this.factor.remove(position, this.scores);
    this.members.splice(position, 1);
    this.spare.push(...this.held.splice(position, 1));
  }

  /** Draws the members' coefficients jointly, into their places in `values`, and lets them all go. */
  drawAndEmpty(values: Float64Array, sigma: number, random: Random): number[] {
    const { members, scores } = this;
    for (let a = 0; a < members.length; a++) scores[a] += sigma * random.normal();
    this.factor.solveUpper(scores);
    members.forEach((j, a) => (values[j] = scores[a]));
    this.factor.size = 0;
    this.spare.push(...this.held.splice(0));
    return members.splice(0);
  }

  private product({ column, values, owners }: LazyProducts, j: number): number {
    if (owners[j] !== column) {
      owners[j] = column;
      values[j] = columnProduct(this.regression.x, column, j);
      this.work += this.regression.x.rows;
    }
    return values[j];
  }

  /** The column's own products if they are still kept, or else the room that has been unused for longest. */
  private productsFor(column: number): LazyProducts {
    const { columns } = this.regression.x;
    const own = this.spare.findIndex((products) => products.column === column);
    const [reused] = this.spare.splice(Math.max(own, 0), 1);
    const { values, owners } = reused ?? {
      values: new Float64Array(columns),
      owners: new Int32Array(columns).fill(-1),
    };
    return { column, values, owners };
  }

  private grow(): void {
    const capacity = 2 * this.factor.capacity;
    const factor = new Cholesky(capacity);
    const scores: Vector = vector(capacity);
    factor.copyFrom(this.factor);
    scores.set(this.scores);
    [this.factor, this.scores, this.projection] = [factor, scores, vector(capacity)];
  }
}

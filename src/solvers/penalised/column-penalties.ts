import { vector, type Vector } from '../../numerics/arrays';
import { scaleBySpreads } from '../../numerics/columns';
import { squared } from '../../numerics/elementary';
import type { Coefficients, Loss } from './loss';
import { lasso, type Penalty } from './penalties';

/** A standardised column with less variance than this is constant in the sample, as a rare level is in some folds. */
const CONSTANT = 1e-11;

/**
 * A penalty as it falls on the design's coefficients. Standardising a sample's columns changes nothing but the
 * penalty, so this is where a fold is standardised. The intercept is one more column, of weight 0.
 */
export class ColumnPenalties {
  penalty: Penalty = lasso(Infinity);
  /** Each column's standard deviation in the sample, with divisor n. */
  readonly spreads: Vector;
  /** Its weight times that: 0 for a free column, and infinite for one that is barred or constant. */
  readonly factors: Vector;

  constructor(loss: Loss, weights: ArrayLike<number>) {
    this.spreads = vector(weights.length + 1, 1);
    this.factors = vector(weights.length + 1);
    this.factors.set(weights);
    scaleBySpreads(this.factors, this.spreads, loss.variances(), CONSTANT);
  }

  /** The columns of weight 0, the intercept first. */
  freeColumns(): number[] {
    const { factors } = this;
    const free = [factors.length - 1];
    for (let j = factors.indexOf(0); j < factors.length - 1; j = factors.indexOf(0, j + 1)) free.push(j);
    return free;
  }

  /** The slope of the cost, apart from the ridge, away from zero. At zero it is the score needed to enter. */
  slope(column: number, value: number): number {
    const factor = this.factors[column];
    if (factor === 0 || factor === Infinity) return factor;
    return factor * this.penalty.slope(Math.abs(value) * this.spreads[column], column);
  }

  ridge(column: number): number {
    return this.factors[column] === 0 ? 0 : this.penalty.ridge * squared(this.spreads[column]);
  }

  total({ columns, values, size }: Coefficients): number {
    const { penalty, spreads, factors } = this;
    let total = 0;
    for (let a = 0; a < size; a++) {
      const j = columns[a];
      if (factors[j] === 0) continue;
      const scaled = Math.abs(values[a]) * spreads[j];
      total += (factors[j] / spreads[j]) * penalty.cost(scaled, j) + (penalty.ridge * scaled * scaled) / 2;
    }
    return total;
  }
}

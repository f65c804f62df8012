import { uninitialised, type Vector } from '../../../numerics/arrays';
import { log1p, squared } from '../../../numerics/elementary';
import { columnDot, sum } from '../../../numerics/vectors';
import type { ActiveDesign } from './active-design';
import type { Point } from './point';

/** The slope of the log posterior along each column's jump, at one product a column. */
export class ScoreTests {
  /** Whether the chain has moved since the last question. */
  stale = true;
  private readonly gradient: Vector;
  /** The score, less the part that the model's own coefficients could take up. */
  private readonly residual: Vector;
  private information = 0;

  constructor(private readonly active: ActiveDesign) {
    this.gradient = uninitialised(active.capacity);
    this.residual = uninitialised(active.design.x.rows);
  }

  /** Laplace's approximation to the log factor for adding column j. */
  guess(point: Point, j: number, unexplainedShare: number): number {
    const { variance } = this.active;
    const slope = this.slope(point, j);
    const information = unexplainedShare * this.information;
    return 0.5 * (squared(slope) / (information + 1 / variance) - log1p(variance * information));
  }

  zScore(point: Point, j: number): number {
    return this.slope(point, j) / Math.sqrt(this.information);
  }

  private slope(point: Point, j: number): number {
    const { active, residual } = this;
    if (this.stale) {
      active.subtractWeighted(residual, point.score, active.metric.solve(active.gradient(this.gradient, point)));
      this.information = sum(point.curvature);
      this.stale = false;
    }
    return columnDot(active.design.x, j, residual);
  }
}

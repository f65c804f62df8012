import { uninitialised, type Vector } from '../../../numerics/arrays';
import { log1p, squared } from '../../../numerics/elementary';
import { columnDot, sum } from '../../../numerics/vectors';
import type { Frame } from './frame';
import type { Point } from './point';

/** The slope of the log posterior along each column's bridge, at one product a column. */
export class Screen {
  /** Whether the chain has moved since the last question. */
  stale = true;
  private readonly gradient: Vector;
  /** The score, less the part that the model's own coefficients could take up. */
  private readonly residual: Vector;
  private information = 0;

  constructor(private readonly frame: Frame) {
    this.gradient = uninitialised(frame.capacity);
    this.residual = uninitialised(frame.design.x.rows);
  }

  /** Laplace's approximation to the log factor for adding column j. */
  guess(point: Point, j: number, novelty: number): number {
    const { variance } = this.frame;
    const slope = this.slope(point, j);
    const information = novelty * this.information;
    return 0.5 * (squared(slope) / (information + 1 / variance) - log1p(variance * information));
  }

  zScore(point: Point, j: number): number {
    return this.slope(point, j) / Math.sqrt(this.information);
  }

  private slope(point: Point, j: number): number {
    const { frame, residual } = this;
    if (this.stale) {
      frame.subtractWeighted(residual, point.score, frame.metric.solve(frame.gradient(this.gradient, point)));
      this.information = sum(point.curvature);
      this.stale = false;
    }
    return columnDot(frame.design.x, j, residual);
  }
}

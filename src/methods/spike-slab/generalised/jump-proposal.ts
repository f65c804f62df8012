import gammaln from '@stdlib/math-base-special-gammaln';
import { column, matrix, range, uninitialised, type Vector } from '../../../numerics/arrays';
import { Cholesky } from '../../../numerics/cholesky';
import { log, log1p, pow } from '../../../numerics/elementary';
import type { Random } from '../../../numerics/random';
import { addScaled, dot, weightedDot } from '../../../numerics/vectors';
import type { ActiveDesign } from './active-design';
import type { Point } from './point';

/** The proposal is Student's t, whose tails cover the skewed conditionals of small samples. */
const TAIL = 8;
const MOST_NEWTON_STEPS = 8;
const MOST_HALVINGS = 20;
/** Newton's method stops when its step is this short, in squared standard deviations. */
const CLOSE = 2;

/**
 * A reversible jump between a model and the same with one more block, whose coefficients are t. The other coefficients
 * move by -Ct, where C regresses the block on the model in the active design's metric, so that they make room for it. That map
 * is a shear, with Jacobian 1. The proposal for t is centred by Newton's method from t = 0, and so depends on the
 * smaller model's point alone. Acceptance uses the exact likelihood.
 */
export class JumpProposal {
  block = -1;
  size = 0;
  /** The block's coefficients. */
  readonly step: Vector;
  /** Minus the second derivative in the block's first coefficient at t = 0, the slab apart. */
  information = NaN;
  private readonly borders: Vector[];
  private readonly loadings: Vector[];
  /** The change in the linear predictor per unit of each of the block's coefficients. */
  private readonly directions: Vector[];
  private readonly centre: Vector;
  private readonly gradient: Vector;
  private readonly hessian: Vector;
  private readonly precision: Cholesky;
  private readonly logConstants: number[];

  constructor(
    private readonly active: ActiveDesign,
    widest: number,
  ) {
    const vectors = (length: number): Vector[] => range(widest).map(() => uninitialised(length));
    this.borders = vectors(active.capacity);
    this.loadings = vectors(active.capacity);
    this.directions = vectors(active.design.x.rows);
    this.step = uninitialised(widest);
    this.centre = uninitialised(widest);
    this.gradient = uninitialised(widest);
    this.hessian = uninitialised(widest * widest);
    this.precision = new Cholesky(widest);
    this.logConstants = range(widest + 1).map(
      (m) => gammaln((TAIL + m) / 2) - gammaln(TAIL / 2) - (m / 2) * log(TAIL * Math.PI),
    );
  }

  /** Sets the jump from the active design's model to that with `block`. */
  span(block: number): void {
    const { active } = this;
    const { x, blockStarts } = active.design;
    this.block = block;
    this.size = blockStarts[block + 1] - blockStarts[block];
    for (let c = 0; c < this.size; c++) {
      const j = blockStarts[block] + c;
      active.border(this.borders[c], j, active.size + c);
      for (let a = 0; a < active.size; a++) this.loadings[c][a] = this.borders[c][a];
      active.addTimes(this.directions[c], column(x, j), -1, active.metric.solve(this.loadings[c]));
    }
  }

  /** Adds the block's columns to the active design. */
  complete(): void {
    const start = this.active.design.blockStarts[this.block];
    for (let c = 0; c < this.size; c++) this.active.append(start + c, this.borders[c]);
  }

  /** Moves from the smaller model's point to the larger's, at `t`; or, with `sign` -1, back. */
  cross(from: Point, to: Point, t: Vector, sign: 1 | -1): void {
    const positions = this.active.size;
    to.predictor.set(from.predictor);
    for (let a = 0; a < positions; a++) to.coefficients[a] = from.coefficients[a];
    for (let c = 0; c < this.size; c++) {
      addScaled(to.predictor, sign * t[c], this.directions[c]);
      addScaled(to.coefficients, -sign * t[c], this.loadings[c], positions);
      to.coefficients[positions + c] = t[c];
    }
    to.evaluate();
  }

  /** Fits the proposal to the posterior along the jump from `smaller`. False if that fails. `trial` is scratch. */
  aim(smaller: Point, trial: Point): boolean {
    const { centre, gradient, size } = this;
    centre.fill(0);
    let at = smaller;
    let height = smaller.logLikelihood + this.active.logPrior(smaller.coefficients);
    for (let iteration = 1; ; iteration++) {
      if (!this.differentiate(at)) return false;
      if (iteration === 1) this.information = this.hessian[0];
      const distance = this.precision.solveLower(gradient);
      addScaled(centre, 1, this.precision.solveUpper(gradient), size);
      if (distance < CLOSE || iteration === MOST_NEWTON_STEPS) return Number.isFinite(distance);
      const before = height;
      for (let halvings = 1; ; halvings++) {
        this.cross(smaller, (at = trial), centre, 1);
        height = this.logPosterior(trial);
        if (height > before || halvings === MOST_HALVINGS) break;
        addScaled(centre, -pow(0.5, halvings), gradient, size);
      }
    }
  }

  /** Draws `step` from the proposal. */
  draw(random: Random): void {
    const spread = Math.sqrt(TAIL / 2 / random.gamma(TAIL / 2));
    for (let c = 0; c < this.size; c++) this.step[c] = spread * random.normal();
    addScaled(this.precision.solveUpper(this.step), 1, this.centre, this.size);
  }

  /** The log of posterior(larger) / (posterior(smaller) × proposal(step)), the model prior apart. */
  logFactor(smaller: Point, larger: Point): number {
    const { active, size, precision } = this;
    let distance = 0;
    for (let c = 0; c < size; c++) {
      let whitened = 0;
      for (let d = c; d < size; d++) whitened += precision.entry(d, c) * (this.step[d] - this.centre[d]);
      distance += whitened * whitened;
    }
    const logProposal =
      this.logConstants[size] + precision.logDeterminant() / 2 - ((TAIL + size) / 2) * log1p(distance / TAIL);
    const gain = this.logPosterior(larger) - smaller.logLikelihood - active.logPrior(smaller.coefficients);
    return gain - (size / 2) * log(2 * Math.PI * active.variance) - logProposal;
  }

  private logPosterior(larger: Point): number {
    return larger.logLikelihood + this.active.logPrior(larger.coefficients, this.active.size + this.size);
  }

  /** The gradient in t, and a factor of minus the Hessian, at the point that `centre` leads to. */
  private differentiate({ coefficients, score, curvature }: Point): boolean {
    const { active, size, loadings, directions, hessian } = this;
    for (let c = 0; c < size; c++) {
      let slope = dot(directions[c], score) - this.centre[c] / active.variance;
      for (let a = 1; a < active.size; a++) slope += active.precision(a) * loadings[c][a] * coefficients[a];
      this.gradient[c] = slope;
      for (let d = 0; d <= c; d++) {
        let bend = weightedDot(directions[c], directions[d], curvature);
        for (let a = 1; a < active.size; a++) bend += active.precision(a) * loadings[c][a] * loadings[d][a];
        hessian[c * size + d] = bend;
      }
    }
    return this.precision.factorise(matrix(size, size, hessian), 1 / active.variance);
  }
}

import { vectorOf, type Vector } from '../../numerics/arrays';
import { log, squared } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { addColumn, columnDot, dot } from '../../numerics/vectors';
import type { ContrastStart } from '../model-search/contrast-start';
import { CollapsedBlock } from './collapsed-block';
import { plainSweepCost, type Regression } from './regression';
import { Threshold } from './threshold';

/** What integrating out may cost, as a multiple of a plain sweep. */
const BUDGET = 0.7;
/** A column with less than this share of its squared norm left is a combination of others, to rounding error. */
const LEAST_PRECISION = 1e-13;
const SWEEPS_PER_REFRESH = 64;

/** What the data say of one coefficient: its least-squares value is score / precision, with variance σ² / precision. */
export interface Evidence {
  precision: number;
  score: number;
}

/** The log-likelihood of βⱼ ~ N(0, σ²v), less that of βⱼ = 0. */
export function logBayesFactor({ precision, score }: Evidence, variance: number, sigma: number): number {
  const spread = 1 + precision * variance;
  return ((squared(score / sigma) * variance) / spread - log(spread)) / 2;
}

/**
 * The coefficients of a scale mixture of normals, βⱼ ~ N(0, σ²vⱼ), under a partly collapsed Gibbs sampler.
 *
 * A sweep redraws each (vⱼ, βⱼ) with the coefficients of large variance integrated out, so that correlated columns make
 * way for it, and ends with a joint draw of those. This is exact: which others are integrated out depends only on their
 * own variances, on which the update conditions.
 */
export class CoefficientSampler {
  readonly values: Float64Array;
  readonly variances: Float64Array;
  /** Each coefficient's conditional mean when it was last placed. */
  readonly means: Float64Array;
  /** y - Xβ. Within a sweep, a coefficient that is integrated out counts as zero here and in `values`. */
  readonly residual: Vector;
  sigma = 1;
  private readonly block: CollapsedBlock;
  private readonly collapsed: Uint8Array;
  private readonly evidence: Evidence = { precision: 0.5, score: 0.5 };
  private readonly threshold: Threshold;
  private largeVariance = Infinity;
  private sweeps = 0;

  constructor(
    private readonly regression: Regression,
    private readonly random: Random,
    warmUp: number,
  ) {
    const { columns } = regression.x;
    [this.values, this.variances, this.means] = [0, 1, 2].map(() => new Float64Array(columns));
    this.residual = vectorOf(regression.y);
    this.block = new CollapsedBlock(regression);
    this.collapsed = new Uint8Array(columns);
    this.threshold = new Threshold(BUDGET * plainSweepCost(regression), warmUp);
  }

  /** Takes these coefficients and this noise, with variances to suit. */
  startFrom({ columns, values, sigma }: ContrastStart): void {
    this.sigma = sigma;
    columns.forEach((j, a) => {
      this.values[j] = values[a];
      this.variances[j] = squared(values[a] / sigma);
    });
    this.refreshResidual();
  }

  residualSumOfSquares(): number {
    return dot(this.residual, this.residual) + this.regression.noiseFloor;
  }

  /** Runs `visit`, which calls `examine` and `place` in turn. `scale` is that of the variances' prior. */
  sweep(scale: number, visit: () => void): void {
    const { block, variances, values, residual } = this;
    const { x } = this.regression;
    if (++this.sweeps % SWEEPS_PER_REFRESH === 0) this.refreshResidual();
    this.largeVariance = this.threshold.next(variances, scale, block.work);
    block.work = 0;
    for (let j = 0; j < variances.length; j++) {
      if (variances[j] <= this.largeVariance) continue;
      this.examine(j);
      this.place(j, variances[j]);
    }
    visit();
    for (const j of block.drawAndEmpty(values, this.sigma, this.random)) addColumn(residual, -values[j], x, j);
    this.collapsed.fill(0);
  }

  /** The evidence on βⱼ given the other variances and the small coefficients. It holds until the next call. */
  examine(j: number): Evidence {
    const { block, evidence } = this;
    const { x, squaredNorms, observations } = this.regression;
    if (this.collapsed[j]) block.remove(j);
    this.collapsed[j] = 0;
    evidence.precision = Math.max(squaredNorms[j] - block.project(j), LEAST_PRECISION * observations);
    evidence.score = columnDot(x, j, this.residual) - block.explainedScore() + evidence.precision * this.values[j];
    return evidence;
  }

  /** Gives the column just examined its variance, which may be zero, and draws its coefficient or integrates it out. */
  place(j: number, variance: number, collapse: boolean = variance > this.largeVariance): void {
    const { precision, score } = this.evidence;
    const spread = variance / (1 + precision * variance);
    const mean = score * spread;
    const value = collapse || variance === 0 ? 0 : mean + this.sigma * Math.sqrt(spread) * this.random.normal();
    const change = value - this.values[j];
    this.variances[j] = variance;
    this.means[j] = mean;
    this.values[j] = value;
    if (change !== 0) {
      addColumn(this.residual, -change, this.regression.x, j);
      this.block.shift(change);
    }
    if (!collapse) return;
    this.block.add(j, 1 / spread, score);
    this.collapsed[j] = 1;
  }

  /**
   * Between sweeps: proposes that near copies exchange coefficients and variances, which leaves the prior as it
   * is. One at a time, a strong signal would hardly ever cross from one to the other.
   */
  swapNearCopies(): void {
    const { values, variances, residual, random } = this;
    const { x, squaredNorms, nearCopies, observations } = this.regression;
    for (const { first, second, correlation } of nearCopies) {
      // Small coefficients mix well as they are. Skipping some swaps at random keeps exact copies from cycling.
      if (Math.max(variances[first], variances[second]) * observations < 4 || random.uniform() < 0.5) continue;
      const sign = Math.sign(correlation);
      const change = sign * values[second] - values[first];
      const along = columnDot(x, first, residual) - sign * columnDot(x, second, residual);
      const product = Math.abs(correlation) * Math.sqrt(squaredNorms[first] * squaredNorms[second]);
      const distance = squaredNorms[first] + squaredNorms[second] - 2 * product;
      if (!random.accepts((change * (along - (change * distance) / 2)) / squared(this.sigma))) continue;
      addColumn(residual, -change, x, first);
      addColumn(residual, sign * change, x, second);
      [values[first], values[second]] = [sign * values[second], sign * values[first]];
      [variances[first], variances[second]] = [variances[second], variances[first]];
    }
  }

  refreshResidual(): void {
    const { x, y } = this.regression;
    this.residual.set(y);
    this.values.forEach((value, j) => value !== 0 && addColumn(this.residual, -value, x, j));
  }
}

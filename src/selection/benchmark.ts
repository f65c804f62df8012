// Posterior benchmarking: section 2.4 of "A Bayesian decision-theoretic approach to sparse estimation".
import type { Design } from '../data/design';
import type { Likelihood } from '../families/family';
import { familyOf } from '../families/list';
import type { PathAxes } from '../model/result';
import { column, indices, matrix, uninitialised, type Matrix, type Vector } from '../numerics/arrays';
import { squared } from '../numerics/elementary';
import { scoped } from '../numerics/heap';
import { average, centralInterval, evenlySpaced } from '../numerics/quantiles';
import { addColumns, addScaled, dot, multiplyElements, transposeTimes } from '../numerics/vectors';
import { linearPredictor, type Estimate, type PathPoint } from '../solvers/estimate';
import { isLeastSquares } from '../solvers/penalised/sample';
import type { Draw, Posterior } from '../solvers/posterior';
import { fittedMeans, posteriorMean } from './fitted';
import { summariseRows, type RowSummary } from './row-summary';

const SPREAD_LEVEL = 0.9;
/** Enough for a plot, and for the costliest posterior. */
export const LEAST_DRAWS = 250;
const MOST_DRAWS = 1000;
/** Multiplications to spend on the draws' fitted values, where the least number of draws allows. */
const BUDGET = 1e9;
/** Every draw passes over this many of its columns in turn, which keeps those of a dense posterior in the cache. */
const COLUMNS_AT_ONCE = 64;

export interface JudgedPoint extends PathPoint {
  /** The expected loss, on the standardised scale. */
  loss: number;
  /** Whether the loss's 90% interval reaches down to the benchmark. */
  adequate: boolean;
}

/** Xβ for every draw, side by side, without the intercepts. */
function fitDraws(x: Matrix, draws: readonly Draw[]): Matrix {
  const fitted = matrix(x.rows, draws.length);
  const longest = Math.max(...draws.map(({ columns }) => columns.length));
  const [which, coefficients] = [indices(COLUMNS_AT_ONCE), uninitialised(COLUMNS_AT_ONCE)];
  const targets = draws.map((_, d) => column(fitted, d));
  for (let start = 0; start < longest; start += COLUMNS_AT_ONCE) {
    draws.forEach(({ columns, values }, d) => {
      const count = Math.min(COLUMNS_AT_ONCE, columns.length - start);
      for (let a = 0; a < count; a++) {
        which[a] = columns[start + a];
        coefficients[a] = values[start + a];
      }
      if (count > 0) addColumns(targets[d], 1, x, which, coefficients, count);
    });
  }
  return fitted;
}

/**
 * The loss of an estimate b if a draw β were the truth is ‖Xβ - Xb‖², or for classes and counts the deviance of b's
 * means from β's. Let ℓ be the log-likelihood of the posterior mean's fitted values, and s its gradient at Xβ. Either
 * loss is then 2 [ℓ(Xβ) - s'Xβ + s'Xb - ℓ(Xb)], so that one product judges an estimate against all the draws.
 * Under a link that is not canonical, that is the deviance to second order in Xb - Xβ.
 */
export class Benchmark {
  private readonly rows: RowSummary;
  private readonly target: Vector;
  /** Of the target. Absent for least squares. */
  private readonly likelihood: Likelihood | undefined;
  private readonly scratch: Vector;
  private readonly gradients: Matrix;
  private readonly offsets: Float64Array;
  /** The expected loss of the posterior mean. */
  private readonly least: number;

  constructor(
    private readonly design: Design,
    posterior: Posterior,
    mostDraws: number = MOST_DRAWS,
  ) {
    const mean = posteriorMean(posterior);
    this.rows = summariseRows(design, mean);
    this.scratch = uninitialised(this.rows.x.rows);
    this.target = fittedMeans(design, this.predictor(mean));
    this.likelihood = familyOf(design).likelihood?.({ y: this.target, weights: this.rows.weights });
    const affordable = Math.floor(BUDGET / (this.rows.x.rows * posterior.draws[0].columns.length));
    const draws = evenlySpaced(posterior.draws, Math.max(LEAST_DRAWS, Math.min(mostDraws, affordable)));
    this.gradients = fitDraws(this.rows.x, draws);
    const predictor = uninitialised(this.rows.x.rows);
    this.offsets = Float64Array.from(draws, ({ intercept }, d) => {
      const gradient = column(this.gradients, d);
      predictor.fill(this.interceptThatCounts(intercept));
      addScaled(predictor, 1, gradient);
      return this.closeness(predictor, gradient) - dot(gradient, predictor);
    });
    this.least = average(this.losses(mean));
  }

  /** The benchmark, in the units of a point's criterion. */
  get level(): number {
    return this.perRow(this.least);
  }

  get criterion(): PathAxes['criterion'] {
    return {
      label: isLeastSquares(this.design) ? 'Excess squared error' : 'Excess deviance',
      explanation:
        'How far this model’s fitted values probably lie from the true ones, per row, with a 90% interval. ' +
        'A model whose interval reaches the line predicts about as well as the whole posterior.',
    };
  }

  judge(estimate: Estimate, position: number): JudgedPoint {
    const losses = this.losses(estimate);
    const loss = average(losses);
    const [lower, upper] = centralInterval(losses, SPREAD_LEVEL);
    const spread: [number, number] = [this.perRow(lower), this.perRow(upper)];
    return { ...estimate, position, criterion: this.perRow(loss), spread, loss, adequate: lower <= this.least };
  }

  private losses(estimate: Estimate): Float64Array {
    return scoped(() => {
      const predictor = this.predictor(estimate);
      const closeness = this.closeness(predictor, uninitialised(predictor.length));
      const products = transposeTimes(uninitialised(this.offsets.length), this.gradients, predictor);
      return this.offsets.map((offset, d) => Math.max(0, 2 * (offset + products[d] - closeness)));
    });
  }

  /** ℓ at a linear predictor, and its gradient there. */
  private closeness(predictor: Vector, gradient: Vector): number {
    const { weights } = this.rows;
    const derivatives = { score: gradient, curvature: this.scratch };
    if (this.likelihood) return this.likelihood.at(predictor, this.design.parameters, derivatives);
    const residual = weights ? this.scratch : gradient;
    residual.set(this.target);
    addScaled(residual, -1, predictor);
    if (weights) multiplyElements(gradient, residual, weights);
    return -dot(gradient, residual) / 2;
  }

  private predictor(estimate: Estimate): Vector {
    return linearPredictor(this.rows.x, { ...estimate, intercept: this.interceptThatCounts(estimate.intercept) });
  }

  /** With centred columns and a squared loss the intercept is the same for every model, and is left out. */
  private interceptThatCounts(intercept: number): number {
    return isLeastSquares(this.design) ? 0 : intercept;
  }

  private perRow(loss: number): number {
    return (loss / this.design.observations) * squared(this.design.responseScale);
  }
}

/** The sparsest adequate point, and of that size the last; if there is none, the point of least loss. */
export function benchmarkChoice(points: JudgedPoint[]): number {
  const merit = (point: JudgedPoint): number => (point.adequate ? point.columns.length : Infinity);
  return points.reduce((best, point, index) => {
    const isBetter = point.adequate
      ? merit(point) <= merit(points[best])
      : !points[best].adequate && point.loss < points[best].loss;
    return isBetter ? index : best;
  }, 0);
}

/** How far to follow a path so that it shows what lies a little past `size`. A small design shows all of it. */
export function sizeToShow(size: number): number {
  return Math.max(12, size + 5, Math.ceil(1.2 * size));
}

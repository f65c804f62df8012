import { range } from '../../numerics/arrays';
import { squared } from '../../numerics/elementary';
import { defineTask, type Context, type Task } from '../../numerics/tasks';
import { devianceIn } from '../penalised/losses';
import { followPath, type Followed, type Grid, type Tracer } from '../penalised/path';
import { splitSample, type FoldedSample, type Sample } from '../penalised/sample';

/** Everything that a method does to a sample happens in `start`, and so inside each fold. `Options` is plain data. */
export interface Estimator<Options> {
  start(sample: Sample, weights: Float64Array, options: Options): Tracer;
  task: Task<Job<Options>, Followed | HeldOut>;
}

export interface Validation<Options> {
  folded: FoldedSample;
  /** Per column: 0 for an adjustment covariate, and otherwise 1. */
  weights: Float64Array;
  options: Options;
  grid: Grid;
}

/** A null fold is the whole sample, whose path runs beside the others. */
type Job<Options> = Validation<Options> & { fold: number | null };

interface HeldOut {
  observations: number;
  /** By level, then by variant. */
  deviances: number[][];
  converged: boolean;
  capped: boolean;
}

/** The mean held-out deviance per observation, and its standard error over the folds. */
export interface HeldOutError {
  mean: number;
  standardError: number;
}

export interface Validated extends Pick<Followed, 'points'> {
  /** By level, then by variant. */
  errors: HeldOutError[][];
  /** The last level at which the error can change, if the size cap ended the path or its longest fold there. */
  cappedAt: number | null;
  foldsConverged: boolean;
}

/** Call at the top level of a module. */
export function defineEstimator<Options>(name: string, start: Estimator<Options>['start']): Estimator<Options> {
  const run = ({ folded, weights, options, grid, fold }: Job<Options>): Followed | HeldOut => {
    if (fold === null) return followPath(start(folded.whole, weights, options), grid, folded.whole);
    const { fitted, held } = splitSample(folded, fold);
    const { points, capped } = followPath(start(fitted, weights, options), grid, fitted);
    const deviance = devianceIn(held);
    return {
      observations: held.observations,
      capped,
      deviances: points.map((variants) => variants.map(deviance)),
      converged: points.every((variants) => variants.every(({ converged }) => converged)),
    };
  };
  return { start, task: defineTask(`${name}-fold`, run) };
}

/** A fold whose path ended early stands by its last model. */
function pool(folds: HeldOut[], point: number, variant: number): HeldOutError {
  const totals = folds.map(({ deviances }) => deviances[Math.min(point, deviances.length - 1)][variant]);
  const observations = folds.reduce((total, fold) => total + fold.observations, 0);
  const mean = totals.reduce((total, deviance) => total + deviance, 0) / observations;
  const squares = folds.reduce(
    (total, fold, f) => total + fold.observations * squared(totals[f] / fold.observations - mean),
    0,
  );
  return { mean, standardError: Math.sqrt(squares / observations / (folds.length - 1)) };
}

export function crossValidate<Options>(
  estimator: Estimator<Options>,
  validation: Validation<Options>,
  { workers, progress }: Context,
): Validated {
  const { whole, folds } = validation.folded;
  const jobs = [null, ...range(folds.count)].map((fold) => ({ ...validation, fold }));
  const { rows, columns } = whole.x;
  const perLevel = 'products' in whole ? 10 * squared(columns) : (rows * columns) / 2;
  const onProgress = (finished: number): void => progress('Cross-validating', finished / jobs.length);
  onProgress(0);
  const cost = jobs.length * validation.grid.count * perLevel;
  const [{ points, capped }, ...heldOut] = workers.map(estimator.task, jobs, { cost, onProgress }) as [
    Followed,
    ...HeldOut[],
  ];
  const longest = heldOut.reduce((a, b) => (b.deviances.length > a.deviances.length ? b : a));
  const [length, isCapped] =
    longest.deviances.length < points.length ? [longest.deviances.length, longest.capped] : [points.length, capped];
  return {
    points,
    cappedAt: isCapped ? length - 1 : null,
    errors: points.map((variants, point) => variants.map((_, variant) => pool(heldOut, point, variant))),
    foldsConverged: heldOut.every(({ converged }) => converged),
  };
}

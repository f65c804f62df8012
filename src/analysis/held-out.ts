// Cross-validation of a whole method: each fold standardises, tunes and fits without the rows that it then predicts.
import { isContinuous, type Design } from '../data/design';
import { restrictRows, type Restriction } from '../data/rows';
import type { Fit } from '../methods/method';
import { Refusal } from '../model/refusal';
import type { Settings } from '../model/request';
import type { Warning } from '../model/warning';
import { range } from '../numerics/arrays';
import { log } from '../numerics/elementary';
import { scoped } from '../numerics/heap';
import { evenlySpaced } from '../numerics/quantiles';
import { deriveSeed } from '../numerics/random';
import { defineTask, inlineWorkers, type Context, type Workers } from '../numerics/tasks';
import { inverseLink, linearPredictor, posteriorMean } from '../selection/fitted';
import type { Estimate } from '../solvers/estimate';
import { rowsOfFold, type Folds } from '../solvers/validation/folds';
import { convergenceWarnings } from './fit-warnings';
import { findMethod, type Resolved } from './resolve';

const AVERAGED_DRAWS = 200;
/** A fold copies the design. Above this many cells the folds take turns, and share the threads within each. */
const MOST_CELLS_SIDE_BY_SIDE = 2e7;

interface FoldJob {
  design: Design;
  folds: Folds;
  fold: number;
  method: string;
  settings: Settings;
  seed: number;
}

export interface HeldOut {
  /** Each row's prediction by a fit that did not see it, on the scale of the linear predictor. */
  predictors: Float64Array;
  warnings: Warning[];
}

/** As in `predict`: averaged over the posterior where there is one, and for classes and counts as a mean response. */
function predictRows(design: Design, part: Restriction, { posterior, path }: Fit, rows: Int32Array): Float64Array {
  const at = (estimate: Estimate): Float64Array =>
    scoped(() => {
      const predictor = linearPredictor(design.x, part.restore(estimate));
      return Float64Array.from(rows, (row) => predictor[row]);
    });
  if (!posterior) return at(path?.points[path.chosen] as Estimate);
  if (isContinuous(design.family)) return at(posteriorMean(posterior));
  const draws = evenlySpaced(posterior.draws, AVERAGED_DRAWS);
  const meanAt = inverseLink(design.family);
  const means = new Float64Array(rows.length);
  for (const draw of draws) {
    at({ ...draw, values: Float64Array.from(draw.values) }).forEach(
      (value, i) => (means[i] += meanAt(value) / draws.length),
    );
  }
  const floored = (value: number): number => log(Math.max(value, 1e-15));
  return means.map((mean) => (design.family === 'poisson' ? floored(mean) : floored(mean) - floored(1 - mean)));
}

function fitFold({ design, folds, fold, method, settings, seed }: FoldJob, workers: Workers = inlineWorkers): HeldOut {
  const rows = range(design.x.rows).filter((row) => folds.ofRow[row] !== fold);
  if (rows.length < 3 || rows.every((row) => design.y[row] === design.y[rows[0]])) {
    throw new Refusal('Too few rows differ in their response to hold any out. Cross-validation needs more rows.');
  }
  const part = restrictRows(design, rows);
  const unnamed = ({ length }: Int32Array): string[] => Array<string>(length).fill('');
  const labels = { variables: unnamed(part.columns), blocks: unnamed(part.blocks), lines: Int32Array.from(rows) };
  const context = { seed: deriveSeed(seed, 'held out', fold), workers, progress: () => undefined, labels };
  const fit = findMethod(method).fit(part.design, settings, context);
  return {
    predictors: predictRows(design, part, fit, rowsOfFold(folds, fold)),
    warnings: [...(fit.warnings ?? []), ...convergenceWarnings(fit.posterior?.convergence)],
  };
}

const foldTask = defineTask('held-out-fold', (job: FoldJob) => fitFold(job));

/** Subsampling frequencies change no estimate, and would multiply the work. */
function withoutStability({ method, settings }: Resolved): Settings {
  return method.settings.parse({ ...settings, stability: undefined }) as Settings;
}

export function heldOut(design: Design, resolved: Resolved, folds: Folds, context: Context): HeldOut {
  const { workers, seed } = context;
  const shared = { design, folds, method: resolved.method.id, settings: withoutStability(resolved), seed };
  const jobs = range(folds.count).map((fold) => ({ ...shared, fold }));
  const onProgress = (finished: number): void =>
    context.progress(`Cross-validating ${shared.method}`, finished / folds.count);
  const inTurn = (job: FoldJob): HeldOut => {
    onProgress(job.fold);
    return scoped(() => fitFold(job, workers));
  };
  const cells = design.x.values.length;
  onProgress(0);
  const parts =
    cells > MOST_CELLS_SIDE_BY_SIDE
      ? jobs.map(inTurn)
      : workers.map(foldTask, jobs, { cost: 1e4 * folds.count * cells, onProgress });
  const predictors = new Float64Array(design.x.rows);
  parts.forEach((part, fold) => rowsOfFold(folds, fold).forEach((row, i) => (predictors[row] = part.predictors[i])));
  return { predictors, warnings: parts.flatMap(({ warnings }) => warnings) };
}

// A penalised estimator, followed from the empty model down a grid of levels.
import { caseCount } from '../../data/cases';
import type { Design } from '../../data/design';
import { familyOf } from '../../families/list';
import { log, pow } from '../../numerics/elementary';
import type { Sample } from './sample';
import type { Solution } from './solver';

/** An estimator at work on one sample. It is asked for levels in falling order. */
export interface Tracer {
  /** The level at which the model is first empty; 0 if no column would ever enter. */
  top(): number;
  /** One solution for each variant that tuning may choose among; most estimators have just one. */
  at(level: number): Solution[];
  nullDeviance: number;
}

/** How far a path goes. */
export interface Extent {
  /** The usual grid has this many levels, evenly spaced in the logarithm, down to this share of the top. */
  count: number;
  ratio: number;
  /** The path ends before a model with more columns than this. */
  largest: number;
  /** The number of cases in the whole sample, beside which a model counts as small or large. */
  cases: number;
  /** Whether it ends when the fit stops improving. A path with plateaus must not. */
  endsWhenFlat: boolean;
}

export interface Grid extends Extent {
  levels: number[];
  /** The path goes at least as far as this index. */
  required: number;
}

const DEEPEST_RATIO = 1e-4;
const FLAT = 1e-5;
const SATURATED = 1e-3;

/** glmnet's default grid. */
export function usualExtent(design: Design): Extent {
  const cases = caseCount(design);
  const ratio = cases < design.x.columns ? 0.01 : DEEPEST_RATIO;
  return { count: 100, ratio, largest: Infinity, cases, endsWhenFlat: false };
}

/** The levels below `top`, with a `fixed` one put in its place among them. */
export function gridFrom(top: number, extent: Extent, fixed?: number): Grid {
  const step = pow(extent.ratio, 1 / (extent.count - 1));
  const length = Math.max(extent.count, 1 + Math.round(log(DEEPEST_RATIO) / log(step)));
  const usual = top > 0 ? Array.from({ length }, (_, i) => top * pow(step, i)) : [fixed ?? 1];
  if (fixed === undefined) return { ...extent, levels: usual, required: 0 };
  const above = usual.filter((level) => level > fixed);
  return { ...extent, levels: [...above, fixed, ...usual.filter((level) => level < fixed)], required: above.length };
}

/** Whether going further would only chase noise. */
function isFinished(points: Solution[][], grid: Grid, sample: Sample, nullDeviance: number): boolean {
  const { isBinary } = familyOf(sample);
  const { deviance, columns } = points[points.length - 1][0];
  // A small model that fits almost perfectly has a strong signal, whose shrinkage is still worth undoing.
  const roomLeft = !isBinary && columns.length < grid.cases / 4;
  if (points.length >= grid.count && !roomLeft) return true;
  if (deviance < SATURATED * nullDeviance && (isBinary || (sample.x.columns >= grid.cases && !roomLeft))) return true;
  // The step to or from a fixed level may be too short to judge by.
  if (!grid.endsWhenFlat || points.length < Math.max(5, grid.required + 3)) return false;
  return points[points.length - 2][0].deviance - deviance < FLAT * Math.min(deviance, nullDeviance - deviance);
}

export interface Followed {
  /** By level, then by variant. */
  points: Solution[][];
  /** Whether the path ended because the next model was too large. */
  capped: boolean;
}

/** The solutions at each level, as far as the path is worth following. */
export function followPath(tracer: Tracer, grid: Grid, sample: Sample, onPoint?: (done: number) => void): Followed {
  const points: Solution[][] = [];
  for (const level of grid.levels) {
    const variants = tracer.at(level);
    if (points.length > grid.required && variants[0].columns.length > grid.largest) return { points, capped: true };
    points.push(variants);
    onPoint?.(Math.min(points.length / grid.count, 1));
    if (points.length > grid.required && isFinished(points, grid, sample, tracer.nullDeviance)) break;
  }
  return { points, capped: false };
}

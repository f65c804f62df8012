// One wild value barely moves a median regression, but it sets both scales of Algorithm 3: σ is the mean absolute
// residual, and the slab is as wide as the response's standard deviation. Either then hides every effect. So the wild
// rows are found and set aside, and the paper's model is fitted to the rest.
import type { Design } from '../../data/design';
import { wildLimit } from '../../families/laplace/wild-values';
import { asColumn, range, vector, vectorOf } from '../../numerics/arrays';
import { standardiseColumns } from '../../numerics/columns';
import { squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import type { Context } from '../../numerics/tasks';
import { sum } from '../../numerics/vectors';
import { medianResiduals, rowsFittedAlone } from './median-regression';
import { effectsOf, type Approximation } from './model';
import { fittedValues } from './terms';
import { PriorTuning } from './tuning';

const MOST_ROUNDS = 10;
/** The weight of a row that is set aside. At 0, a kept level with no other row would make the fit singular. */
const NEGLIGIBLE_WEIGHT = 1e-6;
/** A fit that widens the limit by more than this factor has followed a wild value away from the other rows. */
const MOST_WIDENING = 2;

/** What Algorithms 1 to 3 are run on: a response of mean 0 and standard deviation 1 over the rows that count. */
export interface Trimmed {
  design: Design;
  wildRows: number[];
  /** The approximation on the scale of the original design. */
  restore(q: Approximation): Approximation;
}

/** A fit's columns, and its fitted values on the scale of the original design. */
interface Fitted {
  columns: number[];
  values: Float64Array;
}

function weightsWithout({ weights, x }: Design, rows: number[]): Design['weights'] {
  if (rows.length === 0) return weights;
  const rest = weights ? vectorOf(weights) : vector(x.rows, 1);
  for (const i of rows) rest[i] = NEGLIGIBLE_WEIGHT * Math.min(rest[i], 1);
  return rest;
}

function trimmed(whole: Design, response: Float64Array, wildRows: number[]): Trimmed {
  const [y, weights] = [vectorOf(response), weightsWithout(whole, wildRows)];
  const observations = weights ? sum(weights) : y.length;
  const moments = standardiseColumns(asColumn(y), weights, observations);
  const [center, scale] = [moments.center[0], moments.scale[0]];
  return {
    design: { ...whole, y, weights, observations, gram: wildRows.length > 0 ? null : whole.gram },
    wildRows,
    restore: (q) => ({
      ...q,
      mean: q.mean.map((value, a) => scale * value + (a === 0 ? center : 0)),
      covariance: q.covariance.map((value) => value * squared(scale)),
      precision: q.precision.map((value) => value / squared(scale)),
      noisePrecision: q.noisePrecision / squared(scale),
    }),
  };
}

function without(design: Design, wildRows: number[], { values }: Fitted): Trimmed {
  const response = design.y.slice();
  for (const i of wildRows) response[i] = values[i];
  return trimmed(design, response, wildRows);
}

const rowsBeyond = (limit: number, residuals: Float64Array): number[] =>
  range(residuals.length).filter((i) => Math.abs(residuals[i]) > limit);

/**
 * The rows far from a fit, but for those that some columns explain: the rows of a rare level with a large effect are
 * far from any fit that lacks it. Such columns are sought with the far responses pulled in to the limit.
 */
function wildRowsOf(design: Design, fitted: Fitted, known: number[] | null, context: Context): number[] {
  const residuals = design.y.map((value, i) => value - fitted.values[i]);
  const limit = wildLimit(design, residuals, fitted.columns.length);
  const far = rowsBeyond(limit, residuals);
  if (far.length === 0 || far.join() === known?.join()) return far;
  return scoped(() => {
    const pulledIn = residuals.map((residual, i) => fitted.values[i] + Math.max(-limit, Math.min(residual, limit)));
    const found = new PriorTuning(trimmed(design, pulledIn, []).design, context).best().columns;
    const columns = [...new Set([...fitted.columns, ...found])];
    // No other row can vouch for these.
    const alone = rowsFittedAlone(design, columns, far);
    for (const i of alone) residuals[i] = 0;
    const left = medianResiduals(design, columns, residuals);
    const newLimit = wildLimit(design, left, columns.length);
    if (!(newLimit <= MOST_WIDENING * limit)) return far;
    for (const i of alone) left[i] = Infinity;
    return rowsBeyond(newLimit, left);
  });
}

/** Starts from the median, and then selects and looks for wild rows in turn, until the same rows come up again. */
export function withoutWildRows(design: Design, context: Context): Trimmed & { best: Approximation } {
  let fitted: Fitted = { columns: [], values: new Float64Array(design.x.rows) };
  let wildRows = wildRowsOf(design, fitted, null, context);
  for (const seen = new Set<string>(); ;) {
    seen.add(wildRows.join());
    const rest = without(design, wildRows, fitted);
    const best = scoped(() => new PriorTuning(rest.design, context).best());
    const q = rest.restore(best);
    fitted = { columns: q.columns, values: fittedValues(design, q.columns, effectsOf(q)) };
    wildRows = wildRowsOf(design, fitted, wildRows, context);
    if (seen.has(wildRows.join()) || seen.size === MOST_ROUNDS) return { ...rest, best };
  }
}

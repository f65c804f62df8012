// A feature is a column of the table at some lag. It gives the design one column, or a block of indicators.
import { quoted } from '../../formats/names';
import type { Column } from '../../formats/table';
import { Refusal } from '../../model/refusal';
import { column as columnOf, type Matrix } from '../../numerics/arrays';
import { log } from '../../numerics/elementary';
import { columnRanges } from '../../numerics/extremes';
import { inlineWorkers, type Workers } from '../../numerics/tasks';
import { copyNumbers } from './copy';
import { readRows, type Frame } from './frame';
import type { LaggedColumn } from './gaps';
import { levelsIn } from './screening';

/** Beyond these, sums and differences leave the range of a double. */
const LARGEST_VALUE = 1e290;
const SMALLEST_SPREAD = 1e-290;

export interface Feature extends LaggedColumn {
  log: boolean;
  /** Its first column in the design. */
  start: number;
  /** For a factor: the table's indices of the levels that occur. The first has no indicator. */
  levels: number[] | null;
}

export const featureWidth = ({ levels }: Feature): number => (levels ? levels.length - 1 : 1);

export function arrangeFeatures(predictors: LaggedColumn[], frame: Frame, logged: Column | null): Feature[] {
  let start = 0;
  return predictors.map(({ column, lag }) => {
    const levels = column.levels ? levelsIn(column, frame.rows[lag]) : null;
    const feature = { column, lag, log: column === logged, start, levels };
    start += featureWidth(feature);
    return feature;
  });
}

export function requireUsableRange(name: string, low: number, high: number): void {
  if (Math.max(-low, high) < LARGEST_VALUE && high - low > SMALLEST_SPREAD) return;
  throw new Refusal(
    `${quoted(name)} runs from ${low} to ${high}, which is too extreme to compute with. Rescale it or, if such a ` +
      'value stands for "missing", declare it a missing marker.',
    [{ name: 'missingMarkers' }],
  );
}

export function weightedMean(values: Float64Array, weights: Float64Array | null): number {
  let total = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    const weight = weights ? weights[i] : 1;
    total += weight * values[i];
    count += weight;
  }
  return total / count;
}

function fillWithMean(values: Float64Array, weights: Float64Array | null): void {
  const mean = weightedMean(values, weights);
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) values[i] = mean;
}

function writeIndicators(x: Matrix, { column, lag, start }: Feature, levels: number[], frame: Frame): void {
  const codes = readRows(column, frame.rows[lag]);
  for (let k = 1; k < levels.length; k++) {
    const indicator = columnOf(x, start + k - 1);
    for (let i = 0; i < codes.length; i++) indicator[i] = codes[i] >= 0 ? Number(codes[i] === levels[k]) : NaN;
    if (column.missing > 0) fillWithMean(indicator, frame.weights);
  }
}

/**
 * Writes the features' columns in the file's units, and returns each one's least and greatest value in turn. A gap
 * takes the mean of its column, which for a factor is the share of each level.
 */
export function writeFeatures(
  x: Matrix,
  features: Feature[],
  frame: Frame,
  workers: Workers = inlineWorkers,
): Float64Array {
  copyNumbers(
    x,
    features.filter(({ levels }) => !levels),
    frame,
    workers,
  );
  // One call serves all the columns, though only those of numbers are written yet, and only theirs are used.
  const ofColumns = columnRanges(x);
  const ranges = new Float64Array(2 * features.length);
  features.forEach((feature, f) => {
    const { column, start, levels } = feature;
    if (levels) return writeIndicators(x, feature, levels, frame);
    ranges[2 * f] = ofColumns[2 * start];
    ranges[2 * f + 1] = ofColumns[2 * start + 1];
    requireUsableRange(column.name, ranges[2 * f], ranges[2 * f + 1]);
    if (feature.log) columnOf(x, start).set(columnOf(x, start).map(log));
    if (column.missing > 0) fillWithMean(columnOf(x, start), frame.weights);
  });
  return ranges;
}

import type { Design } from '../../data/design';
import type { Prepared } from '../../data/prepare';
import type { Inspection } from '../../model/inspection';
import { column, range } from '../../numerics/arrays';
import { centralInterval } from '../../numerics/quantiles';
import { eachSeries } from '../../solvers/draw-series';
import type { Posterior } from '../../solvers/posterior';
import { plottedRows } from './fit-quality';
import { responseLabel } from './summary';
import { unitOf } from './variables';

const MOST_BINS = 40;
/** Heavy tails would squeeze the histogram into one bin. What lies beyond this central share goes to the end bins. */
const SHOWN_SHARE = 0.998;

/** `inclusion` is null under a shrinkage prior. */
export function histogram(
  design: Design,
  { draws }: Posterior,
  j: number,
  inclusion: number | null,
): Inspection['posterior'] {
  let values = new Float64Array(0);
  eachSeries(draws, design.x.columns, [j], (_, series) => (values = series.filter((value) => value !== 0)));
  const mass = inclusion ?? 1;
  if (values.length === 0) return { massAtZero: 1 - mass, edges: [], masses: [] };
  const [lower, upper] = centralInterval(values, SHOWN_SHARE);
  const count = Math.min(MOST_BINS, Math.ceil(Math.sqrt(values.length)));
  const width = (upper - lower || Math.abs(lower) * 1e-6) / count;
  const masses = range(count).fill(0);
  for (const value of values) {
    masses[Math.min(Math.max(Math.floor((value - lower) / width), 0), count - 1)] += mass / values.length;
  }
  return { massAtZero: 1 - mass, edges: range(count + 1).map((i) => (lower + i * width) * unitOf(design, j)), masses };
}

export function scatter({ design, response }: Prepared, j: number): Inspection['scatter'] {
  const rows = plottedRows(design.x.rows);
  const values = column(design.x, j);
  // Undoing the standardisation leaves rounding errors, which would show as 1e-17 in place of 0.
  const restore = (value: number, center: number, scale: number): number => {
    const restored = center + scale * value;
    return Math.abs(restored) < 1e-13 * scale ? 0 : Number(restored.toPrecision(13));
  };
  return {
    x: rows.map((row) => restore(values[row], design.center[j], design.scale[j])),
    y: rows.map((row) => restore(design.y[row], design.responseCenter, design.responseScale)),
    response: responseLabel(response),
  };
}

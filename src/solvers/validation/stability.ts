// How often an estimator, tuning and all, selects each column in random halves of the cases (Yen, Section 7.1).
import { caseCount } from '../../data/cases';
import type { Design } from '../../data/design';
import { restrictRows } from '../../data/rows';
import { Refusal } from '../../model/refusal';
import { range } from '../../numerics/arrays';
import { scoped } from '../../numerics/heap';
import { deriveSeed } from '../../numerics/random';
import { defineTask, quietContext, type Context } from '../../numerics/tasks';
import type { Estimate } from '../estimate';
import { assignFolds, casesInFold, LEAST_EVENTS } from './folds';

const LEAST_CASES = 8;
/** Each half is a copy. Above this many cells only one exists at a time, and the threads share its folds. */
const MOST_CELLS_SIDE_BY_SIDE = 4e6;

interface Half<Settings> {
  design: Design;
  settings: Settings;
  seed: number;
}

/** Fits `half` as the `whole` is fitted under these settings. */
type Select<Settings> = (half: Design, whole: Design, settings: Settings, context: Context) => Estimate;
type Frequencies<Settings> = (design: Design, settings: Settings, count: number, context: Context) => Float64Array;

function selectInHalf<Settings>(select: Select<Settings>, half: Half<Settings>, context: Context): Int32Array {
  const { rows, weights } = casesInFold(assignFolds(half.design, half.seed, 2, LEAST_EVENTS), 0);
  const { y } = half.design;
  if (rows.every((row) => y[row] === y[rows[0]])) return new Int32Array(0);
  const { design, columns } = restrictRows(half.design, rows, weights);
  if (columns.length === 0) return columns;
  try {
    if (design.observations < 2) throw new Refusal('Their weights add up to less than two observations.');
    return select(design, half.design, half.settings, context).columns.map((a) => columns[a]);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw error.within(
      (message) => `stability refits on half of the rows, which failed. ${message} Or leave stability out.`,
    );
  }
}

/** Call at the top level of a module. The result gives each column's share of `count` halves. */
export function defineStability<Settings>(name: string, select: Select<Settings>): Frequencies<Settings> {
  const task = defineTask(`${name}-half`, (half: Half<Settings>) =>
    selectInHalf(select, half, quietContext(half.seed)),
  );
  return (design, settings, count, { seed, workers, progress }) => {
    const { rows, columns } = design.x;
    if (caseCount(design) < LEAST_CASES) {
      throw new Refusal(`stability refits on half of the rows, so it needs at least ${LEAST_CASES}. Leave it out.`);
    }
    const halves = range(count).map((h) => ({ design, settings, seed: deriveSeed(seed, 'half', h) }));
    const onProgress = (finished: number): void => progress('Refitting on subsamples', finished / count);
    const alone = (half: Half<Settings>, h: number): Int32Array => {
      onProgress(h);
      return scoped(() => selectInHalf(select, half, { ...quietContext(half.seed), workers }));
    };
    const selections =
      rows * columns > MOST_CELLS_SIDE_BY_SIDE
        ? halves.map(alone)
        : workers.map(task, halves, { cost: count * (1e7 + 200 * rows * columns), onProgress });
    const counts = new Float64Array(columns);
    for (const selected of selections) for (const j of selected) counts[j]++;
    return counts.map((times) => times / count);
  };
}

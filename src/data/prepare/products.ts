// Interactions and squares. Numbers and indicators are centred first. So a product is not nearly collinear with its
// parts, a main effect is the slope at the other's mean, and neither depends on which level is the baseline.
import { quoted, quotedList } from '../../formats/names';
import type { Column } from '../../formats/table';
import { Refusal } from '../../model/refusal';
import type { Warning } from '../../model/warning';
import { column, uninitialised, type Matrix, type Vector } from '../../numerics/arrays';
import { rangeOf } from '../../numerics/extremes';
import { scoped } from '../../numerics/heap';
import { multiplyElements, shiftAndScale } from '../../numerics/vectors';
import { cellsOf } from './cells';
import { featureWidth, weightedMean, type Feature } from './features';
import { readRows, type Frame } from './frame';
import type { Roles } from './roles';

/** The factors of products must lie within this and its reciprocal. */
const EXTREME_SPREAD = 1e140;

export interface ProductPlan {
  interacting: Feature[];
  squared: Feature[];
  /** At most this many columns result. */
  width: number;
  warnings: Warning[];
}

/** The products of two features' columns, which enter or leave a model together. */
export interface ProductBlock {
  features: [Feature, Feature];
  pairs: [number, number][];
}

export interface Products {
  blocks: ProductBlock[];
  /** By column of the design: what is taken from it before it is multiplied. */
  centers: Map<number, number>;
  warnings: Warning[];
}

/** The square of a two-valued column is a straight line in it. */
function hasSquare({ column: source, levels }: Feature, frame: Frame): boolean {
  if (levels) return false;
  const values = readRows(source, frame.rows[0]);
  const first = values.find((value) => !Number.isNaN(value));
  const second = values.find((value) => !Number.isNaN(value) && value !== first);
  return values.some((value) => !Number.isNaN(value) && value !== first && value !== second);
}

export function planProducts(features: Feature[], frame: Frame, roles: Roles): ProductPlan {
  const chosen = (choice: Set<Column> | boolean): Feature[] =>
    choice ? features.filter((feature) => feature.lag === 0 && (choice === true || choice.has(feature.column))) : [];
  const interacting = chosen(roles.interactions);
  if (roles.interactions && interacting.length < 2) {
    throw new Refusal('Interactions need at least two predictors. Name two or more, or ask for no interactions.', [
      { name: 'interactions' },
    ]);
  }
  const candidates = chosen(roles.squares);
  const squared = candidates.filter((feature) => hasSquare(feature, frame));
  const flat = roles.squares === true ? undefined : candidates.find((feature) => !squared.includes(feature));
  if (flat) {
    throw new Refusal(
      `${quoted(flat.column.name)} is a factor or has only two values, so it has no square. Leave it out of the columns to square.`,
      [{ name: 'squares' }],
    );
  }
  const message = 'No squares were added, because every predictor is a factor or has only two values.';
  const warnings = roles.squares && squared.length === 0 ? [{ code: 'no-squares', message }] : [];
  let [before, width] = [0, squared.length];
  for (const feature of interacting) {
    width += before * featureWidth(feature);
    before += featureWidth(feature);
  }
  return { interacting, squared, width, warnings };
}

const columnsOf = (feature: Feature): number[] =>
  Array.from({ length: featureWidth(feature) }, (_, k) => feature.start + k);

function writeProduct(out: Vector, x: Matrix, [i, j]: [number, number], centers: Products['centers']): void {
  scoped(() => {
    const second = uninitialised(x.rows);
    shiftAndScale(out, column(x, i), -(centers.get(i) ?? 0), 1);
    shiftAndScale(second, column(x, j), -(centers.get(j) ?? 0), 1);
    multiplyElements(out, out, second);
  });
}

function centerOf(values: Vector, feature: Feature, frame: Frame): number {
  const [low, high] = rangeOf(values);
  if (high - low < EXTREME_SPREAD && high - low > 1 / EXTREME_SPREAD) return weightedMean(values, frame.weights);
  throw new Refusal(`The values of ${quoted(feature.column.name)} are too extreme to multiply. Rescale the column.`);
}

function isConstant(values: Vector): boolean {
  const tolerance = 1e-10 * Math.abs(values[0]);
  return values.every((value) => Math.abs(value - values[0]) <= tolerance);
}

function emptyCellWarnings(names: string[]): Warning[] {
  if (names.length === 0) return [];
  const message =
    `In ${quotedList(names)}, some pairs of levels have no row. The products that cannot be estimated are left out. ` +
    'Which those are depends on the baselines, and so, somewhat, does the result. To avoid that, merge rare levels.';
  return [{ code: 'empty-cells', message }];
}

/** Writes squares and then interactions from column `start` on, leaving out those that cannot be estimated. */
export function addProducts(x: Matrix, start: number, { interacting, squared }: ProductPlan, frame: Frame): Products {
  const centers = new Map(
    [...squared, ...interacting].flatMap((feature) =>
      columnsOf(feature).map((j): [number, number] => [j, centerOf(column(x, j), feature, frame)]),
    ),
  );
  const blocks: ProductBlock[] = [];
  const withEmptyCells: string[] = [];
  let next = start;
  const add = (first: Feature, second: Feature): void => {
    const pairs: ProductBlock['pairs'] = [];
    const cells = cellsOf(first, second, frame);
    if (cells?.anyEmpty) withEmptyCells.push(`${first.column.name}:${second.column.name}`);
    for (const i of columnsOf(first)) {
      for (const j of columnsOf(second)) {
        if (cells && !cells.estimable[i - first.start + 1][j - second.start + 1]) continue;
        writeProduct(column(x, next), x, [i, j], centers);
        if (isConstant(column(x, next))) continue;
        pairs.push([i, j]);
        next++;
      }
    }
    if (pairs.length > 0) blocks.push({ features: [first, second], pairs });
  };
  for (const feature of squared) add(feature, feature);
  interacting.forEach((first, a) => interacting.slice(a + 1).forEach((second) => add(first, second)));
  return { blocks, centers, warnings: emptyCellWarnings(withEmptyCells) };
}

/** The same products again, of columns that have changed. */
export function rewriteProducts(x: Matrix, start: number, { blocks, centers }: Products): void {
  blocks.flatMap((block) => block.pairs).forEach((pair, k) => writeProduct(column(x, start + k), x, pair, centers));
}

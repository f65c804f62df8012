import { keptColumns, type Design } from '../../data/design';
import type { ResultPath } from '../../model/result';
import type { Path, PathPoint } from '../../solvers/estimate';
import { finiteOrNull } from './finite';
import { unitOf } from './variables';

const MOST_TRACES = 60;

/** The recommended model's variables first, and within that the ones that are largest for longest. */
function leadingVariables({ points, chosen }: Path, width: number): number[] {
  const area = new Float64Array(width);
  for (const { columns, values } of points) columns.forEach((j, a) => (area[j] += Math.abs(values[a])));
  const recommended = new Uint8Array(width);
  points[chosen].columns.forEach((j) => (recommended[j] = 1));
  const present: number[] = [];
  area.forEach((total, j) => total > 0 && present.push(j));
  return present.sort((i, j) => recommended[j] - recommended[i] || area[j] - area[i]).slice(0, MOST_TRACES);
}

function traces(path: Path, design: Design): ResultPath['traces'] {
  const variables = leadingVariables(path, design.x.columns);
  const lines = variables.map((variable) => ({ variable, estimates: path.points.map(() => 0) }));
  const slots = new Int32Array(design.x.columns).fill(-1);
  variables.forEach((j, slot) => (slots[j] = slot));
  path.points.forEach(({ columns, values }, point) => {
    columns.forEach((j, a) => slots[j] >= 0 && (lines[slots[j]].estimates[point] = values[a] * unitOf(design, j)));
  });
  return lines;
}

/** A path in the file's units. Sizes leave out the adjustment covariates. */
export function resultPath(path: Path, design: Design): ResultPath {
  const isKept = new Uint8Array(design.x.columns);
  for (const j of keptColumns(design)) isKept[j] = 1;
  const size = ({ columns, values }: PathPoint): number =>
    values.reduce((count, value, a) => count + Number(value !== 0 && !isKept[columns[a]]), 0);
  return {
    parameter: path.parameter,
    criterion: path.criterion,
    points: path.points.map((point) => ({
      position: point.position,
      size: size(point),
      criterion: finiteOrNull(point.criterion),
      spread: point.spread?.every(Number.isFinite) ? point.spread : null,
    })),
    chosen: path.chosen,
    recommended: path.chosen,
    benchmark: finiteOrNull(path.benchmark),
    traces: traces(path, design),
  };
}

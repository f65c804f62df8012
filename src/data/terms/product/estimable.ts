// The cells of two factors' table, and which of their products the rows can estimate beside the main effects.
import { range } from '../../../numerics/arrays';
import { readRows, type Frame } from '../../prepare/frame';
import type { Feature } from '../term';

export interface CrossTable {
  /** Whether the product of the first factor's level a and the second's level b can be estimated. 0 is the baseline. */
  estimable: boolean[][];
  anyEmpty: boolean;
}

/** For each row, the position of its level; undefined in a gap, which says nothing of any cell. */
function levelsOfRows({ column, lag }: Feature, levels: number[], frame: Frame): (number | undefined)[] {
  const positions = new Map(levels.map((level, position) => [level, position]));
  return Array.from(readRows(column, frame.rows[lag]), (level) => positions.get(level));
}

/**
 * Take the levels for the nodes of a graph, and the cells that have rows for its edges. The main effects can fit the
 * cells of a spanning forest exactly, so only the other cells have a product of their own. The baselines' cells, which
 * have no product, go into the forest first. Null unless both features are factors.
 */
export function crossTable(first: Feature, second: Feature, frame: Frame): CrossTable | null {
  if (!first.levels || !second.levels) return null;
  const [height, width] = [first.levels.length, second.levels.length];
  const occupied = range(height).map(() => new Array<boolean>(width).fill(false));
  const across = levelsOfRows(second, second.levels, frame);
  levelsOfRows(first, first.levels, frame).forEach((a, i) => {
    const b = across[i];
    if (a !== undefined && b !== undefined) occupied[a][b] = true;
  });

  const parents = range(height + width);
  const rootOf = (node: number): number => (parents[node] === node ? node : (parents[node] = rootOf(parents[node])));
  const closesCycle = (a: number, b: number): boolean => {
    if (!occupied[a][b]) return false;
    const [left, right] = [rootOf(a), rootOf(height + b)];
    parents[left] = right;
    return left === right;
  };
  for (let a = 0; a < height; a++) closesCycle(a, 0);
  for (let b = 1; b < width; b++) closesCycle(0, b);
  return {
    estimable: occupied.map((row, a) => row.map((_, b) => a > 0 && b > 0 && closesCycle(a, b))),
    anyEmpty: occupied.some((row) => row.includes(false)),
  };
}

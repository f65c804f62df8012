import { squared } from '../../numerics/elementary';
import { isLeastSquares, type Sample } from './sample';

/**
 * A coefficient costs weight × cost(size) + ridge × size² / 2, where `size` is its absolute value times its column's
 * standard deviation. The cost is concave or linear in the size. A column of weight 0 pays neither term.
 */
export interface Penalty {
  /** The slope at zero: the score that a column of weight 1 needs to enter. */
  level: number;
  ridge: number;
  concave: boolean;
  /** The columns whose slope at zero is not `level`. */
  eased: ArrayLike<number>;
  cost(size: number, column: number): number;
  slope(size: number, column: number): number;
}

const NO_COLUMNS = new Int32Array(0);

/** Where nothing shrinks a coefficient, separated classes or a group of zero counts would drive it to infinity. */
export function guardRidge(sample: Sample): number {
  return isLeastSquares(sample) ? 0 : 1e-6;
}

/** With a `ridge`, the elastic net. */
export function lasso(level: number, ridge = 0): Penalty {
  return { level, ridge, concave: false, eased: NO_COLUMNS, cost: (size) => level * size, slope: () => level };
}

/** A lasso in which some columns have levels of their own. Under an infinite `level`, they alone can enter. */
export function easedLasso(level: number, ridge: number, levels: Map<number, number>): Penalty {
  const slope = (_: number, column: number): number => levels.get(column) ?? level;
  const cost = (size: number, column: number): number => size * slope(size, column);
  return { level, ridge, concave: false, eased: Int32Array.from(levels.keys()), cost, slope };
}

/** Leaves the listed columns free, but for the ridge, and bars the other penalised ones. */
export function restrictedTo(columns: Iterable<number>, ridge = 0): Penalty {
  return easedLasso(Infinity, ridge, new Map(Array.from(columns, (column) => [column, 0])));
}

/** Zhang's minimax concave penalty, whose slope falls from `level` to nothing at γ × level. */
export function minimaxConcave(level: number, gamma: number, ridge = 0): Penalty {
  const cost = (size: number): number =>
    size < gamma * level ? level * size - squared(size) / (2 * gamma) : (gamma * squared(level)) / 2;
  const slope = (size: number): number => Math.max(level - size / gamma, 0);
  return { level, ridge, concave: true, eased: NO_COLUMNS, cost, slope };
}

/** Fan and Li's smoothly clipped absolute deviation: the lasso up to `level`, and flat from γ × level. */
export function clippedAbsolute(level: number, gamma: number, ridge = 0): Penalty {
  const beyond = minimaxConcave(level, gamma - 1);
  const cost = (size: number, column: number): number =>
    size < level ? level * size : squared(level) + beyond.cost(size - level, column);
  const slope = (size: number, column: number): number => beyond.slope(Math.max(size - level, 0), column);
  return { level, ridge, concave: true, eased: NO_COLUMNS, cost, slope };
}

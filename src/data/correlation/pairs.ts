// Each column's closest matches, of either sign and anywhere in the file, at a cost near linear in the columns.
import type { Matrix } from '../../numerics/arrays';
import type { GramCache } from '../../numerics/gram-cache';
import { Random } from '../../numerics/random';
import { closestByHashing } from '../../numerics/signatures';
import type { Context } from '../../numerics/tasks';
import { columnProduct } from '../../numerics/vectors';
import { blockOfColumns } from '../design';
import { CORRELATION } from './thresholds';

export interface CorrelatedPair {
  first: number;
  second: number;
  correlation: number;
}

/** Entries 2j and 2j + 1 are the columns that are most correlated with column j, or -1. */
function closestInGram({ values, columns }: Matrix, lengths: Float64Array, blockOf: Int32Array): Int32Array {
  const closest = new Int32Array(2 * columns).fill(-1);
  for (let j = 0; j < columns; j++) {
    let best = CORRELATION.pair * lengths[j];
    let next = best;
    for (let i = 0; i < columns; i++) {
      const closeness = Math.abs(values[j * columns + i]) / lengths[i];
      if (!(closeness > next) || blockOf[i] === blockOf[j]) continue;
      closest[2 * j + 1] = closeness > best ? closest[2 * j] : i;
      if (closeness > best) closest[2 * j] = i;
      next = Math.min(closeness, best);
      best = Math.max(closeness, best);
    }
  }
  return closest;
}

/** Per column, its Euclidean length. */
export function columnLengths({ x, whole, stored }: GramCache): Float64Array {
  return new Float64Array(x.columns).map((_, j) =>
    Math.sqrt(whole ? stored.values[j * stored.rows + j] : columnProduct(x, j, j)),
  );
}

/**
 * Pairs each column with its two closest matches and with the next in the file, if close enough and of another block.
 * With X'X the closest are certain. Without it they are found by hashing, which can miss a pair that is not very close.
 */
export function correlatedPairs(products: GramCache, blockStarts: Int32Array, context: Context): CorrelatedPair[] {
  const { x } = products;
  const gram = products.whole ? products.stored : null;
  const blockOf = blockOfColumns(blockStarts);
  const lengths = columnLengths(products);
  const matches = gram
    ? closestInGram(gram, lengths, blockOf)
    : closestByHashing(x, blockOf, new Random(context.seed, 'correlated pairs'), context.workers);
  const pairs: CorrelatedPair[] = [];
  const add = (i: number, j: number): void => {
    if (blockOf[i] === blockOf[j]) return;
    const correlation = (gram ? gram.values[j * gram.rows + i] : columnProduct(x, i, j)) / (lengths[i] * lengths[j]);
    if (Math.abs(correlation) > CORRELATION.pair)
      pairs.push({ first: Math.min(i, j), second: Math.max(i, j), correlation });
  };
  for (let j = 0; j < x.columns; j++) {
    if (j > 0) add(j - 1, j);
    for (let place = 2 * j; place < 2 * j + 2 && matches[place] >= 0; place++) {
      const i = matches[place];
      const isListed = Math.abs(i - j) === 1 || (i < j && (matches[2 * i] === j || matches[2 * i + 1] === j));
      if (!isListed) add(i, j);
    }
  }
  return pairs;
}

/** The pairs whose columns can exchange their coefficients: close enough, and each a block of its own. */
export function nearCopies(pairs: CorrelatedPair[], blockStarts: Int32Array): CorrelatedPair[] {
  const blockOf = blockOfColumns(blockStarts);
  const isAlone = (j: number): boolean => blockStarts[blockOf[j] + 1] - blockStarts[blockOf[j]] === 1;
  return pairs.filter(
    ({ first, second, correlation }) =>
      Math.abs(correlation) > CORRELATION.exchange && isAlone(first) && isAlone(second),
  );
}

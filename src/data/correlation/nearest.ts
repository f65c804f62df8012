// The columns that are most correlated with a given one, from its products with all of them.
import { column, selectColumns, uninitialised, vectorOf, type Vector } from '../../numerics/arrays';
import { placesOfLargest } from '../../numerics/extremes';
import { productsWith, store, type GramCache } from '../../numerics/gram-cache';
import { scoped } from '../../numerics/heap';
import { columnStrips, crossProduct } from '../../numerics/products';
import { multiplyElements, transposeTimes } from '../../numerics/vectors';
import { blockOfColumns, type Design } from '../design';
import { columnLengths, type CorrelatedPair } from './pairs';
import { CORRELATION } from './thresholds';

const MOST_SHOWN = 8;
const MOST_SWAPS = 12;
const MOST_WIDE_SWAPS = 100;

/** |product| / `unit`. Columns have equal norms, or nearly so, so products rank them as correlations would. */
function closenessOf(products: Float64Array, unit: number): Vector {
  const closeness = uninitialised(products.length);
  for (let j = 0; j < products.length; j++) closeness[j] = Math.abs(products[j] / unit);
  return closeness;
}

/** The `count` columns nearest to column j, which is among them. The nearest come first, here and below. */
export function nearestColumns(products: GramCache, j: number, count: number): number[] {
  return scoped(() => placesOfLargest(closenessOf(productsWith(products, j), 1), count));
}

/** The `count` columns of other blocks that are most correlated with column j, under the design's weights. */
export function mostCorrelated(
  { x, weights, observations, gram, blockStarts }: Design,
  j: number,
  count = MOST_SHOWN,
): { index: number; correlation: number }[] {
  return scoped(() => {
    const weighted = vectorOf(column(x, j));
    if (weights) multiplyElements(weighted, weighted, weights);
    const products = gram ? column(gram, j) : transposeTimes(uninitialised(x.columns), x, weighted);
    const correlations = products.map((product) => Math.max(-1, Math.min(product / (observations - 1), 1)));
    const next = blockStarts.findIndex((start) => start > j);
    const closeness = closenessOf(correlations, 1).fill(0, blockStarts[next - 1], blockStarts[next]);
    return placesOfLargest(closeness, count, 0).map((index) => ({ index, correlation: correlations[index] }));
  });
}

/** Finds, and remembers, the blocks that are so correlated with a given one that they might carry its signal. */
export class CorrelatedBlocks {
  private readonly known = new Map<number, number[]>();
  private readonly blockOf: Int32Array;

  constructor(
    private readonly products: GramCache,
    private readonly blockStarts: Int32Array,
  ) {
    this.blockOf = blockOfColumns(blockStarts);
  }

  /** For each of the blocks, judged by its first column. */
  of(blocks: number[]): number[][] {
    store(
      this.products,
      blocks.filter((block) => !this.known.has(block)).map((block) => this.blockStarts[block]),
    );
    return blocks.map((block) => {
      const found = this.known.get(block) ?? scoped(() => this.find(block));
      this.known.set(block, found);
      return found;
    });
  }

  private find(block: number): number[] {
    const [start, end] = [this.blockStarts[block], this.blockStarts[block + 1]];
    const products = productsWith(this.products, start);
    const closeness = closenessOf(products, products[start]).fill(0, start, end);
    const nearest = placesOfLargest(closeness, MOST_WIDE_SWAPS, CORRELATION.swap).filter(
      (j, rank) => rank < MOST_SWAPS || closeness[j] > CORRELATION.wideSwap,
    );
    return [...new Set(nearest.map((j) => this.blockOf[j]))];
  }
}

/** Compares the `leads` with all the columns in one pass over X, and lists the pairs that are wanted, the lead first. */
export function pairsWith(
  products: GramCache,
  leads: number[],
  isWanted: (lead: number, other: number, correlation: number) => boolean,
): CorrelatedPair[] {
  const { x, whole, stored } = products;
  const lengths = columnLengths(products);
  const pairs: CorrelatedPair[] = [];
  const offer = (first: number, second: number, product: number): void => {
    const correlation = product / (lengths[first] * lengths[second]);
    if (isWanted(first, second, correlation)) pairs.push({ first, second, correlation });
  };
  if (whole) {
    for (const lead of leads) column(stored, lead).forEach((product, j) => offer(lead, j, product));
    return pairs;
  }
  const leading = selectColumns(x, leads);
  for (const { first, part } of columnStrips(x)) {
    scoped(() => {
      const { values } = crossProduct(leading, part);
      for (let i = 0; i < values.length; i++)
        offer(leads[i % leads.length], first + Math.floor(i / leads.length), values[i]);
    });
  }
  return pairs;
}

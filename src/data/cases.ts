// A row of frequency weight w stands for w cases, which are what folds divide and what limits on a model's size count.

interface WeightedRows {
  y: ArrayLike<number>;
  weights?: ArrayLike<number> | null;
}

/** Some of a design's cases: their rows in rising order, and the weight taken from each, or null if that is all of it. */
export interface Subsample {
  rows: Int32Array;
  weights: Float64Array | null;
}

/** Where fewer of the weights than this are whole numbers, they are survey or precision weights. */
const LEAST_WHOLE_SHARE = 0.9;

/**
 * The number of cases in each row, which share its weight equally. A row with a survey weight is one case, however
 * heavy: were it divided, a fit would be judged on an observation that it had seen.
 */
export function casesOfRows({ y, weights }: WeightedRows): Float64Array {
  const cases = new Float64Array(y.length).fill(1);
  if (!weights) return cases;
  const given = Float64Array.from(weights);
  const areCounts = given.filter(Number.isInteger).length >= LEAST_WHOLE_SHARE * given.length;
  return areCounts ? given.map((weight) => Math.max(1, Math.round(weight))) : cases;
}

export function caseCount(rows: WeightedRows): number {
  return rows.weights ? casesOfRows(rows).reduce((sum, cases) => sum + cases, 0) : rows.y.length;
}

import { columnsOfBlocks, keptColumns } from '../../../src/data/design';
import { spikeSlab } from '../../../src/methods/spike-slab';
import { resolvePriors } from '../../../src/methods/spike-slab/settings';
import { range } from '../../../src/numerics/arrays';
import { toRows } from '../../problems';

const logDensities = {
  binomial: (y, eta) => y * eta - Math.log1p(Math.exp(eta)),
  poisson: (y, eta) => y * eta - Math.exp(eta),
};

/** The posterior of two coefficients and the intercept, by the midpoint rule on a cube, for every model. */
export function quadrature(design, reach, points) {
  const { slab } = resolvePriors(design, spikeSlab.settings.parse({}));
  const rows = toRows(design.x);
  const width = (2 * reach) / points;
  const nodes = range(points).map((i) => -reach + (i + 0.5) * width);
  const free = range(design.kept.length).filter((block) => !design.kept[block]);
  const kept = keptColumns(design);
  // A block's prior precision is its columns' correlation matrix, over v.
  const correlation = design.kept.length === 1 ? rows.reduce((sum, [a, b]) => sum + a * b, 0) / (rows.length - 1) : 0;
  const byModel = range(2 ** free.length).fill(0);
  const sums = { total: 0, inclusion: Array.from(design.kept, () => 0), mean: [0, 0], square: [0, 0], intercept: 0 };
  for (const mask of range(2 ** free.length)) {
    const blocks = free.filter((_, b) => mask & (1 << b));
    const columns = columnsOfBlocks(design.blockStarts, blocks);
    // Beta-binomial(1, 1) on one or two candidates.
    const modelPrior = free.length === 2 && blocks.length === 1 ? 0.5 : 1;
    const axes = [0, 1].map((j) => (columns.includes(j) || kept.includes(j) ? nodes : [0]));
    for (const beta of axes[0].flatMap((first) => axes[1].map((second) => [first, second]))) {
      const squares = columns.reduce((total, j) => total + beta[j] ** 2, 2 * correlation * beta[0] * beta[1]);
      const root = mask > 0 ? Math.sqrt(1 - correlation ** 2) : 1;
      const slabDensity = (v) =>
        root * Math.exp(-squares / (2 * v)) * (width / Math.sqrt(2 * Math.PI * v)) ** columns.length;
      const mixed = slab.scales.reduce((total, v, i) => total + Math.exp(slab.logPrior[i]) * slabDensity(v), 0);
      const prior = kept.reduce((density, j) => density * Math.exp(-(beta[j] ** 2) / 200), modelPrior * mixed);
      for (const intercept of nodes) {
        const logLikelihood = rows.reduce(
          (total, [a, b], i) =>
            total +
            (design.weights?.[i] ?? 1) *
              logDensities[design.family](design.y[i], intercept + a * beta[0] + b * beta[1]),
          0,
        );
        const weight = prior * Math.exp(logLikelihood);
        sums.total += weight;
        byModel[mask] += weight;
        sums.intercept += weight * intercept;
        design.kept.forEach(
          (isKept, block) => (sums.inclusion[block] += isKept || blocks.includes(block) ? weight : 0),
        );
        beta.forEach((value, j) => ((sums.mean[j] += weight * value), (sums.square[j] += weight * value * value)));
      }
    }
  }
  const mean = sums.mean.map((value) => value / sums.total);
  const sd = sums.square.map((value, j) => Math.sqrt(value / sums.total - mean[j] ** 2));
  return {
    inclusion: sums.inclusion.map((value) => value / sums.total),
    byModel,
    mean,
    sd,
    intercept: sums.intercept / sums.total,
  };
}

// Under the bd- rules a factor competes as one column, its estimated effect, which does not depend on its baseline.
import { blockOfColumns, type Design } from '../data/design';
import { basesOfFactors, identityBasis, standardised, type Bases } from '../solvers/factors/bases';

export interface FactorEffects {
  /** Each factor's effect comes first, and the rest of its basis completes it. */
  bases: Bases;
  /** Per column: what its coefficient adds to that of the column that stands for its block. */
  loadings: Float64Array;
}

/** `mean` is the posterior mean. A factor that no draw holds has no effect, and its loadings are 0. */
export function factorEffects(design: Design, mean: Float64Array): FactorEffects {
  const { blockStarts, observations } = design;
  const loadings = Float64Array.from(blockOfColumns(blockStarts), () => 1);
  const bases = basesOfFactors(design, (products, block) => {
    const [start, size] = [blockStarts[block], products.rows];
    const effect = standardised(mean.slice(start, start + size), products, observations);
    loadings.fill(0, start, start + size);
    if (!effect) return identityBasis(size);
    // Each column's regression on the effect.
    products.values.forEach((product, i) => {
      loadings[start + (i % size)] += (product * effect[Math.floor(i / size)]) / (observations - 1);
    });
    const sizes = effect.map(Math.abs);
    return [effect, ...identityBasis(size).toSpliced(sizes.indexOf(Math.max(...sizes)), 1)];
  });
  return { bases, loadings };
}

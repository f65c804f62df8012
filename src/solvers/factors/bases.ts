// A factor's columns are contrasts with the level that sorts first, so a prior on each of them depends on the levels'
// names. These bases carry priors that treat all levels alike.
import { crossProductsOf } from '../../data/cross-products';
import { columnsOfBlocks, type Design } from '../../data/design';
import { range, type Matrix } from '../../numerics/arrays';
import { DEPENDENCE, entriesOf, orthogonalBasis } from '../../numerics/dependence';
import { scoped } from '../../numerics/heap';

/** A block's new columns, each as its coefficients on the old ones. */
export type Basis = Float64Array[];

/** By block. Blocks that are not listed stay as they are. */
export type Bases = Map<number, Basis>;

/** Scales a combination of a block's columns to unit variance. Null if it is constant. */
export function standardised(combination: Float64Array, products: Matrix, observations: number): Float64Array | null {
  const largest = combination.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const scaled = combination.map((value) => value / largest);
  let variance = 0;
  scaled.forEach((a, i) => scaled.forEach((b, j) => (variance += a * b * products.values[j * products.rows + i])));
  variance /= observations - 1;
  return variance > DEPENDENCE.rescaled ? scaled.map((value) => value / Math.sqrt(variance)) : null;
}

export function identityBasis(size: number): Basis {
  return range(size).map((j) => new Float64Array(size).fill(1, j, j + 1));
}

/** A basis for each block of several columns, given its columns' products. Kept blocks are left out unless asked for. */
export function basesOfFactors(
  design: Design,
  basisOf: (products: Matrix, block: number) => Basis,
  keptToo = false,
): Bases {
  const { blockStarts, kept } = design;
  const bases: Bases = new Map();
  for (let block = 0; block < kept.length; block++) {
    if (blockStarts[block + 1] - blockStarts[block] < 2 || (kept[block] && !keptToo)) continue;
    bases.set(
      block,
      scoped(() => basisOf(crossProductsOf(design, columnsOfBlocks(blockStarts, [block])), block)),
    );
  }
  return bases;
}

/**
 * For independent normal priors of one variance. Any two uncorrelated bases of a factor differ by a rotation, which
 * leaves such a prior as it is. `keptToo` is for families whose kept columns have a proper prior.
 */
export function uncorrelatedContrasts(design: Design, keptToo = false): Bases {
  return basesOfFactors(
    design,
    (products) => orthogonalBasis(products.rows, entriesOf(products), design.observations - 1),
    keptToo,
  );
}

/** For priors that a rotation would change: the baseline gets a column too, and so every level has the same prior. */
export function everyLevel(design: Design): Bases {
  const { blockStarts, baselines, scale, observations } = design;
  return basesOfFactors(design, (products, block) => {
    const start = blockStarts[block];
    const added = (baselines.get(block) ?? []).flatMap((columns) => {
      const sum = new Float64Array(products.rows);
      for (const j of columns) sum[j - start] = scale[j];
      const unit = standardised(sum, products, observations);
      return unit ? [unit] : [];
    });
    return [...identityBasis(products.rows), ...added];
  });
}

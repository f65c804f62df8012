// The weights ŵ of equation (5) in "A Bayesian decision-theoretic approach to sparse estimation".
import { blockOfColumns, type Design } from '../data/design';
import { familyOf } from '../families/list';
import { average } from '../numerics/quantiles';
import type { Posterior } from '../solvers/posterior';

export type DecouplingRule = 'bd-l1' | 'bd-fd' | 'bd-is';

/** With a weight of 0 a certain variable would never leave, and the path would not start from the empty model. */
const LEAST_FALSE_DISCOVERY_WEIGHT = 1e-4;
/** ε of equation (8), in standard deviations of the noise, for a column of unit length. */
const EPSILON = 1e-3;

/** So heavy that a column enters only when its factor is freed. */
const BARRED = 1e12;

/** Equation (9), per block: E[1 / (|β| + ε)], scaled so that a block that is never in the model has weight 1. */
function inverseSignal(
  design: Design,
  { draws }: Posterior,
  inclusion: Float64Array,
  loadings: Float64Array,
): Float64Array {
  const noise = familyOf(design).isMeasured ? average(draws.map(({ sigma }) => sigma)) : 1;
  const epsilon = (EPSILON * noise) / Math.sqrt(design.observations - 1);
  const blockOf = blockOfColumns(design.blockStarts);
  const [totals, counts] = [new Float64Array(inclusion.length), new Float64Array(inclusion.length)];
  for (const { columns, values } of draws) {
    // A draw lists a block's columns together.
    for (let a = 0, value = 0; a < columns.length; a++) {
      const block = blockOf[columns[a]];
      value += loadings[columns[a]] * values[a];
      if (a + 1 < columns.length && blockOf[columns[a + 1]] === block) continue;
      totals[block] += epsilon / (Math.abs(value) + epsilon);
      counts[block]++;
      value = 0;
    }
  }
  return inclusion.map((share, b) => (counts[b] > 0 ? 1 - share + (share * totals[b]) / counts[b] : 1));
}

/**
 * Per column, in the basis of `factorEffects`, whose `loadings` these are. The column that stands for a block has a
 * weight of at most 1, and adjustment covariates are not penalised.
 */
export function penaltyWeights(
  rule: DecouplingRule,
  design: Design,
  posterior: Posterior,
  loadings: Float64Array,
): Float64Array {
  const { blockStarts, kept } = design;
  const inclusion = Float64Array.from(kept, (_, block) => Math.min(posterior.inclusion?.[block] ?? 1, 1));
  const weights = {
    'bd-l1': () => inclusion.fill(1),
    'bd-fd': () => inclusion.map((share) => Math.max(1 - share, LEAST_FALSE_DISCOVERY_WEIGHT)),
    'bd-is': () => inverseSignal(design, posterior, inclusion, loadings),
  }[rule]();
  return Float64Array.from(blockOfColumns(blockStarts), (block, j) => {
    if (kept[block]) return 0;
    const competes = j === blockStarts[block] && loadings.subarray(j, blockStarts[block + 1]).some(Boolean);
    return competes ? weights[block] : BARRED;
  });
}

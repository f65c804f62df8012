import { log } from '../../numerics/elementary';
import type { ModelPrior } from '../../solvers/collapsed/model-prior';

/**
 * Each included coefficient is Laplace with scale τ ~ inverse-gamma(`shape`, `scale`). With the Poisson rate integrated
 * out, a model of k blocks out of p has prior weight `growth`ᵏ / C(p, k), and a further 1/k if it may not be empty.
 */
export interface JumpPrior {
  shape: number;
  scale: number;
  growth: number;
  allowsEmpty: boolean;
}

/** The Poisson rate is exponential with mean `expectedSize`, and τ has the scale sd(y) / 2. */
export function properPrior(expectedSize: number): JumpPrior {
  return { shape: 1, scale: 0.5, growth: expectedSize / (1 + expectedSize), allowsEmpty: true };
}

/**
 * Equation (6) as printed. It omits the Laplace density's 2⁻ᵏ, which doubles the weight of each further variable.
 * Its p(τ) ∝ 1/τ has infinite mass at zero; the tiny scale here only keeps a collapsed chain's numbers finite.
 */
export const paperPrior: JumpPrior = { shape: 0, scale: 1e-6, growth: 2, allowsEmpty: false };

export function priorOnModels({ growth, allowsEmpty }: JumpPrior, blocks: number): ModelPrior {
  return new Float64Array(blocks).map((_, others) =>
    !allowsEmpty && others === 0 ? Infinity : log((growth * (allowsEmpty ? others + 1 : others)) / (blocks - others)),
  );
}

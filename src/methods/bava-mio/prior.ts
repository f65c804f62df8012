// The hyperparameters of Yen's model (3.1), and his recipes for them.
import { keptColumns, type Design } from '../../data/design';
import { vector, vectorOf } from '../../numerics/arrays';
import { log, pow, squared } from '../../numerics/elementary';
import { multiplyElements, transposeTimes } from '../../numerics/vectors';

export const RECIPES = ['vague', 'unit-noise', 'low-signal'] as const;
type Recipe = (typeof RECIPES)[number];

/** On the design's standardised scale. */
export interface Prior {
  /** λ: a selected coefficient is N(0, σ²/λ). */
  slabPrecision: number;
  /** τ₁ and τ₂: σ² is inverse-gamma with this shape and scale. */
  noiseShape: number;
  noiseScale: number;
  /** τ₃: log(1 + |β|/τ₃) stands in for the count of selected coefficients, as in (3.7). */
  offset: number;
}

interface PriorSettings {
  recipe?: Recipe;
  lambda?: number;
  tau1?: number;
  tau2?: number;
  tau3?: number;
}

const VAGUE = 0.01;
const OFFSET = 1e-6;

/** The mean of the top tenth of the columns' absolute correlations with the response, held inside (0, 1). */
function leadingCorrelation(design: Design): number {
  const weighted = vectorOf(design.y);
  if (design.weights) multiplyElements(weighted, weighted, design.weights);
  const kept = new Set(keptColumns(design));
  const products = transposeTimes(vector(design.x.columns), design.x, weighted).filter((_, j) => !kept.has(j));
  const top = products
    .map(Math.abs)
    .sort()
    .slice(-Math.ceil(products.length / 10));
  const mean = top.reduce((total, product) => total + product, 0) / (top.length * (design.observations - 1));
  return Math.min(Math.max(mean || 0, 1e-3), 0.999);
}

/** The paper's recipes are for the response in its own units. */
function fromRecipe(design: Design, recipe: Recipe): Omit<Prior, 'offset'> {
  const n = design.observations;
  if (recipe === 'vague') return { slabPrecision: 1 / Math.sqrt(n), noiseShape: VAGUE, noiseScale: VAGUE };
  // One column would give log p = 0, and so no slab.
  const p = Math.max(design.x.columns - keptColumns(design).length, 2);
  const strength = (p * log(p)) / Math.sqrt(n);
  const variance = squared(design.responseScale);
  // Section 3.3
  if (recipe === 'unit-noise') {
    return { slabPrecision: 1 / Math.sqrt(n), noiseShape: strength + 1, noiseScale: strength / variance };
  }
  // (4.1)
  const correlation = leadingCorrelation(design);
  const odds = correlation / (1 - correlation);
  const power = correlation / log(n);
  return {
    slabPrecision: (Math.sqrt(p / n) * log(p)) / squared(odds),
    noiseShape: odds * pow(strength, power) + 1,
    noiseScale: pow(strength, 1 + power) / Math.sqrt(n) / variance,
  };
}

/** What the user sets is in the response's own units, and takes the place of the recipe's value. */
export function priorOf(design: Design, { recipe = 'vague', lambda, tau1, tau2, tau3 }: PriorSettings): Prior {
  const usual = fromRecipe(design, recipe);
  return {
    slabPrecision: lambda ?? usual.slabPrecision,
    noiseShape: tau1 ?? usual.noiseShape,
    noiseScale: tau2 === undefined ? usual.noiseScale : tau2 / squared(design.responseScale),
    offset: tau3 === undefined ? OFFSET : tau3 / design.responseScale,
  };
}

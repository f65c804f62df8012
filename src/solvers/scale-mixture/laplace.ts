// A Laplace variable of scale b is a normal one whose variance is exponential with mean 2b².
import { squared } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';

/**
 * That variance given the variable. Its reciprocal is inverse Gaussian, drawn by the method of Michael, Schucany and
 * Haas, rearranged so that it holds at a value of zero too.
 */
export function drawLaplaceVariance(value: number, scale: number, random: Random): number {
  const size = Math.abs(value) / scale;
  const half = squared(random.normal()) / 2;
  const root = size + half + Math.sqrt(half * (half + 2 * size));
  return scale * scale * (random.uniform() * (root + size) < root ? root : (size * size) / root);
}

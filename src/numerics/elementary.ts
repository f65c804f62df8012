// JavaScript leaves the rounding of Math.exp, Math.log, ** and their like to each engine, and a chain magnifies the last
// bit. These are compiled to WebAssembly, whose arithmetic is exact, so a seed gives the same numbers everywhere.
// The JavaScript ports in @stdlib would do as well, but take three times as long.
import { kernels } from './kernels';

export const { exp, expm1, log, log1p, log2, log10, pow, tan } = kernels;

export function squared(value: number): number {
  return value * value;
}

// Exponentials and logarithms of two doubles at once.
import { addProduct, ROUNDER } from './lanes';

const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

function linear(constant: f64, slope: f64, r: v128): v128 {
  return addProduct(f64x2.splat(constant), f64x2.splat(slope), r);
}

/**
 * e^x for two values within ±700, good to two units in the last place: 2^k times Taylor's series in x - k log 2.
 * The scalar Math.exp took half the time of a logistic fit.
 */
export function exponential(x: v128): v128 {
  const shifted = linear(ROUNDER, Math.LOG2E, x);
  const k = f64x2.sub(shifted, f64x2.splat(ROUNDER));
  const r = addProduct(addProduct(x, k, f64x2.splat(-LN2_HIGH)), k, f64x2.splat(-LN2_LOW));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const low = addProduct(linear(1.0 / 2, 1.0 / 6, r), r2, linear(1.0 / 24, 1.0 / 120, r));
  const middle = addProduct(linear(1.0 / 720, 1.0 / 5040, r), r2, linear(1.0 / 40320, 1.0 / 362880, r));
  const high = addProduct(linear(1.0 / 3628800, 1.0 / 39916800, r), r2, linear(1.0 / 479001600, 1.0 / 6227020800, r));
  const series = f64x2.add(f64x2.splat(1), addProduct(r, r2, addProduct(low, r4, addProduct(middle, r4, high))));
  return i64x2.add(series, i64x2.shl(shifted, 52));
}

/** log x for two positive normal values, as accurately: k log 2 plus the series of 2 artanh s, where x = 2^k (1 + s) / (1 - s). */
export function logarithm(x: v128): v128 {
  const one = f64x2.splat(1);
  const biased = i64x2.shr_u(f64x2.mul(x, f64x2.splat(Math.SQRT2)), 52);
  const k = f64x2.sub(i64x2.add(biased, f64x2.splat(ROUNDER)), f64x2.splat(ROUNDER + 1023));
  const fraction = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one);
  const s = f64x2.div(f64x2.sub(fraction, one), f64x2.add(fraction, one));
  const s2 = f64x2.mul(s, s);
  const s4 = f64x2.mul(s2, s2);
  const s8 = f64x2.mul(s4, s4);
  const low = addProduct(linear(2.0 / 3, 2.0 / 5, s2), s4, linear(2.0 / 7, 2.0 / 9, s2));
  const middle = addProduct(linear(2.0 / 11, 2.0 / 13, s2), s4, linear(2.0 / 15, 2.0 / 17, s2));
  const tail = addProduct(low, s8, addProduct(middle, s8, linear(2.0 / 19, 2.0 / 21, s2)));
  const series = addProduct(f64x2.add(s, s), f64x2.mul(s, s2), tail);
  return addProduct(addProduct(series, k, f64x2.splat(LN2_LOW)), k, f64x2.splat(LN2_HIGH));
}

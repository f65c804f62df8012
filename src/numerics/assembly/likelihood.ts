// Each kernel returns the log-likelihood at the linear predictor `eta`, less the terms without it. Where `score` is not
// null, it and `curvature` receive the first derivative and minus the second, row by row. `weights` may be null.
import { exponential } from './elementary';
import { addProduct, pair, storePair, total } from './lanes';

function weightPair(weights: usize, i: i32, n: i32): v128 {
  if (weights) return inline.always(pair(weights, i, n));
  return i + 1 < n ? f64x2.splat(1) : f64x2(1, 0);
}

export function binomialLikelihood(eta: usize, y: usize, weights: usize, n: i32, score: usize, curvature: usize): f64 {
  const zero = f64x2.splat(0),
    one = f64x2.splat(1);
  let sum = zero;
  let logs = 0.0;
  for (let first = 0; first < n; first += 1024) {
    // Rows of weight 1 share a logarithm: their factors lie in (1, 2], so hundreds multiply safely.
    let product = one;
    for (let i = first, end = min(first + 1024, n); i < end; i += 2) {
      const logit = inline.always(pair(eta, i, n));
      const outcome = inline.always(pair(y, i, n));
      const weight = inline.always(weightPair(weights, i, n));
      const odds = inline.always(exponential(f64x2.neg(f64x2.pmin(f64x2.abs(logit), f64x2.splat(700)))));
      const factor = f64x2.add(one, odds);
      sum = addProduct(sum, weight, f64x2.sub(f64x2.mul(outcome, logit), f64x2.pmax(logit, zero)));
      const isUnit = f64x2.eq(weight, one);
      product = f64x2.mul(product, v128.bitselect(factor, one, isUnit));
      if (weights && !i64x2.all_true(v128.or(isUnit, f64x2.eq(weight, zero)))) {
        const rest = v128.andnot(weight, isUnit);
        logs += total(
          f64x2.mul(rest, f64x2(Math.log(f64x2.extract_lane(factor, 0)), Math.log(f64x2.extract_lane(factor, 1)))),
        );
      }
      if (score) {
        const likelier = f64x2.div(one, factor),
          rarer = f64x2.mul(odds, likelier);
        const mean = v128.bitselect(likelier, rarer, f64x2.ge(logit, zero));
        inline.always(storePair(score, i, n, f64x2.mul(weight, f64x2.sub(outcome, mean))));
        inline.always(storePair(curvature, i, n, f64x2.mul(weight, f64x2.mul(likelier, rarer))));
      }
    }
    logs += Math.log(f64x2.extract_lane(product, 0)) + Math.log(f64x2.extract_lane(product, 1));
  }
  return total(sum) - logs;
}

export function poissonLikelihood(eta: usize, y: usize, weights: usize, n: i32, score: usize, curvature: usize): f64 {
  let sum = f64x2.splat(0);
  for (let i = 0; i < n; i += 2) {
    // The cap keeps a wild trial step finite, and hopeless.
    const logRate = f64x2.pmin(inline.always(pair(eta, i, n)), f64x2.splat(300));
    const outcome = inline.always(pair(y, i, n));
    const weight = inline.always(weightPair(weights, i, n));
    const rate = inline.always(exponential(f64x2.pmax(logRate, f64x2.splat(-700))));
    sum = addProduct(sum, weight, f64x2.sub(f64x2.mul(outcome, logRate), rate));
    if (score) {
      inline.always(storePair(score, i, n, f64x2.mul(weight, f64x2.sub(outcome, rate))));
      inline.always(storePair(curvature, i, n, f64x2.mul(weight, rate)));
    }
  }
  return total(sum);
}

import type { FamilyId } from '../../model/request';
import { exp, log, log1p, squared } from '../../numerics/elementary';

const timesLog = (value: number): number => (value > 0 ? value * log(value) : 0);

/** The most that a row's log-likelihood can be, less the terms that no fit changes. */
export function saturatedLikelihood(family: 'binomial' | 'poisson', y: number): number {
  return family === 'binomial' ? timesLog(y) + timesLog(1 - y) : timesLog(y) - y;
}

/** One row's error at a linear predictor: squared, absolute for the Laplace family, and otherwise the deviance. */
export function rowDeviance(family: FamilyId, y: number, predictor: number): number {
  if (family === 'gaussian') return squared(y - predictor);
  if (family === 'laplace') return Math.abs(y - predictor);
  const normaliser =
    family === 'binomial' ? Math.max(predictor, 0) + log1p(exp(-Math.abs(predictor))) : exp(Math.min(predictor, 300));
  return 2 * (saturatedLikelihood(family, y) - y * predictor + normaliser);
}

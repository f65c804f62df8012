import { z } from 'zod';
import { everyLevel } from '../../solvers/factors/bases';
import { defineShrinkageSampler } from '../../solvers/scale-mixture/shrinkage';
import { inBasis } from '../in-basis';
import { defineMethod, drawsSetting } from '../method';
import { lassoPrior } from './prior';

const sampleLasso = defineShrinkageSampler('bayesian-lasso', lassoPrior);

export const bayesianLasso = defineMethod({
  id: 'bayesian-lasso',
  title: 'Bayesian lasso',
  summary: 'Use it for lasso-like shrinkage with credible intervals, when many columns may each have a modest effect.',
  model: 'Linear regression with Laplace priors on the coefficients and a gamma prior on the squared penalty.',
  citations: ['The Bayesian Lasso', 'A Bayesian decision-theoretic approach to sparse estimation'],
  needs: ['conjugate'],
  rules: ['bd-is', 'bd-l1'],
  capabilities: ['keep', 'weights', 'multiple-imputation'],
  settings: z.object({ draws: drawsSetting }),
  fit: inBasis(everyLevel, (design, { draws }, context) => ({ posterior: sampleLasso(design, draws, context) })),
});

import { z } from 'zod';
import { everyLevel } from '../../solvers/factors/bases';
import { defineShrinkageSampler } from '../../solvers/scale-mixture/shrinkage';
import { inBasis } from '../in-basis';
import { defineMethod, drawsSetting } from '../method';
import { horseshoePrior } from './prior';

const sampleHorseshoe = defineShrinkageSampler('horseshoe', horseshoePrior);

export const horseshoe = defineMethod({
  id: 'horseshoe',
  title: 'Horseshoe',
  summary: 'Use it when the columns are strongly correlated, or a few large effects sit among many small ones.',
  model:
    'Linear regression with a horseshoe prior on the coefficients: normal, with half-Cauchy local and global scales.',
  citations: [
    'The horseshoe estimator for sparse signals',
    'A Bayesian decision-theoretic approach to sparse estimation',
  ],
  needs: ['conjugate'],
  rules: ['bd-is', 'bd-l1'],
  capabilities: ['keep', 'weights', 'multiple-imputation'],
  settings: z.object({ draws: drawsSetting }),
  fit: inBasis(everyLevel, (design, { draws }, context) => ({ posterior: sampleHorseshoe(design, draws, context) })),
});

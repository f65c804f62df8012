import type { Rule } from '../model/request';
import type { IntervalKind } from '../model/result';

export const RULES: Record<Rule, { title: string; summary: string }> = {
  'mpm-sets': {
    title: 'Median probability model with credible sets',
    summary: 'Columns more likely in than out, and the best of any group of correlated columns that share a signal.',
  },
  mpm: {
    title: 'Median probability model',
    summary: 'Columns with an inclusion probability of at least one half.',
  },
  apm: {
    title: 'Adaptive probability model',
    summary: 'The fewest of the most probable columns that predict about as well as the full posterior.',
  },
  'bd-l1': {
    title: 'Decoupling, lasso penalty',
    summary: 'The sparsest lasso summary of the posterior that predicts about as well as it does.',
  },
  'bd-fd': {
    title: 'Decoupling, false-discovery penalty',
    summary: 'A sparse summary of the posterior that penalises each column by its chance of not mattering.',
  },
  'bd-is': {
    title: 'Decoupling, inverse-signal penalty',
    summary: 'A sparse summary of the posterior that penalises small effects more than large ones.',
  },
  fdr: {
    title: 'False discovery rate',
    summary: 'The most columns whose expected share of false discoveries stays within a level.',
  },
};

export const INTERVAL_KINDS: Record<IntervalKind, string> = {
  'model-averaged': 'Averaged over all models, so they allow for the chance that a column has no effect.',
  posterior: 'From the posterior under a shrinkage prior, which makes effects small but never zero.',
  conditional: 'Given the selected model. They ignore the uncertainty of selection, so they are too narrow.',
  variational: 'From a variational approximation, which tends to make them too narrow.',
};

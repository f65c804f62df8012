// With multiple imputation the posterior is the equal mixture of each completed data set's.
import type { Design } from '../../data/design';
import type { Prepared } from '../../data/prepare';
import type { Fit, Method, MethodContext } from '../../methods/method';
import type { Convergence } from '../../model/diagnostics';
import type { Settings } from '../../model/request';
import { range } from '../../numerics/arrays';
import { squared } from '../../numerics/elementary';
import { scoped } from '../../numerics/heap';
import { average, evenlySpaced } from '../../numerics/quantiles';
import { deriveSeed } from '../../numerics/random';
import type { Progress } from '../../numerics/tasks';
import type { Posterior } from '../../solvers/posterior';
import { onePerCode } from '../checks/fit-warnings';

/** Draws that each imputation adds to the pool, which keeps its size near that of a single fit. */
const MOST_DRAWS_EACH = 2000;

function across(parts: Float64Array[], combine: (values: number[], j: number) => number): Float64Array {
  return parts[0].map((_, j) =>
    combine(
      parts.map((part) => part[j]),
      j,
    ),
  );
}

function worstOf(verdicts: Convergence[]): Convergence {
  const rhats = verdicts.flatMap(({ worstRhat }) => worstRhat ?? []);
  const sizes = verdicts.flatMap(({ leastEss }) => leastEss ?? []);
  return {
    converged: verdicts.every(({ converged }) => converged),
    chains: verdicts.reduce((total, { chains }) => total + chains, 0),
    draws: verdicts.reduce((total, { draws }) => total + draws, 0),
    worstRhat: rhats.length > 0 ? Math.max(...rhats) : null,
    leastEss: sizes.length > 0 ? Math.min(...sizes) : null,
  };
}

/** The variance is that within the imputations plus that between them. The mean given a model is left to projection. */
export function poolPosteriors(parts: Posterior[]): Posterior {
  const mean = across(
    parts.map((part) => part.mean),
    average,
  );
  const variance = (j: number): number =>
    average(parts.map((part) => squared(part.sd[j]) + squared(part.mean[j] - mean[j])));
  const inclusions = parts.flatMap(({ inclusion }) => (inclusion ? [inclusion] : []));
  const sizes = parts.flatMap(({ ess }) => (ess ? [ess] : []));
  const verdicts = parts.flatMap(({ convergence }) => convergence ?? []);
  const count = Math.min(...parts.map(({ draws }) => draws.length));
  return {
    kind: parts[0].kind,
    inclusion: inclusions.length > 0 ? across(inclusions, average) : null,
    intercept: average(parts.map(({ intercept }) => intercept)),
    mean,
    sd: mean.map((_, j) => Math.sqrt(variance(j))),
    ess: sizes.length > 0 ? across(sizes, (values) => Math.min(...values)) : null,
    draws: parts.flatMap(({ draws }) => evenlySpaced(draws, count)),
    convergence: verdicts.length > 0 ? worstOf(verdicts) : null,
    traces: parts[0].traces,
  };
}

/** Each imputation is standardised on its own. This gives its posterior the centres and scales of the `common` design. */
export function restandardised(posterior: Posterior, own: Design, common: Design): Posterior {
  const factors = common.scale.map((scale, j) => scale / own.scale[j]);
  const shifts = common.center.map((center, j) => (center - own.center[j]) / own.scale[j]);
  const draws = evenlySpaced(posterior.draws, MOST_DRAWS_EACH).map(({ intercept, columns, values, ...rest }) => ({
    ...rest,
    intercept: values.reduce((total, value, a) => total + value * shifts[columns[a]], intercept),
    columns,
    values: values.map((value, a) => value * factors[columns[a]]),
  }));
  return {
    ...posterior,
    intercept: posterior.mean.reduce((total, value, j) => total + value * shifts[j], posterior.intercept),
    mean: posterior.mean.map((value, j) => value * factors[j]),
    sd: posterior.sd.map((value, j) => value * factors[j]),
    draws,
    meanGiven: undefined,
  };
}

/** Runs the method on the design, or on each imputation of it in turn. */
export function fitPrepared(
  prepared: Prepared,
  method: Method,
  settings: Settings,
  context: Omit<MethodContext, 'labels'>,
): Fit {
  const { design, labels, imputations } = prepared;
  if (!imputations) return method.fit(design, settings, { ...context, labels });
  const { count } = imputations;
  const lines = imputations.origins.map((row) => labels.lines[row]);
  const fits = range(count).map((index) => {
    const progress: Progress = (_, fraction = 0) =>
      context.progress('Fitting the imputations', (index + fraction) / count);
    const own = {
      ...context,
      progress,
      labels: { ...labels, lines },
      seed: deriveSeed(context.seed, 'imputation', index),
    };
    return scoped(() => {
      const completed = imputations.design(index);
      const { posterior, ...rest } = method.fit(completed, settings, own);
      if (!posterior) throw new Error(`${method.id} gave no posterior to pool.`);
      return { ...rest, posterior: restandardised(posterior, completed, design) };
    });
  });
  return {
    posterior: poolPosteriors(fits.map(({ posterior }) => posterior)),
    resolved: fits[0].resolved,
    warnings: onePerCode(fits.map(({ warnings = [] }) => warnings)),
    details: fits[0].details?.map((detail) => ({ ...detail, title: `${detail.title} (first imputation)` })),
  };
}

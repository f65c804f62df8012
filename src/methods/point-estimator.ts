// What the methods that return a path, and no posterior, declare alike.
import { z } from 'zod';
import type { Design } from '../data/design';
import type { Context } from '../numerics/tasks';
import type { Path } from '../solvers/estimate';
import { defineStability } from '../solvers/validation/stability';
import type { Fit, Method } from './method';

const USUAL_SUBSAMPLES = 100;

export type PathFit = Fit & { path: Path };

const SWITCHED = new Map([
  ['true', USUAL_SUBSAMPLES],
  ['false', 0],
]);

const stabilitySetting = z
  .preprocess((value) => SWITCHED.get(String(value)) ?? value, z.int().min(0).max(10_000))
  .optional()
  .describe(
    `Refits on this many random halves of the rows (true: ${USUAL_SUBSAMPLES}), to count how often each variable is selected.`,
  );

interface PointEstimator<Schema extends z.ZodObject> extends Omit<
  Method<Schema>,
  'rules' | 'capabilities' | 'fit' | 'modelPrior'
> {
  fit(design: Design, settings: z.infer<Schema>, context: Context): PathFit;
}

/** Adds the `stability` setting. Call at the top level of a module. */
export function definePointEstimator<Schema extends z.ZodObject>(estimator: PointEstimator<Schema>): Method {
  const frequencies = defineStability(estimator.id, (half, whole, settings: z.infer<Schema>, context) => {
    const scaled = estimator.settingsForPart?.(settings, half, whole) ?? settings;
    const { points, chosen } = estimator.fit(half, scaled, context).path;
    return points[chosen];
  });
  return {
    ...estimator,
    rules: [],
    capabilities: ['keep', 'weights'],
    settings: estimator.settings.extend({ stability: stabilitySetting }),
    fit(design, { stability, ...rest }, context) {
      const settings = rest as z.infer<Schema>;
      const fit = estimator.fit(design, settings, context);
      return stability ? { ...fit, stability: frequencies(design, settings, Number(stability), context) } : fit;
    },
  };
}

import { z } from 'zod';
import type { Design, Labels } from '../data/design';
import type { Demand, Family, ParameterValues, Trait } from '../families/family';
import type { MethodDescription } from '../model/catalogue';
import type { Detail } from '../model/diagnostics';
import type { Settings } from '../model/request';
import type { Warning } from '../model/warning';
import type { Context } from '../numerics/tasks';
import type { ModelPrior } from '../solvers/collapsed/model-prior';
import type { Path } from '../solvers/estimate';
import type { Posterior } from '../solvers/posterior';

/** What a method returns: a posterior, a path, or both. Vectors from the heap have no place in it. */
export interface Fit {
  posterior?: Posterior;
  path?: Path;
  /** The family's own parameters that the path was fitted under. A posterior has them in its draws. */
  parameters?: ParameterValues;
  /** Defaults that depend on the data, as they were resolved. */
  resolved?: Settings;
  /** Per column, the share of subsamples that selected it. */
  stability?: Float64Array;
  /** Chains that did not converge need none here: the posterior's `convergence` speaks for them. */
  warnings?: Warning[];
  details?: Detail[];
}

export interface MethodContext extends Context {
  labels: Labels;
  /** Replaces the method's own, for prior sensitivity. */
  modelPrior?: ModelPrior;
}

/** All that the rest of the product knows of a method. */
export interface Method<Schema extends z.ZodObject = z.ZodObject> extends Omit<
  MethodDescription,
  'settings' | 'families'
> {
  /** It fits a family that has any one of these traits, and no demand but those that it `meets`. */
  needs: Trait[];
  meets?: Demand[];
  /** Each setting is an enum, number, integer or boolean, described, and optional or with a default. */
  settings: Schema;
  /** For prior sensitivity: the prior on models under these settings. `fit` must then honour the context's instead. */
  modelPrior?(design: Design, settings: z.infer<Schema>): ModelPrior;
  /** For a setting that grows with the number of cases: the settings that mean for `part` what these mean for `whole`. */
  settingsForPart?(settings: z.infer<Schema>, part: Design, whole: Design): z.infer<Schema>;
  /** Throws a `Refusal` for settings that make no sense together. What it allocates on the heap lives as long as the fit. */
  fit(design: Design, settings: z.infer<Schema>, context: MethodContext): Fit;
}

export function defineMethod<Schema extends z.ZodObject>(method: Method<Schema>): Method<Schema> {
  return method;
}

export function suits({ needs, meets = [] }: Method, { traits, demands }: Family): boolean {
  return needs.some((trait) => traits.includes(trait)) && demands.every((demand) => meets.includes(demand));
}

export const drawsSetting = z
  .int()
  .min(4)
  .optional()
  .describe('Draws to keep, over all chains. Without it, sampling stops when the chains have converged.');

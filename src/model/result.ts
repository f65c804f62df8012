import { z } from 'zod';
import { dataReportSchema, responseSchema } from './data';
import { diagnosticsSchema } from './diagnostics';
import { familySchema, ruleSchema, settingsSchema } from './request';
import { warningSchema } from './warning';

const intervalSchema = z.tuple([z.number(), z.number()]);

/** One predictor. Numbers are in the file's units, and what a method cannot give is null. */
export const variableSchema = z.object({
  name: z.string(),
  /** The column, or derived term, whose variables enter or leave together. */
  column: z.string(),
  selected: z.boolean(),
  /** The sparse estimate; 0 when not selected. */
  estimate: z.number(),
  inclusion: z.number().nullable(),
  mean: z.number().nullable(),
  sd: z.number().nullable(),
  interval: intervalSchema.nullable(),
  ess: z.number().nullable(),
  /** Multiplies a coefficient into standardised units. */
  scale: z.number(),
  /** Present on an adjustment covariate. */
  kept: z.literal(true).optional(),
  /** The share of subsamples that selected it. This is no probability. */
  stability: z.number().optional(),
  /** The odds ratio or rate ratio per unit, on a selected variable of a fit to classes or counts. */
  ratio: z.object({ estimate: z.number().nullable(), interval: intervalSchema.nullable() }).optional(),
});
export type Variable = z.infer<typeof variableSchema>;

export const intervalKindSchema = z.enum(['model-averaged', 'posterior', 'conditional', 'variational']);
export type IntervalKind = z.infer<typeof intervalKindSchema>;

/** What a path runs over, and what judges its points. */
export const pathAxesSchema = z.object({
  parameter: z.object({ label: z.string(), log: z.boolean() }),
  criterion: z.object({ label: z.string(), explanation: z.string() }),
});
export type PathAxes = z.infer<typeof pathAxesSchema>;

export const pathSchema = pathAxesSchema.extend({
  /** Sparsest first. */
  points: z.array(
    z.object({
      position: z.number(),
      size: z.int(),
      criterion: z.number().nullable(),
      /** An interval around the criterion. */
      spread: intervalSchema.nullable(),
    }),
  ),
  /** The point on show. */
  chosen: z.int(),
  /** The point that the rule or the tuning picked. */
  recommended: z.int(),
  /** The level that posterior benchmarking compares each spread with. */
  benchmark: z.number().nullable(),
  /** Estimates at every point, for the variables that matter most along the path. `variable` indexes `variables`. */
  traces: z.array(z.object({ variable: z.int(), estimates: z.array(z.number()) })),
});
export type ResultPath = z.infer<typeof pathSchema>;

/** Correlated columns of which at least one matters, with this probability. */
export const credibleSetSchema = z.object({
  columns: z.array(z.string()),
  probability: z.number(),
  /** The smallest absolute correlation between two members. */
  purity: z.number(),
});
export type CredibleSet = z.infer<typeof credibleSetSchema>;

export const fitResultSchema = z.object({
  format: z.literal(1),
  method: z.string(),
  /** Null for a point estimator, whose `settings` name its tuning. */
  select: ruleSchema.nullable(),
  /** The level of the rule `fdr`; null under any other. */
  fdrLevel: z.number().nullable(),
  family: familySchema,
  seed: z.int(),
  settings: settingsSchema,
  response: responseSchema,
  /** The answer in plain words. */
  summary: z.string(),
  data: dataReportSchema,
  /** Goes with the variables' `estimate`. */
  intercept: z.number(),
  variables: z.array(variableSchema),
  intervalKind: intervalKindSchema.nullable(),
  intervalLevel: z.number(),
  /**
   * The share of the variance, or of the deviance, that the sparse estimate explains in the fitted rows. For the Laplace
   * family, the share of the absolute deviation from the median, over the rows that are not wild.
   */
  explained: z.number(),
  /** The mean of 1 - inclusion over the selected columns, adjustment covariates apart. */
  expectedFalseDiscovery: z.number().nullable(),
  credibleSets: z.array(credibleSetSchema),
  path: pathSchema,
  diagnostics: diagnosticsSchema,
  warnings: z.array(warningSchema),
  timing: z.object({ readMs: z.number(), fitMs: z.number() }),
});
export type FitResult = z.infer<typeof fitResultSchema>;

export const figureNameSchema = z.enum([
  'variables',
  'path',
  'residuals',
  'roc',
  'calibration',
  'traces',
  'sensitivity',
  'comparison',
]);
export type FigureName = z.infer<typeof figureNameSchema>;

/** One row's prediction. What cannot be given is null, and `note` says why. */
export interface Prediction {
  prediction: number | null;
  lower: number | null;
  upper: number | null;
  note: string;
}

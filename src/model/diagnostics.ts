import { z } from 'zod';

const numbers = z.array(z.number());

export const convergenceSchema = z.object({
  converged: z.boolean(),
  chains: z.int(),
  /** Kept draws, over all chains. */
  draws: z.int(),
  worstRhat: z.number().nullable(),
  leastEss: z.number().nullable(),
});
export type Convergence = z.infer<typeof convergenceSchema>;

/** A table that only one method has, such as the rows that a robust fit down-weighted. */
export const detailSchema = z.object({
  id: z.string(),
  title: z.string(),
  explanation: z.string(),
  headings: z.array(z.string()),
  rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))),
});
export type Detail = z.infer<typeof detailSchema>;

export const diagnosticsSchema = z.object({
  /** Null where nothing was sampled: an optimiser, or exact enumeration. */
  convergence: convergenceSchema.nullable(),
  /** A few thinned series, each with one list of values per chain. */
  traces: z.array(z.object({ label: z.string(), chains: z.array(numbers) })),
  /** The most probable models. */
  models: z.array(z.object({ columns: z.array(z.string()), probability: z.number() })),
  /** A sample of the rows, unless the response is two classes. The residuals of counts are Pearson's. */
  residuals: z.object({ lines: numbers, fitted: numbers, residual: numbers }).nullable(),
  roc: z.object({ falsePositive: numbers, truePositive: numbers, area: z.number() }).nullable(),
  /** Rows binned by their fitted probability or count. */
  calibration: z.object({ predicted: numbers, observed: numbers, rows: numbers }).nullable(),
  details: z.array(detailSchema),
});
export type Diagnostics = z.infer<typeof diagnosticsSchema>;

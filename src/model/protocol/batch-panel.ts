// What the extension and the page of a batch say to each other.
import { z } from 'zod';
import { batchSummarySchema } from '../stored/batch';
import { warningSchema } from '../warning';
import { stepSchema } from './calls';
import { readySchema } from './panel';

export const batchStateSchema = z.object({
  folder: z.string(),
  summary: batchSummarySchema.nullable(),
  /** About the data as a whole, from the latest run. */
  warnings: z.array(warningSchema),
  activity: stepSchema.nullable(),
  problem: z.string().nullable(),
});
export type BatchState = z.infer<typeof batchStateSchema>;

/** The first is a whole state, and the rest are changes to it. */
export const toBatchSchema = batchStateSchema.partial();

export const fromBatchSchema = z.discriminatedUnion('type', [
  readySchema,
  z.object({ type: z.enum(['cancel', 'resume', 'refresh']) }),
  z.object({ type: z.literal('open'), response: z.string() }),
]);
export type FromBatch = z.infer<typeof fromBatchSchema>;

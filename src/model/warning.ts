import { z } from 'zod';
import type { Option, OptionName } from './refusal';

/** Any name passes, so that a file from a later release still opens. */
export const optionSchema: z.ZodType<Option, Option> = z.object({
  name: z.string() as z.ZodType<OptionName, OptionName>,
  value: z.string().optional(),
});

/** Something that the user should know before trusting a result. `code` is stable; `message` is a plain sentence. */
export const warningSchema = z.object({
  code: z.string(),
  message: z.string(),
  options: z.array(optionSchema).optional(),
});
export type Warning = z.infer<typeof warningSchema>;

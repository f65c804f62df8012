import { z } from 'zod';
import type { MethodDescription } from '../model/catalogue';
import { ruleSchema, type FitRequest } from '../model/request';
import { methodOf } from '../presentation/choices';
import { invalidSetting, rawSetting } from './settings';

function setting<T>(key: string, schema: z.ZodType<T>): T {
  const value = schema.safeParse(rawSetting(key));
  if (value.success) return value.data;
  throw invalidSetting(key, value.error.issues[0].message);
}

/** What the user's settings add to a new request. */
export function defaultRequest(methods: MethodDescription[]): Omit<FitRequest, 'response'> {
  const method = setting('method', z.string()) || undefined;
  const rule = setting('selectionRule', ruleSchema.or(z.literal('auto')));
  const missing = setting('missing', z.enum(['auto', 'drop', 'fill', 'multiple']));
  const intervalLevel = setting('intervalLevel', z.number().gt(0).lt(1));
  const select = methodOf(methods, { response: '', method })?.rules.find((offered) => offered === rule);
  return {
    method,
    seed: setting('seed', z.int()),
    design: missing === 'auto' ? undefined : { missing },
    view: { select, intervalLevel },
  };
}

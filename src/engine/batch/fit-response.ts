// The task that a thread runs for one response.
import { analysePrepared } from '../../analysis/fit/analyse';
import type { Prepared } from '../../data/prepare';
import { Refusal } from '../../model/refusal';
import type { Variable } from '../../model/result';
import {
  isFailure,
  type Effect,
  type Failure,
  type FittedResponse,
  type ResponseRecord,
} from '../../model/stored/batch';
import { defineTask, quietContext } from '../../numerics/tasks';
import { prepareResponse, type BatchPlan } from './plan';
import { isFitted, writeRecord } from './records';
import { requestFor } from './responses';
import { versionWarnings } from './version';

export interface Assignment {
  plan: BatchPlan;
  position: number;
  /** Set when the folder cannot be used, so that the other responses are not fitted in vain. */
  abandoned: Int32Array;
}

/** A product has no lag of its own, and keeps its name. */
function originOf({ labels, coding }: Prepared, name: string): Pick<Effect, 'source' | 'lag'> {
  const [{ source: index, level, lag = 0 }] = coding.variables[labels.variables.indexOf(name)];
  if (lag === 0) return { source: name, lag };
  const source = coding.sources[index];
  return { source: source.type === 'factor' ? `${source.name}[${source.levels[level ?? 0]}]` : source.name, lag };
}

function effectOf(prepared: Prepared, variable: Variable): Effect {
  const { name, column, estimate, scale, inclusion, mean, sd, interval, kept, stability } = variable;
  const numbers = { estimate, standardised: estimate * scale, inclusion, mean, sd, interval, stability };
  return { variable: name, column, ...originOf(prepared, name), ...numbers, kept };
}

function fit(plan: BatchPlan, response: string): FittedResponse {
  const request = requestFor(plan.manifest.request, response);
  const prepared = prepareResponse(plan, request);
  const analysis = analysePrepared(prepared, request, quietContext(request.seed));
  try {
    const { seed, method, family } = analysis.request;
    const { intercept, variables, credibleSets, warnings: own } = analysis.effects();
    const warnings = [...own, ...versionWarnings(plan.manifest)];
    const event = prepared.response.classes?.event ?? null;
    const effects = variables.map((variable) => effectOf(prepared, variable));
    const rows = prepared.report.rows;
    return { response, seed, method, family, event, rows, intercept, effects, credibleSets, warnings };
  } finally {
    analysis.dispose();
  }
}

function attempt(plan: BatchPlan, response: string): ResponseRecord {
  try {
    return fit(plan, response);
  } catch (error) {
    if (error instanceof Refusal) {
      const { message: reason, options } = error;
      return options.length > 0 ? { response, reason, options } : { response, reason };
    }
    return { response, reason: `Sparsefit failed. This is a fault of the program, not of your data: ${String(error)}` };
  }
}

/** Stores its own result and returns only a failure, so that memory does not grow with the responses. */
export const fitResponse = defineTask('fit-response', ({ plan, position, abandoned }: Assignment): Failure | null => {
  try {
    // A requeued task may be running beside its twin, which may have come here first.
    if (Atomics.load(abandoned, 0) || isFitted(plan, position)) return null;
    const record = attempt(plan, plan.manifest.responses[position]);
    if (isFitted(plan, position)) return null;
    writeRecord(plan, position, record);
    return isFailure(record) ? record : null;
  } catch (error) {
    Atomics.store(abandoned, 0, 1);
    throw error;
  }
});

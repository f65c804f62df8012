import type { ZodType } from 'zod';
import { calls, callSchema, type CallName, type Input, type Output, type Reply } from '../model/protocol/calls';
import { Refusal } from '../model/refusal';
import { outOfMemory } from '../numerics/heap';
import type { Progress } from '../numerics/tasks';

export type Handlers = { [Name in CallName]: (input: Input<Name>, progress: Progress) => Output<Name> };

const REPORT_EVERY_MS = 100;

function throttledProgress(send: (reply: Reply) => void): Progress {
  let last = { stage: '', time: 0 };
  return (stage, fraction) => {
    const time = performance.now();
    if (stage === last.stage && time - last.time < REPORT_EVERY_MS) return;
    last = { stage, time };
    send({ type: 'progress', step: { stage, fraction: fraction ?? null } });
  };
}

function explain(error: unknown): Reply {
  const { message, options } = outOfMemory();
  const unallocated = error instanceof RangeError && /allocat/i.test(error.message);
  if (unallocated || (error instanceof Refusal && error.message === message))
    return { type: 'exhausted', message, options };
  if (error instanceof Refusal) return { type: 'refused', message: error.message, options: error.options };
  return { type: 'failed', message: error instanceof Error ? (error.stack ?? error.message) : String(error) };
}

function perform<Name extends CallName>(name: Name, input: unknown, handlers: Handlers, progress: Progress): unknown {
  const call: { input: ZodType; output: ZodType } = calls[name];
  return call.output.encode(handlers[name](call.input.parse(input) as Input<Name>, progress));
}

/** Sends any number of progress reports, then exactly one other reply. */
export function answer(message: unknown, handlers: Handlers, send: (reply: Reply) => void): void {
  try {
    const { name, input } = callSchema.parse(message);
    send({ type: 'done', output: perform(name, input, handlers, throttledProgress(send)) });
  } catch (error) {
    send(explain(error));
  }
}

// Where the library's work runs. The engine is synchronous and its heap never shrinks, so it lives in child processes:
// the caller's event loop stays free, an abort ends the work at once, and a child that ends gives all its memory back.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Engine } from '../../client/engine';
import type { CallName, Input, Output, Step } from '../../model/protocol/calls';
import type { RunOptions, Signal } from './options';

/** Further calls wait their turn, so that a thousand fits at once do not start a thousand processes. */
const MOST_BUSY = Math.max(2, availableParallelism());
/** Starting a child takes longer than a small fit, so one that has finished waits this long for another call. */
const IDLE_MS = 2000;

const idle = new Map<Engine, { threads: number; timer: NodeJS.Timeout }>();
/** In the order of their arrival. */
const waiting = new Set<() => void>();
let busy = 0;
/** How to abort each unfinished call that has a signal. */
const abortable = new Map<() => void, Signal>();

/** One listener serves every call, because Node warns of a leak when a signal has more than ten. */
function onAbort(): void {
  for (const [abort, signal] of abortable) if (signal.aborted) abort();
}

function forget(abort: () => void): void {
  const signal = abortable.get(abort);
  abortable.delete(abort);
  for (const other of abortable.values()) if (other === signal) return;
  signal?.removeEventListener('abort', onAbort);
}

function wake(engine: Engine): void {
  clearTimeout(idle.get(engine)?.timer);
  idle.delete(engine);
}

function dismiss(engine: Engine): void {
  wake(engine);
  engine.stop();
}

/** A child's threads are fixed when it starts. An idle one that does not suit makes way, which bounds their number. */
function takeChild(threads: number): Engine {
  for (const [engine, rest] of idle) {
    if (!engine.alive || rest.threads !== threads) continue;
    wake(engine);
    engine.keepHostAlive(true);
    return engine;
  }
  const [unsuited] = idle.keys();
  if (unsuited) dismiss(unsuited);
  return new Engine({ script: join(__dirname, 'engine.js'), threads });
}

function releaseChild(engine: Engine, threads: number): void {
  if (!engine.alive) return;
  engine.keepHostAlive(false);
  idle.set(engine, { threads, timer: setTimeout(() => dismiss(engine), IDLE_MS).unref() });
}

/** A call that ends hands its place straight to the first that waits. */
function passTurn(): void {
  const [next] = waiting;
  if (!waiting.delete(next)) busy--;
  else next();
}

/** Rejects with the signal's reason, or with what `onProgress` throws. Either ends the work. */
export function callChild<Name extends CallName>(
  name: Name,
  input: Input<Name>,
  { signal, onProgress, threads = 0 }: RunOptions,
): Promise<Output<Name>> {
  return new Promise((resolve, reject) => {
    let engine: Engine | undefined;
    const fail = (reason: unknown): void => {
      reject(reason);
      forget(abort);
      waiting.delete(start);
      engine?.stop();
    };
    const abort = (): void => fail(signal?.reason);
    const report = (step: Step): void => {
      try {
        onProgress?.(step);
      } catch (error) {
        fail(error);
      }
    };
    const run = async (): Promise<Output<Name>> => {
      try {
        engine = takeChild(threads);
        return await engine.call(name, input, report);
      } finally {
        forget(abort);
        if (engine) releaseChild(engine, threads);
        passTurn();
      }
    };
    const start = (): void => void run().then(resolve, reject);

    if (signal?.aborted) return abort();
    if (signal) abortable.set(abort, signal);
    signal?.addEventListener('abort', onAbort);
    if (busy === MOST_BUSY) return void waiting.add(start);
    busy++;
    start();
  });
}

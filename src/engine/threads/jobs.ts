// What the pool and its threads say to each other, and the work that both do.
import type { MessagePort } from 'node:worker_threads';
import { Refusal } from '../../model/refusal';
import { Arena, touch, touchHeap } from '../../numerics/heap';
import { actors, tasks } from '../../numerics/tasks';
import { ABANDONED, REHEARSED, REHEARSING } from './signals';

export interface ThreadData {
  sharedHeap: WebAssembly.Memory;
  signals: Int32Array;
  port: MessagePort;
}

export type Job =
  | { kind: 'touch'; page: ArrayBufferLike; heapBytes: number }
  | { kind: 'map'; name: string; inputs: unknown[]; next: Int32Array }
  | { kind: 'open'; group: number; name: string; members: { index: number; input: unknown }[] }
  | { kind: 'ask'; group: number; message: unknown }
  | { kind: 'close'; group: number }
  | { kind: 'rehearse'; job: Job; signals: Int32Array };

/** The calling thread is number 0. */
export type JobOf = (thread: number) => Job;

export type JobReply = { index: number } & (
  { output: unknown } | { error: unknown; refusal: Pick<Refusal, 'message' | 'options'> | null }
);

function attempt(index: number, action: () => unknown): JobReply {
  try {
    return { index, output: action() };
  } catch (error) {
    // An error loses its class on the way to another thread.
    const refusal = error instanceof Refusal ? { message: error.message, options: error.options } : null;
    return { index, error, refusal };
  }
}

function registered<T>(registry: Map<string, T>, name: string): T {
  const entry = registry.get(name);
  if (!entry) throw new Error(`The worker threads do not load "${name}".`);
  return entry;
}

interface Residents {
  arena: Arena;
  members: Map<number, (message: unknown) => unknown>;
}

const groups = new Map<number, Residents>();

/** Does a job for its effect on the actors alone. If it fails, no thread takes over. */
function rehearse(job: Job, signals: Int32Array): void {
  Atomics.add(signals, REHEARSING, 1);
  if (!Atomics.load(signals, ABANDONED)) {
    let failed = false;
    perform(job, (reply) => (failed ||= 'error' in reply));
    Atomics.add(signals, failed ? ABANDONED : REHEARSED, 1);
  }
  Atomics.sub(signals, REHEARSING, 1);
  Atomics.notify(signals, REHEARSING);
}

/** Does this thread's share of a job, replying once for each input or actor. */
export function perform(job: Job, reply: (reply: JobReply) => void): void {
  if (job.kind === 'touch') {
    touch(new Uint8Array(job.page));
    return touchHeap(job.heapBytes);
  }
  if (job.kind === 'rehearse') return rehearse(job.job, job.signals);
  if (job.kind === 'map') {
    for (let i = Atomics.add(job.next, 0, 1); i < job.inputs.length; i = Atomics.add(job.next, 0, 1)) {
      reply(attempt(i, () => registered(tasks, job.name).run(job.inputs[i])));
    }
    return;
  }
  const { arena, members }: Residents = groups.get(job.group) ?? { arena: new Arena(), members: new Map() };
  if (job.kind === 'open') {
    groups.set(job.group, { arena, members });
    for (const { index, input } of job.members) {
      reply(
        attempt(
          index,
          () =>
            void members.set(
              index,
              arena.run(() => registered(actors, job.name).start(input)),
            ),
        ),
      );
    }
  } else if (job.kind === 'ask') {
    for (const [index, answer] of members) reply(attempt(index, () => arena.run(() => answer(job.message))));
  } else {
    groups.delete(job.group);
    arena.dispose();
  }
}

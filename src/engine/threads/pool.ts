import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { Slot } from '../../data/cells';
import { Refusal } from '../../model/refusal';
import { memory, outOfMemory } from '../../numerics/heap';
import { inlineWorkers, type Actor, type Group, type Task, type Workers, type Workload } from '../../numerics/tasks';
import { perform, type Job, type Reply, type ThreadData } from './jobs';
import { DEAD, OUT_OF_MEMORY, REPLIES } from './signals';

// Multiplications that take about as long as starting the threads, and as passing work to started ones.
const WORTH_STARTING = 4e8;
const WORTH_SHARING = 5e6;

/** A file of this many bytes takes longer to read than the threads take to start. */
const LARGE_FILE = 3e6;
/** If a design turns out smaller than its table, this is the most that is wasted. */
const MOST_TOUCHED = 85e6;

export function defaultThreads(): number {
  return Math.min(availableParallelism(), 8);
}

/** Worker threads that start when first needed and never keep the process alive. The calling thread works too. */
export class Pool implements Workers {
  private readonly signals = new Int32Array(new SharedArrayBuffer(8));
  private ports: MessagePort[] = [];
  private groups = 0;

  /** `folder` holds the bundled supervisor.js and worker.js. */
  constructor(
    readonly threads: number = defaultThreads(),
    private readonly folder: string = __dirname,
  ) {}

  /** Starts the threads now if the file is large, so that they are ready when it has been read. */
  expectFile(bytes: number): void {
    if (bytes >= LARGE_FILE) this.start();
  }

  /** Has a started thread make ready a page of a table that is being read, and room for its cells in a design. */
  readonly expectCells = ({ buffer, length }: Slot['page']): void => {
    const heapBytes = Math.min(8 * length, MOST_TOUCHED);
    this.ports[0]?.postMessage({ kind: 'touch', page: buffer, heapBytes } satisfies Job);
  };

  private start(): void {
    if (this.threads < 2 || this.ports.length > 0) return;
    const channels = Array.from({ length: this.threads - 1 }, () => new MessageChannel());
    this.ports = channels.map(({ port1 }) => port1);
    const workerData = channels.map(({ port2 }): ThreadData => ({
      sharedHeap: memory,
      signals: this.signals,
      port: port2,
    }));
    new Worker(join(this.folder, 'supervisor.js'), {
      workerData,
      transferList: workerData.map(({ port }) => port),
    }).unref();
  }

  map<Input, Output>(task: Task<Input, Output>, inputs: Input[], workload: Workload): Output[] {
    if (!this.shares(inputs.length, workload)) return inlineWorkers.map(task, inputs, workload);
    const job: Job = { kind: 'map', name: task.name, inputs, next: new Int32Array(new SharedArrayBuffer(4)) };
    return this.run(() => job, inputs.length, workload.onProgress) as Output[];
  }

  open<Input, Message, Answer>(
    actor: Actor<Input, Message, Answer>,
    inputs: Input[],
    workload: Workload,
  ): Group<Message, Answer> {
    if (!this.shares(inputs.length, workload)) return inlineWorkers.open(actor, inputs, workload);
    const group = this.groups++;
    const close = (): void => void this.run(() => ({ kind: 'close', group }), 0);
    const members = inputs.map((input, index) => ({ index, input }));
    const share = (thread: number): typeof members => members.filter(({ index }) => index % this.threads === thread);
    try {
      this.run((thread) => ({ kind: 'open', group, name: actor.name, members: share(thread) }), inputs.length);
    } catch (error) {
      close();
      throw error;
    }
    return { ask: (message) => this.run(() => ({ kind: 'ask', group, message }), inputs.length) as Answer[], close };
  }

  private shares(parts: number, { cost }: Workload): boolean {
    if (parts < 2 || cost < (this.ports.length > 0 ? WORTH_SHARING : WORTH_STARTING)) return false;
    this.start();
    return this.ports.length > 0;
  }

  /** Waits for every reply even after a failure, because a thread at work may still read what the caller would free. */
  private run(jobOf: (thread: number) => Job, expected: number, onProgress?: (finished: number) => void): unknown[] {
    const replies: Reply[] = [];
    const collect = (): void => {
      for (const port of this.ports) {
        for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
          replies.push(next.message as Reply);
      }
      onProgress?.(replies.length);
    };
    this.ports.forEach((port, i) => port.postMessage(jobOf(i + 1)));
    perform(jobOf(0), (reply) => {
      replies.push(reply);
      collect();
    });
    while (replies.length < expected) {
      const seen = Atomics.load(this.signals, REPLIES);
      collect();
      if (replies.length === expected) break;
      const cause = Atomics.load(this.signals, DEAD);
      if (cause) throw cause === OUT_OF_MEMORY ? outOfMemory() : new Error('A worker thread stopped.');
      Atomics.wait(this.signals, REPLIES, seen);
    }
    return replies.sort((a, b) => a.index - b.index).map(unwrap);
  }
}

function unwrap(reply: Reply): unknown {
  if ('output' in reply) return reply.output;
  throw reply.refusal === null ? reply.error : new Refusal(reply.refusal);
}

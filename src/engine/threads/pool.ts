import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { Slot } from '../../formats/cells';
import { Refusal } from '../../model/refusal';
import { memory, outOfMemory } from '../../numerics/heap';
import { inlineWorkers, type Actor, type Group, type Task, type Workers, type Workload } from '../../numerics/tasks';
import { Handover, type Crew } from './handover';
import { perform, type Job, type JobOf, type JobReply, type ThreadData } from './jobs';
import { DEAD, OUT_OF_MEMORY, REPLIES } from './signals';

// Multiplications that take about as long as starting the threads, and as passing work to started ones.
const WORTH_STARTING = 4e8;
const WORTH_SHARING = 5e6;
/** Actors with this much to do wait for their threads to start. */
const WORTH_WAITING = 2e10;

/** A file of this many bytes takes longer to read than the threads take to start. */
const LARGE_FILE = 3e6;
/** If a design turns out smaller than its table, this is the most heap that is wasted. */
const MOST_TOUCHED = 85e6;

export function defaultThreads(): number {
  return Math.min(availableParallelism(), 8);
}

function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    // Reading the file will say what is wrong with it.
    return 0;
  }
}

/** Worker threads that start when first needed and never keep the process alive. The calling thread works too. */
export class Pool implements Workers, Crew {
  private readonly signals = new Int32Array(new SharedArrayBuffer(8));
  private ports: MessagePort[] = [];
  private groups = 0;

  /** `folder` holds the bundled supervisor.js and worker.js. */
  constructor(
    readonly threads: number = defaultThreads(),
    private readonly folder: string = __dirname,
  ) {}

  /** Starts the threads now if the file is large, so that they are ready when it has been read. */
  expectFile(file: string): void {
    if (sizeOf(file) >= LARGE_FILE) this.start();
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
    const least = this.ports.length > 0 ? WORTH_SHARING : WORTH_STARTING;
    if (!this.canShare(inputs) || workload.cost < least) return inlineWorkers.map(task, inputs, workload);
    const job: Job = { kind: 'map', name: task.name, inputs, next: new Int32Array(new SharedArrayBuffer(4)) };
    return outputsOf(this.gather(() => job, inputs.length, workload.onProgress)) as Output[];
  }

  open<Input, Message, Answer>(
    actor: Actor<Input, Message, Answer>,
    inputs: Input[],
    workload: Workload,
  ): Group<Message, Answer> {
    const { threads } = this;
    const { cost } = workload;
    if (!this.canShare(inputs) || cost < WORTH_SHARING) return inlineWorkers.open(actor, inputs, workload);
    // Each thread's share is a group of its own, so that one thread can stand in for others.
    const first = this.groups;
    this.groups += threads;
    const closing: JobOf = (thread) => ({ kind: 'close', group: first + thread });
    const handover = this.ports.length === 0 && cost < WORTH_WAITING ? new Handover(this, closing) : null;
    const run = (jobOf: JobOf): unknown[] => outputsOf((handover ?? this).gather(jobOf, inputs.length));
    const close = (): void => (handover ? handover.close() : void this.gather(closing, 0));
    const members = inputs.map((input, index) => ({ index, input }));
    const share = (thread: number): typeof members => members.filter(({ index }) => index % threads === thread);
    try {
      run((thread) => ({ kind: 'open', group: first + thread, name: actor.name, members: share(thread) }));
    } catch (error) {
      close();
      throw error;
    }
    return { ask: (message) => run((thread) => ({ kind: 'ask', group: first + thread, message })) as Answer[], close };
  }

  private canShare(inputs: unknown[]): boolean {
    return this.threads > 1 && inputs.length > 1;
  }

  post(jobOf: JobOf): void {
    this.start();
    this.ports.forEach((port, i) => port.postMessage(jobOf(i + 1)));
  }

  hasLostAThread(): boolean {
    return Atomics.load(this.signals, DEAD) !== 0;
  }

  /** Waits for every reply even after a failure, because a thread at work may still read what the caller would free. */
  gather(jobOf: JobOf, expected: number, onProgress?: (finished: number) => void): JobReply[] {
    const replies: JobReply[] = [];
    const collect = (): void => {
      for (const port of this.ports) {
        for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
          replies.push(next.message as JobReply);
      }
      onProgress?.(replies.length);
    };
    this.post(jobOf);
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
    return replies;
  }
}

const outputsOf = (replies: JobReply[]): unknown[] => replies.sort((a, b) => a.index - b.index).map(unwrap);

function unwrap(reply: JobReply): unknown {
  if ('output' in reply) return reply.output;
  throw reply.refusal === null ? reply.error : new Refusal(reply.refusal.message, reply.refusal.options);
}

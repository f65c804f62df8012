// The client of server/, which the editor and the library share.
import { fork, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import type { CallName, Input, Output, Step } from '../model/protocol/calls';
import { Refusal } from '../model/refusal';

/** The work was ended on purpose, so there is nothing to report. */
export class Cancelled extends Error {}

const KEPT_ERROR_CHARACTERS = 4000;

function explainExit(signal: string | null, code: number | null, errorOutput: string): Refusal {
  if (/out of memory|allocation failed|bad_alloc|\bOOM\b/i.test(errorOutput)) {
    return new Refusal(
      'The fitting process ran out of memory. Exclude some columns or fit fewer rows, then fit again.',
      [{ name: 'exclude' }],
    );
  }
  const suspicion = signal === 'SIGKILL' ? ', which can mean that the machine ran out of memory' : '';
  return new Refusal(
    `The fitting process stopped unexpectedly (${signal ?? `status ${code}`})${suspicion}. Try again.`,
  );
}

interface Waiter {
  receive(message: unknown): void;
  reject(error: Error): void;
}

export interface EngineOptions {
  script: string;
  threads: number;
  /** Called when the last call has been answered, and when the process has ended. */
  onIdle?(engine: Engine): void;
}

/** One child process. Its calls take turns, and once it has ended it stays ended. */
export class Engine {
  private readonly child: ChildProcess;
  private turn: Promise<unknown> = Promise.resolve();
  private waiter?: Waiter;
  private unanswered = 0;
  private ending?: Error;
  private readonly endListeners: (() => void)[] = [];

  constructor(private readonly options: EngineOptions) {
    // With the host's own `execArgv` the child would claim the debugger's port.
    this.child = fork(options.script, [String(process.pid), String(options.threads)], {
      execArgv: [],
      // Under `node --watch` the child would report its modules through the channel of the replies.
      env: { ...process.env, WATCH_REPORT_DEPENDENCIES: undefined },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    let errorOutput = '';
    this.child.stderr?.on('data', (text) => (errorOutput = `${errorOutput}${text}`.slice(0, KEPT_ERROR_CHARACTERS)));
    this.child.on('message', (message) => this.alive && this.waiter?.receive(message));
    this.child.on('error', (error) =>
      this.end(new Refusal(`The fitting process failed (${error.message}). Try again.`)),
    );
    this.child.on('close', (code, signal) => this.end(explainExit(signal, code, errorOutput)));
  }

  get alive(): boolean {
    return !this.ending;
  }

  get busy(): boolean {
    return this.unanswered > 0;
  }

  /** A child keeps its host from exiting, until it is told not to. It never outlives the host. */
  keepHostAlive(keeps: boolean): void {
    const { child } = this;
    for (const handle of [child, child.channel, child.stderr as Socket | null]) handle?.[keeps ? 'ref' : 'unref']();
  }

  onEnd(listener: () => void): void {
    this.endListeners.push(listener);
  }

  async call<Name extends CallName>(
    name: Name,
    input: Input<Name>,
    onStep?: (step: Step) => void,
  ): Promise<Output<Name>> {
    this.unanswered++;
    const answer = this.turn.then(() => this.exchange({ name, input }, onStep));
    this.turn = answer.catch(() => undefined);
    try {
      const output = await answer;
      const { calls } = await import('../model/protocol/calls');
      return calls[name].output.parse(output) as Output<Name>;
    } finally {
      if (--this.unanswered === 0) this.options.onIdle?.(this);
    }
  }

  /** Cancels by ending the process, which takes the same short time whatever it is doing. */
  stop(): void {
    this.end(new Cancelled());
  }

  private async exchange(call: object, onStep?: (step: Step) => void): Promise<unknown> {
    // The first call builds the schemas, while the child starts.
    const { replySchema } = await import('../model/protocol/calls');
    return new Promise((resolve, reject) => {
      if (this.ending) return reject(this.ending);
      const receive = (message: unknown): void => {
        const { data: reply, error } = replySchema.safeParse(message);
        if (!reply) this.end(error);
        else if (reply.type === 'progress') onStep?.(reply.step);
        else if (reply.type === 'done') resolve(reply.output);
        else if (reply.type === 'refused') reject(new Refusal(reply.message, reply.options));
        else
          this.end(reply.type === 'exhausted' ? new Refusal(reply.message, reply.options) : new Error(reply.message));
      };
      this.waiter = { receive, reject };
      // A send fails only to a process that is ending, and its end tells the cause better.
      this.child.send(call, () => undefined);
    });
  }

  private end(cause: Error): void {
    if (this.ending) return;
    this.ending = cause;
    this.child.kill('SIGKILL');
    this.waiter?.reject(cause);
    this.options.onIdle?.(this);
    this.endListeners.forEach((listener) => listener());
  }
}

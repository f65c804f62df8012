import { Cancelled, type Engine } from '../../client/engine';
import type { Step } from '../../model/protocol/calls';
import type { Engines } from './engines';

export interface QueuedWork {
  engine: Engine;
  /** Shows the job as under way, with a Cancel button. A job that never reports runs unseen. */
  report(step: Step): void;
}

/** The work of one fit, done in turn by a child of its own, so that cancelling it disturbs no other fit. */
export class Worklist {
  private engine?: Engine;
  private turn: Promise<unknown> = Promise.resolve();
  private cancels = 0;

  constructor(
    private readonly engines: Engines,
    private readonly onActivity: (step: Step | null) => void,
  ) {}

  get alive(): boolean {
    return this.engine?.alive ?? false;
  }

  run<T>(work: (job: QueuedWork) => Promise<T>): Promise<T> {
    const { cancels } = this;
    const outcome = this.turn.then(async () => {
      try {
        if (cancels !== this.cancels) throw new Cancelled();
        if (!this.engine?.alive) this.engine = this.engines.start();
        return await work({ engine: this.engine, report: this.onActivity });
      } finally {
        this.onActivity(null);
      }
    });
    this.turn = outcome.catch(() => undefined);
    return outcome;
  }

  /** Ends the child, and with it the job under way and those that wait. */
  cancel(): void {
    this.cancels++;
    this.engine?.stop();
  }
}

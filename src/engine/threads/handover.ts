// Waiting for a thread to start would double the time of a small fit. So the calling thread at first does every thread's
// share. If that goes on for long, the others start and rehearse their shares, which gives their actors the same state,
// and they take over once they have caught up. When that happens changes no answer.
import { range } from '../../numerics/arrays';
import { perform, type Job, type JobOf, type JobReply } from './jobs';
import { ABANDONED, REHEARSED, REHEARSING } from './signals';

const PATIENCE_MS = 300;
const LOOK_EVERY_MS = 50;

/** What a handover needs of the pool. */
export interface Crew {
  threads: number;
  /** Sends each other thread its job, starting it if need be. */
  post(jobOf: JobOf): void;
  /** Has every thread do its job, and waits for the replies. */
  gather(jobOf: JobOf, expected: number): JobReply[];
  hasLostAThread(): boolean;
}

export class Handover {
  private readonly begun = performance.now();
  private readonly signals = new Int32Array(new SharedArrayBuffer(12));
  /** Jobs that the other threads have not been sent, and a count of those that they have. */
  private readonly unsent: JobOf[] = [];
  private sent = 0;
  private handedOver = false;

  /** `closing` ends a thread's actors. */
  constructor(
    private readonly crew: Crew,
    private readonly closing: JobOf,
  ) {}

  gather(jobOf: JobOf, expected: number): JobReply[] {
    const { crew, signals } = this;
    if (!this.handedOver && this.sent > 0 && Atomics.load(signals, REHEARSED) === this.sent * (crew.threads - 1)) {
      this.handedOver = true;
      this.performHere(this.closing, 1);
    }
    if (this.handedOver) return crew.gather(jobOf, expected);
    this.unsent.push(jobOf);
    if (performance.now() - this.begun > PATIENCE_MS) {
      for (const past of this.unsent.splice(0)) {
        crew.post((thread): Job => ({ kind: 'rehearse', job: past(thread), signals }));
        this.sent++;
      }
    }
    return this.performHere(jobOf, 0);
  }

  /** Waits for any rehearsal under way, because it may still read what the caller would free. */
  close(): void {
    const { crew, signals } = this;
    Atomics.store(signals, ABANDONED, 1);
    for (let busy; (busy = Atomics.load(signals, REHEARSING)) > 0 && !crew.hasLostAThread();) {
      Atomics.wait(signals, REHEARSING, busy, LOOK_EVERY_MS);
    }
    if (this.sent > 0) crew.post(this.closing);
    this.performHere(this.closing, 0);
  }

  /** Does the shares of the threads from `first` on. */
  private performHere(jobOf: JobOf, first: number): JobReply[] {
    const replies: JobReply[] = [];
    for (const thread of range(this.crew.threads).slice(first)) perform(jobOf(thread), (reply) => replies.push(reply));
    return replies;
  }
}

import type { Failure } from '../../model/stored/batch';
import type { Warning } from '../../model/warning';
import { range } from '../../numerics/arrays';
import { scoped } from '../../numerics/heap';
import { fitResponse } from './fit-response';
import { shardOf, type BatchJob } from './job';
import { planBatch, type BatchContext } from './plan';
import { isFitted } from './records';
import { versionWarnings } from './version';

const STAGE = 'Fitting responses';

export interface BatchOutcome {
  /** The responses of this shard. */
  total: number;
  /** Those that an earlier run had fitted. */
  resumed: number;
  failed: Failure[];
  /** About the files and the folder. Each response's own are in its record. */
  warnings: Warning[];
}

/** Fits the responses that the folder still lacks. */
export function runBatch(job: BatchJob, run: BatchContext): BatchOutcome {
  const { workers, progress } = run;
  const { index, count } = job.shard ?? { index: 1, count: 1 };
  return scoped(() => {
    const plan = planBatch(job, run);
    const { responses } = plan.manifest;
    const own = range(responses.length).filter((position) => shardOf(position, count) === index);
    const pending = own.filter((position) => !isFitted(plan, position));
    const resumed = own.length - pending.length;
    const onProgress = (finished: number): void => progress(STAGE, (resumed + finished) / Math.max(own.length, 1));
    onProgress(0);
    const abandoned = new Int32Array(new SharedArrayBuffer(4));
    // The assignments travel in one message, so each thread receives the plan once.
    const assignments = pending.map((position) => ({ plan, position, abandoned }));
    const outcomes = workers.map(fitResponse, assignments, { cost: Infinity, onProgress });
    const failed = outcomes.filter((outcome) => outcome !== null);
    const added = pending.length > failed.length ? versionWarnings(plan.manifest) : [];
    return { total: own.length, resumed, failed, warnings: [...plan.table.warnings, ...added] };
  });
}

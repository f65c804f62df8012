// Hands a batch to Slurm: an array whose tasks are shards, and a merge that waits for it. Slurm does the rest.
import { mkdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Session } from '../../api/read';
import { shardOf, type BatchJob } from '../../engine/batch/job';
import { planBatch, type BatchPlan } from '../../engine/batch/plan';
import { isFitted } from '../../engine/batch/records';
import { versionWarnings } from '../../engine/batch/version';
import { writeAtomically } from '../../engine/files/atomic';
import { onDisk } from '../../engine/files/failures';
import { Refusal } from '../../model/refusal';
import { formatCount } from '../../presentation/format';
import { tell, tellWarnings } from '../output';
import { clearProgress } from '../session';
import { checkSbatchOptions, sbatch } from './sbatch';
import { arrayRanges, EFFECTS_FILE, logPattern, mergeScript, taskScript } from './slurm-scripts';

const PROGRAM = [process.execPath, __filename];

export interface Submission {
  tasks: number;
  threads?: number;
  sbatchOptions: string[];
}

function requireOrdinaryFiles({ path, predictorsPath }: BatchJob): void {
  for (const file of predictorsPath === undefined ? [path] : [path, predictorsPath]) {
    if (onDisk('read', file, () => statSync(file)).isFile()) continue;
    throw new Refusal(`Every task reads "${file}" for itself, so it must be an ordinary file. Save the data to one.`);
  }
}

function unfinishedShards(plan: BatchPlan, count: number): number[] {
  const pending = [...plan.manifest.responses.keys()].filter((position) => !isFitted(plan, position));
  return [...new Set(pending.map((position) => shardOf(position, count)))].sort((a, b) => a - b);
}

/** Where the scripts and the logs go. */
const slurmFolder = ({ folder }: BatchJob): string => resolve(folder, 'slurm');

function writeScript(job: BatchJob, name: string, text: string): string {
  const folder = slurmFolder(job);
  onDisk('write', folder, () => mkdirSync(folder, { recursive: true }));
  writeAtomically(join(folder, name), text, { overwrite: true });
  return join(folder, name);
}

/** The user's options come after these, and so prevail. A requeued task adds to its log. */
function defaultOptions(job: BatchJob, name: string, placeholder: string): string[] {
  const log = logPattern(slurmFolder(job), name, placeholder);
  return [`--job-name=sparsefit-${name}`, `--output=${log}`, '--open-mode=append', '--requeue'];
}

function submitArray(job: BatchJob, { tasks, threads, sbatchOptions }: Submission, shards: number[]): string {
  const script = writeScript(job, 'task.sh', taskScript(PROGRAM, job, tasks, threads));
  const cores = threads === undefined ? [] : [`--cpus-per-task=${threads}`];
  const options = [
    ...defaultOptions(job, 'task', '%A_%a'),
    ...cores,
    ...sbatchOptions,
    `--array=${arrayRanges(shards)}`,
  ];
  const array = sbatch(options, script, 'Put that right, and run the same command again.');
  tell(`Submitted job ${array}, an array of ${formatCount(shards.length, 'task')}.`);
  return array;
}

/** After `afterok` a lost task would leave the merge waiting for ever. This way it runs, and names what is missing. */
function submitMerge(job: BatchJob, { sbatchOptions }: Submission, array: string | undefined): void {
  const script = writeScript(job, 'merge.sh', mergeScript(PROGRAM, job.folder));
  const dependency = array === undefined ? [] : [`--dependency=afterany:${array}`];
  const remedy = `The merge was not submitted. Run "sparsefit merge" yourself${array ? ` when job ${array} has ended` : ''}.`;
  const merge = sbatch([...defaultOptions(job, 'merge', '%j'), ...sbatchOptions, ...dependency], script, remedy);
  tell(`Submitted job ${merge}, the merge, which writes ${join(job.folder, EFFECTS_FILE)}.`);
}

/** Checks the data here, so that a mistake costs no wait in the queue. Run again, it submits only what is unfinished. */
export function submitBatch(job: BatchJob, submission: Submission, session: Session): void {
  checkSbatchOptions(submission.sbatchOptions);
  requireOrdinaryFiles(job);
  const plan = planBatch(job, session);
  const shards = unfinishedShards(plan, submission.tasks);
  clearProgress();
  tellWarnings([...plan.table.warnings, ...(shards.length > 0 ? versionWarnings(plan.manifest) : [])]);
  if (shards.length === 0) tell('Every response is already fitted.');
  submitMerge(job, submission, shards.length > 0 ? submitArray(job, submission, shards) : undefined);
}

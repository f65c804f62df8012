// The text that Slurm is given. Each name passes through one of the two quoting rules here.
import { join, resolve } from 'node:path';
import type { BatchJob } from '../../engine/batch/job';
import { joinNames, quoteArgument, requestFlags } from '../../presentation/command-line';

export const EFFECTS_FILE = 'effects.csv';

const quote = (text: string): string => quoteArgument(text, 'posix');

/** `program` is Node and this command's file. `expansions` are for the shell to fill in, and hold no text of the user's. */
function script(program: string[], commandArguments: string[], expansions: string[] = []): string {
  return `#!/bin/sh\nexec ${[...[...program, ...commandArguments].map(quote), ...expansions].join(' ')}\n`;
}

/** Without `threads`, a task uses the cores that Slurm gave it, which may be few of the node's. */
export function taskScript(program: string[], job: BatchJob, tasks: number, threads?: number): string {
  const { path, predictorsPath, folder, request } = job;
  const commandArguments = [
    ...['batch', resolve(path), `--out=${resolve(folder)}`],
    ...request.responses.map((name) => `--responses=${joinNames([name])}`),
    ...(predictorsPath === undefined ? [] : [`--predictors=${resolve(predictorsPath)}`, `--key=${request.key}`]),
    ...(request.network ? ['--network'] : []),
    ...requestFlags(request),
  ];
  return script(program, commandArguments, [
    `--shard "$SLURM_ARRAY_TASK_ID/${tasks}"`,
    `--threads ${threads ?? '"${SLURM_CPUS_PER_TASK:-1}"'}`,
  ]);
}

export function mergeScript(program: string[], folder: string): string {
  return script(program, ['merge', resolve(folder), '--out', resolve(folder, EFFECTS_FILE), '--force']);
}

/**
 * A log's path as a file pattern of Slurm's, in which `%` starts a placeholder. One backslash anywhere turns the
 * placeholders off, so in such a folder the jobs share a log, and only backslashes are doubled.
 */
export function logPattern(folder: string, name: string, placeholder: string): string {
  if (folder.includes('\\')) return join(folder.replaceAll('\\', '\\\\'), `${name}.log`);
  return join(folder.replaceAll('%', '%%'), `${name}-${placeholder}.log`);
}

/** Rising numbers as `1-3,7`. */
export function arrayRanges(indices: number[]): string {
  const starts = indices.filter((index, i) => indices[i - 1] !== index - 1);
  const ends = indices.filter((index, i) => indices[i + 1] !== index + 1);
  return starts.map((start, i) => (start === ends[i] ? start : `${start}-${ends[i]}`)).join();
}

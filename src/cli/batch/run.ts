import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Session } from '../../api/read';
import type { BatchJob, Shard } from '../../engine/batch/job';
import { runBatch } from '../../engine/batch/run';
import { Refusal } from '../../model/refusal';
import { quoteArgument } from '../../presentation/command-line';
import { formatCount } from '../../presentation/format';
import { addRequestFlags, names, requestOf, wholeNumber, type RequestFlags } from '../flags';
import { tell, tellFailures, tellWarnings } from '../output';
import { clearProgress, openSession } from '../session';
import { submitBatch } from './slurm';

interface BatchFlags extends RequestFlags {
  responses: string[];
  out: string;
  predictors?: string;
  key?: string;
  network?: boolean;
  shard?: Shard;
  slurm?: number;
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Write it as I/N, with I from 1 to N, as in 2/8.');
}

function runHere(job: BatchJob, session: Session): void {
  const { folder, shard } = job;
  const { total, resumed, failed, warnings } = runBatch(job, session);
  clearProgress();
  tellWarnings(warnings);
  tellFailures(failed);
  // A shard may have had all the bad luck, so it is not refused.
  if (failed.length === total && !shard) throw new Refusal('No response could be fitted, for the reasons above.');
  const part = shard ? ` in shard ${shard.index}/${shard.count}` : '';
  const earlier = resumed > 0 ? ` (${resumed} by an earlier run)` : '';
  const lost = failed.length > 0 ? `; ${failed.length} failed` : '';
  const merge = `sparsefit merge ${quoteArgument(folder, process.platform === 'win32' ? 'powershell' : 'posix')}`;
  tell(`Fitted ${total - failed.length} of ${formatCount(total, 'response')}${part}${earlier}${lost}.`);
  tell(`For the effects${shard ? ', when every shard is done' : ''}: ${merge}`);
}

function batch(path: string, sbatchOptions: string[], flags: BatchFlags): void {
  const { responses, network, key, shard, slurm, threads } = flags;
  const [stray] = sbatchOptions;
  if (stray !== undefined && (slurm === undefined || !stray.startsWith('-'))) {
    throw new Refusal(
      `"${stray}" is one argument too many. Part responses with commas, put a pattern in quotes, ` +
        'and give options for sbatch after --slurm N and --.',
    );
  }
  const request = { ...requestOf(flags), responses, network, key };
  const job = { path, predictorsPath: flags.predictors, request, folder: flags.out, shard };
  const session = openSession(flags);
  session.workers.expectFile(path);
  if (slurm === undefined) runHere(job, session);
  else submitBatch(job, { tasks: slurm, threads, sbatchOptions }, session);
}

export function registerBatch(program: Command): void {
  const command = program
    .command('batch')
    .description('fit one model for each of many responses')
    .usage('<file> --responses <A,B> --out <folder> [options] [-- sbatch options]')
    .argument('<file>', 'the CSV')
    .argument('[sbatch options...]', 'after --, and with --slurm: passed on to sbatch')
    .requiredOption('--responses <A,B>', "names, or quoted patterns such as 'gene_*' and 'roi??'", names)
    .requiredOption('--out <folder>', 'where the fits go; the same command resumes it')
    .option('--predictors <file>', 'a second CSV, with more predictors')
    .option('--key <name>', 'the column that matches the rows of the two files')
    .option('--network', 'regress each response on the other responses too, and on their lags')
    .option('--shard <I/N>', 'fit only part I of N, counted from 1', parseShard)
    .addOption(
      new Option('--slurm <tasks>', 'submit a job array of this many tasks, and a merge')
        .argParser(wholeNumber(1))
        .conflicts('shard'),
    );
  addRequestFlags(command).action(batch);
}

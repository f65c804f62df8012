import { join } from 'node:path';
import type { Command } from 'commander';
import { mergeBatch, type Merged } from '../../engine/batch/merge';
import { placesOf } from '../../engine/batch/reopen';
import { writeAtomically } from '../../engine/files/atomic';
import { quotedList } from '../../formats/names';
import { Refusal } from '../../model/refusal';
import { BATCH_FILE } from '../../model/stored/batch';
import { formatCount } from '../../presentation/format';
import { withFlags } from '../../presentation/remedies';
import { printCsv, tell, tellFailures } from '../output';

interface MergeFlags {
  out?: string;
  force?: boolean;
}

function tellCaveats({ failed, warned, manifest }: Merged): void {
  for (const [code, { responses, warning }] of warned) {
    const who = `${formatCount(responses.size, 'response')} (${quotedList([...responses], 4)})`;
    tell(`Warning "${code}" for ${who}. ${responses.size > 1 ? 'For the first: ' : ''}${withFlags(warning)}`);
  }
  tellFailures(failed);
  if (failed.length === 0) return;
  tell(`The CSV lacks the ${failed.length} of ${formatCount(manifest.responses.length, 'response')} that failed.`);
}

function merge(folder: string, { out, force = false }: MergeFlags): void {
  if (out === undefined && force) throw new Refusal('--force applies to --out alone. Add --out, or leave it out.');
  const merged = mergeBatch(folder);
  const protect = [join(folder, BATCH_FILE), ...merged.manifest.data.flatMap((file) => placesOf(folder, file))];
  if (out === undefined) printCsv(merged.lines);
  else writeAtomically(out, merged.lines, { overwrite: force, protect });
  tellCaveats(merged);
}

export function registerMerge(program: Command): void {
  program
    .command('merge')
    .description("print a finished batch's selected effects as one CSV")
    .argument('<folder>', "the batch's folder")
    .option('--out <file>', 'write the CSV to this file, whole or not at all')
    .option('--force', 'let --out replace a file')
    .action(merge);
}

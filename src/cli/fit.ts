import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Command } from 'commander';
import { analyseWith, prepareRequest } from '../analysis/fit/analyse';
import type { Analysis } from '../analysis/fit/analysis';
import { requireCapability, resolveRequest } from '../analysis/request/resolve';
import type { Prepared } from '../data/prepare';
import { checkWritable } from '../engine/files/atomic';
import { saveModel } from '../engine/files/model-file';
import { hashSource, withFile } from '../engine/files/table-file';
import { readTable } from '../formats/read';
import type { Table } from '../formats/table';
import { Refusal } from '../model/refusal';
import type { FitRequest } from '../model/request';
import { jsonChunks } from '../presentation/json-stream';
import { fitText, sensitivityText, type Shown } from './fit-text';
import { addRequestFlags, requestOf, wholeNumber, type RequestFlags } from './flags';
import { sections } from './layout';
import { print, printLines, tell } from './output';
import { clearProgress, openSession, type Session } from './session';

const MANY_CELLS = 2e7;

interface FitFlags extends RequestFlags, Shown {
  response: string;
  json?: boolean;
  out?: string;
  force?: boolean;
  sensitivity?: boolean;
}

/** Refuses before any work what would otherwise be refused after it. */
function checkEarly(file: string, request: FitRequest, { out, force = false, sensitivity }: FitFlags): void {
  const { method } = resolveRequest(request);
  if (sensitivity) requireCapability(method, 'prior-sensitivity');
  if (out === undefined && force) throw new Refusal('--force applies to --out alone. Add --out, or leave it out.');
  if (out === undefined) return;
  checkWritable(out, { overwrite: force, protect: [file] });
  if (!/\.json$/i.test(out)) throw new Refusal(`A model is saved as JSON. End the name "${out}" with .sparsefit.json.`);
}

/** A fit allocates on the kernels' heap, which the collector does not watch, so it would not run in time by itself. */
function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}

/** Lets go of the table once the design is built, so that the fit has its memory. */
function readAndFit(file: string, request: FitRequest, session: Session, needsHash: boolean): [Analysis, string] {
  const start = performance.now();
  const tables: Table[] = [];
  const sha256 = withFile(file, (source) => {
    tables.push(readTable(source, request.read, session));
    return needsHash ? hashSource(source) : '';
  });
  const run = { ...session, readMs: performance.now() - start };
  const makeDesign = (): Prepared => {
    const prepared = prepareRequest(tables.pop() as Table, request, run);
    if (prepared.design.x.values.length > MANY_CELLS) collectGarbage();
    return prepared;
  };
  return [analyseWith(makeDesign, request, run), sha256];
}

function fit(file: string, flags: FitFlags): void {
  const { out, force = false } = flags;
  const request = { response: flags.response, ...requestOf(flags) };
  checkEarly(file, request, flags);
  const [analysis, sha256] = readAndFit(file, request, openSession(flags, file), out !== undefined);
  const result = analysis.result();
  const sensitivity = flags.sensitivity ? analysis.sensitivity() : undefined;
  if (out !== undefined) saveModel(out, analysis, { dataPath: file, sha256, overwrite: force });
  clearProgress();
  if (flags.json) print(jsonChunks({ ...result, sensitivity }));
  else printLines(sections(fitText(result, flags), sensitivity ? sensitivityText(sensitivity) : []));
  if (out !== undefined && !flags.json) tell(`Saved the model as ${out}.`);
}

export function registerFit(program: Command): void {
  const command = program
    .command('fit')
    .description('find which columns of a CSV matter for a response')
    .argument('<file>', 'the CSV')
    .requiredOption('--response <name>', 'the column to explain');
  addRequestFlags(command)
    .optionsGroup('Output:')
    .option('--json', 'print the whole result as JSON')
    .option('--all', 'list every variable')
    .option('--path', 'list the points of the path')
    .option('--point <index>', 'adopt this point of the path, counted from 0', wholeNumber(0))
    .option('--sensitivity', 'fit again under a sparser and a denser prior')
    .option('--out <MODEL.sparsefit.json>', 'save the model')
    .option('--force', 'let --out replace a file')
    .action(fit);
}

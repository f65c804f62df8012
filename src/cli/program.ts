import { Command, CommanderError } from 'commander';
import { description, version } from '../../package.json';
import { Refusal } from '../model/refusal';
import { outOfMemory } from '../numerics/heap';
import { withFlags } from '../presentation/remedies';
import { registerMerge } from './batch/merge';
import { registerBatch } from './batch/run';
import { registerCompare } from './compare';
import { registerFit } from './fit';
import { registerMethods } from './methods';
import { print, tell } from './output';
import { registerPredict } from './predict';
import { clearProgress } from './session';

const DONE = 0;
const BUG = 1;
const REFUSED = 2;

function tellLines(text: string): void {
  text
    .trimEnd()
    .split('\n')
    .forEach((line) => tell(line));
}

function buildProgram(): Command {
  const program = new Command('sparsefit')
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help to see what the command takes.')
    .configureOutput({ writeOut: print, writeErr: tellLines });
  for (const register of [registerFit, registerPredict, registerCompare, registerBatch, registerMerge, registerMethods])
    register(program);
  return program;
}

function report(error: unknown): number {
  // Commander has already said what was wrong with the command, or printed the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? DONE : REFUSED;
  const cause = error instanceof RangeError && /allocation failed/i.test(error.message) ? outOfMemory() : error;
  if (cause instanceof Refusal) {
    tell(withFlags(cause));
    return REFUSED;
  }
  tellLines(`Sparsefit failed. This is a fault of the program, not of your data.\n${(cause as Error).stack ?? cause}`);
  return BUG;
}

/** Runs a command, and gives its exit status. */
export async function run(commandArguments: string[]): Promise<number> {
  try {
    await buildProgram().parseAsync(commandArguments, { from: 'user' });
    return DONE;
  } catch (error) {
    clearProgress();
    return report(error);
  }
}

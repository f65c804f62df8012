import * as vscode from 'vscode';
import { Fit } from '../fits/fit';
import { reportingProblems } from '../problems';
import type { Workbench } from '../workbench';
import { chooseMethod, chooseTuning, compareMethods } from './choose';
import { openSample } from './samples';
import { fitFor, startFit } from './start-fit';

type Command = (workbench: Workbench, target: unknown, extra: unknown) => unknown;

function onFit(action: (workbench: Workbench, fit: Fit) => unknown): Command {
  return async (workbench, target) => {
    const fit = await fitFor(workbench, target);
    if (fit) await action(workbench, fit);
  };
}

/** Another extension may pass a request after the file. It is then asked nothing, and gets the result. */
const fitCommand: Command = async (workbench, target, extra) => {
  // The Explorer passes a list there, of the selected files.
  const isRequest = extra !== undefined && !Array.isArray(extra);
  const request = isRequest ? (await import('../../model/request')).fitRequestSchema.safeParse(extra).data : undefined;
  const fit = await startFit(workbench, target, request);
  return request && fit?.state.result;
};

const show: Command = ({ panels }, fit, index) => {
  if (!(fit instanceof Fit)) return;
  panels.show(fit, true);
  if (typeof index === 'number') fit.set({ focus: index });
};

function remove({ panels, fits }: Workbench, fit: Fit): void {
  panels.close(fit);
  fits.remove(fit);
}

const COMMANDS: Record<string, Command> = {
  fit: fitCommand,
  fitMany: async (workbench, target) => (await import('./batch')).fitMany(workbench, target),
  openBatch: async (workbench, target) => (await import('./batch')).openBatch(workbench, target),
  openSample,
  predict: async (workbench, target) => (await import('./predict')).predict(workbench, target),
  show,
  chooseMethod: onFit(chooseMethod),
  chooseTuning: onFit(chooseTuning),
  compare: onFit(compareMethods),
  save: onFit(async (workbench, fit) => (await import('./save')).saveModel(workbench, fit)),
  export: onFit(async (workbench, fit) => (await import('./export')).exportResult(workbench, fit)),
  copyCommandLine: onFit(async (workbench, fit) => (await import('./export')).copyCommandLine(workbench, fit)),
  cancel: ({ fits }) => fits.active?.cancel(),
  remove: onFit(remove),
};

export function registerCommands(workbench: Workbench): vscode.Disposable[] {
  return Object.entries(COMMANDS).map(([name, command]) =>
    vscode.commands.registerCommand(`sparsefit.${name}`, (target: unknown, extra: unknown) =>
      reportingProblems(() => command(workbench, target, extra)),
    ),
  );
}

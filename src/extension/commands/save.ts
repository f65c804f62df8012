import * as vscode from 'vscode';
import { Refusal } from '../../model/refusal';
import { SAVED_SUFFIX } from '../../model/stored/saved';
import { plainText } from '../escaping';
import { fileName } from '../fits/data-file';
import type { Fit } from '../fits/fit';
import type { Workbench } from '../workbench';
import { chooseDestination, pathOnDisk } from './files';

export function announce(uri: vscode.Uri): void {
  vscode.window.setStatusBarMessage(`$(check) Saved ${plainText(fileName(uri))}`, 8000);
}

export async function saveModel(workbench: Workbench, fit: Fit): Promise<void> {
  const dataPath = pathOnDisk(fit.data, 'A saved model');
  if (fit.state.frozen) throw new Refusal(fit.state.frozen);
  const uri = await chooseDestination(workbench, fit.data, { title: 'Save Model', tag: '', suffix: SAVED_SUFFIX });
  if (!uri) return;
  await fit.withDraws(({ engine, report }) => {
    report({ stage: 'Saving', fraction: null });
    return engine.call('save', { path: uri.fsPath, dataPath, view: fit.view });
  });
  announce(uri);
}

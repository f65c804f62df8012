import * as vscode from 'vscode';
import type { Units } from '../model/protocol/panel';
import { Refusal } from '../model/refusal';

const MOST_THREADS = 256;

export const rawSetting = (key: string): unknown => vscode.workspace.getConfiguration('sparsefit').get(key);

export function invalidSetting(key: string, cause: string): Refusal {
  return new Refusal(`The setting sparsefit.${key} is not valid (${cause}). Correct or remove it.`);
}

export function threadsSetting(): number {
  const threads = rawSetting('threads');
  if (typeof threads === 'number' && Number.isInteger(threads) && threads >= 0 && threads <= MOST_THREADS)
    return threads;
  throw invalidSetting('threads', `expected a whole number from 0 to ${MOST_THREADS}`);
}

export const unitsSetting = (): Units => (rawSetting('units') === 'standardised' ? 'standardised' : 'file');

import * as vscode from 'vscode';
import { Cancelled } from '../client/engine';
import { Refusal } from '../model/refusal';
import { withControls } from '../presentation/remedies';
import { plainText } from './escaping';

let channel: vscode.OutputChannel | undefined;

export function log(error: unknown): void {
  channel ??= vscode.window.createOutputChannel('Sparsefit');
  channel.appendLine(error instanceof Error ? (error.stack ?? error.message) : String(error));
}

/** What to tell the user; null after a cancel. The details of a bug go to the log. */
export function describeProblem(error: unknown): string | null {
  if (error instanceof Cancelled) return null;
  if (error instanceof Refusal) return withControls(error);
  // An error with a code comes from the file system, and names the file and the cause.
  if (error instanceof Error && 'code' in error) return error.message;
  log(error);
  const [firstLine] = (error instanceof Error ? error.message : String(error)).split('\n');
  return `Sparsefit met a fault of its own (${firstLine}). The details are in the Sparsefit output channel.`;
}

/** Runs a command, and shows as a notification whatever stops it. */
export async function reportingProblems<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    const problem = describeProblem(error);
    if (problem) void vscode.window.showErrorMessage(plainText(problem));
    return undefined;
  }
}

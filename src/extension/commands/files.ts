// Which file a command reads, and which it writes.
import { existsSync, statSync } from 'node:fs';
import * as vscode from 'vscode';
import { Refusal } from '../../model/refusal';
import { plainText } from '../escaping';
import { fileName, type DataFile } from '../fits/data-file';
import type { Workbench } from '../workbench';

export const isTable = (uri: vscode.Uri): boolean => /\.[ct]sv$/i.test(uri.path);

export async function browseForTable(title: string, defaultUri?: vscode.Uri): Promise<vscode.Uri | undefined> {
  const filters = { Tables: ['csv', 'tsv', 'txt', 'CSV', 'TSV'], 'All files': ['*'] };
  return (await vscode.window.showOpenDialog({ title: plainText(title), defaultUri, filters }))?.[0];
}

/** The file that was right-clicked, or else the table in the active editor, or else one that the user browses for. */
export async function tableFor(target: unknown): Promise<vscode.Uri | undefined> {
  if (target instanceof vscode.Uri) return target;
  // The tab is asked rather than the text editor, because CSV extensions open tables in editors of their own.
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const uri = input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom ? input.uri : undefined;
  if (uri && (isTable(uri) || uri.scheme === 'untitled')) return uri;
  return browseForTable('Choose a table to fit');
}

/** Beside the data, unless that is a sample or has no folder. */
export function folderFor({ context }: Workbench, data: vscode.Uri): vscode.Uri | undefined {
  const ours = data.fsPath.startsWith(context.globalStorageUri.fsPath);
  return data.scheme === 'file' && !ours
    ? vscode.Uri.joinPath(data, '..')
    : vscode.workspace.workspaceFolders?.[0]?.uri;
}

/** The path by which a saved model or a command can name the data. */
export function pathOnDisk({ uri, join, isAbsent }: DataFile, namer: string): string {
  if (isAbsent)
    throw new Refusal(
      `${namer} names its data file, and this model has none. Write the columns to a CSV, and fit that.`,
    );
  if (join)
    throw new Refusal(`${namer} names one data file, and this fit joins two. Join them in one file, and fit that.`);
  if (uri.scheme !== 'file') throw new Refusal(`${namer} names its data file. Save the table, and fit that file.`);
  return uri.fsPath;
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

async function mayReplace(uri: vscode.Uri): Promise<boolean> {
  const question = plainText(`${fileName(uri)} already exists. Replace it?`);
  return (await vscode.window.showWarningMessage(question, { modal: true }, 'Replace')) === 'Replace';
}

interface Destination {
  title: string;
  /** Follows the data's own name in the suggestion, as `-table` does in `trial-table.csv`. */
  tag: string;
  suffix: string;
}

/** Asks where to write. An existing file is named only with the user's consent, and the data never. */
export async function chooseDestination(
  workbench: Workbench,
  { uri: data, join }: DataFile,
  { title, tag, suffix }: Destination,
): Promise<vscode.Uri | undefined> {
  const folder = folderFor(workbench, data);
  const defaultUri = folder && vscode.Uri.joinPath(folder, `${fileName(data).replace(/\.[^.]*$/, '')}${tag}${suffix}`);
  const chosen = await vscode.window.showSaveDialog({ title, defaultUri });
  if (!chosen) return undefined;
  if (chosen.scheme !== 'file')
    throw new Refusal('Sparsefit writes on the machine that has the data. Choose a folder there.');
  const complete = chosen.path.toLowerCase().endsWith(suffix);
  const uri = complete ? chosen : chosen.with({ path: chosen.path.replace(/\.json$/i, '') + suffix });
  const inputs = [data.fsPath, join?.path ?? data.fsPath];
  if ([chosen, uri].some(({ fsPath }) => inputs.some((input) => isSameFile(fsPath, input)))) {
    throw new Refusal(`${fileName(chosen)} is the data, which Sparsefit never writes to. Choose another name.`);
  }
  // The dialog asked about the name that was typed, not about the completed one.
  return complete || !existsSync(uri.fsPath) || (await mayReplace(uri)) ? uri : undefined;
}

import * as vscode from 'vscode';
import { Refusal } from '../../model/refusal';
import type { FitRequest } from '../../model/request';
import { Fit } from '../fits/fit';
import type { Workbench } from '../workbench';
import { tableFor } from './files';
import { pickResponse } from './pick-response';

/** A larger file would only slow the editor down. */
const LARGEST_SHOWN_BYTES = 1 << 20;

async function showTable(uri: vscode.Uri): Promise<void> {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  const isOpen = tabs.some(({ input }) => String((input as { uri?: vscode.Uri } | undefined)?.uri) === String(uri));
  if (isOpen || (await vscode.workspace.fs.stat(uri)).size > LARGEST_SHOWN_BYTES) return;
  await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.One, preserveFocus: true });
}

/** An unreadable file goes on to the panel with no response, since the Data tab is where it can be mended. */
async function askResponse({ panels }: Workbench, fit: Fit, table: Promise<void>): Promise<string | undefined> {
  fit.set({ choosing: true });
  const columns = fit.preview();
  let asking = true;
  // A page takes longer to load than a small file takes to fit, so it loads while the user chooses.
  void Promise.allSettled([table, columns]).then(() => asking && panels.prepare(fit));
  try {
    return await pickResponse(fit.state.fileName, columns);
  } catch (error) {
    if (error instanceof Refusal) return '';
    throw error;
  } finally {
    asking = false;
  }
}

/** Asks for the response unless a request is given, opens the panel and fits. */
export async function startFit(workbench: Workbench, target: unknown, given?: FitRequest): Promise<Fit | undefined> {
  const { fits, panels, engines } = workbench;
  const uri = await tableFor(target);
  if (!uri) return undefined;
  const fit = fits.create(fits.dataFile(uri));
  // Showing the table is a courtesy: the editor declines some files, such as those that it takes for binary.
  const table = given ? Promise.resolve() : showTable(uri).catch(() => undefined);
  try {
    const response = given?.response ?? (await askResponse(workbench, fit, table));
    if (response === undefined) return undefined;
    const { defaultRequest } = await import('../default-request');
    const request = { ...defaultRequest(await engines.methods()), ...given, response };
    fits.add(fit, { stored: true });
    const running = fit.run(request);
    // A table that opened after the panel could cover it.
    await table;
    if (fits.all.includes(fit)) panels.show(fit);
    await running;
    return fit;
  } finally {
    if (!fits.all.includes(fit)) {
      panels.close(fit);
      fit.dispose();
    }
  }
}

/** The fit that a command is about: the one clicked, a new one for a clicked file, or else the active one. */
export async function fitFor(workbench: Workbench, target: unknown): Promise<Fit | undefined> {
  if (target instanceof Fit) return target;
  await workbench.fits.restored;
  const { active, all } = workbench.fits;
  if (target instanceof vscode.Uri) return all.findLast(({ data }) => data.is(target)) ?? startFit(workbench, target);
  return active ?? startFit(workbench, undefined);
}

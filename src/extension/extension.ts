import { createHash } from 'node:crypto';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { registerCommands } from './commands/commands';
import { Engines } from './fits/engines';
import { Fits } from './fits/fits';
import { threadsSetting } from './settings';
import { BATCH_PANEL, BatchPanel } from './views/batch-panel';
import { Inspector } from './views/inspector';
import { FIT_PANEL, Panels } from './views/panels';
import { SAVED_EDITOR, SavedEditor } from './views/saved-editor';
import { FitTree } from './views/tree';
import type { Workbench } from './workbench';

let workbench: Workbench | undefined;

/** The editor's own `storageUri` moves when the window's previous extension host is slow to end, as after a reload. */
function storageFolder({ globalStorageUri }: vscode.ExtensionContext): string {
  const workspace = vscode.workspace.workspaceFile ?? vscode.workspace.workspaceFolders?.[0]?.uri;
  const name = createHash('sha256')
    .update(workspace?.path ?? '')
    .digest('hex');
  return join(globalStorageUri.fsPath, 'workspaces', name.slice(0, 16));
}

/**
 * Starts no process, waits for no file, and builds no schema: that would double its time. So the modules that load with
 * this one reach Zod through `import()` alone.
 */
export function activate(context: vscode.ExtensionContext): void {
  const { extensionUri } = context;
  const engines = new Engines(context.asAbsolutePath('dist/engine.js'), threadsSetting);
  const fits = new Fits(storageFolder(context), engines);
  const panels = new Panels(extensionUri, fits, engines);
  workbench = { context, engines, fits, panels };
  context.subscriptions.push(
    engines,
    new FitTree(fits),
    ...registerCommands(workbench),
    vscode.window.registerWebviewViewProvider('sparsefit.inspector', new Inspector(extensionUri, fits)),
    vscode.window.registerWebviewPanelSerializer(FIT_PANEL, panels),
    vscode.window.registerWebviewPanelSerializer(BATCH_PANEL, BatchPanel.serializer(workbench)),
    vscode.window.registerCustomEditorProvider(SAVED_EDITOR, new SavedEditor(workbench), {
      webviewOptions: { retainContextWhenHidden: true },
    }),
  );
}

export function deactivate(): Promise<void> | undefined {
  return workbench?.fits.close();
}

import * as vscode from 'vscode';
import { AbsentColumns } from '../fits/absent-columns';
import { fileName } from '../fits/data-file';
import type { Fit } from '../fits/fit';
import { describeProblem } from '../problems';
import type { Workbench } from '../workbench';
import { showMessage } from './page';

export const SAVED_EDITOR = 'sparsefit.saved';

/** Opens NAME.sparsefit.json as a panel. The file changes only when the user saves over it. */
export class SavedEditor implements vscode.CustomReadonlyEditorProvider {
  constructor(private readonly workbench: Workbench) {}

  openCustomDocument(uri: vscode.Uri): vscode.CustomDocument {
    return { uri, dispose: () => undefined };
  }

  async resolveCustomEditor(
    { uri }: vscode.CustomDocument,
    panel: vscode.WebviewPanel,
    cancellation: vscode.CancellationToken,
  ): Promise<void> {
    const { fits, panels } = this.workbench;
    let closed = false;
    panel.onDidDispose(() => (closed = true));
    try {
      const fit = await this.read(uri);
      if (closed || cancellation.isCancellationRequested) return fit.dispose();
      fits.add(fit, { stored: false });
      panels.attach(fit, panel);
      const file = fits.dataFile(uri);
      file.watch(() => fit.set({ origin: `${fileName(uri)} has changed since it was opened` }));
      fit.onDidChange(({ changes }) => changes.recipe && fit.set({ origin: 'changed since it was saved' }));
      panel.onDidDispose(() => {
        file.dispose();
        fits.remove(fit);
      });
    } catch (error) {
      if (!closed) showMessage(panel.webview, describeProblem(error) ?? '');
    }
  }

  private read(uri: vscode.Uri): Promise<Fit> {
    const { engines, fits } = this.workbench;
    return engines.once(async (engine) => {
      const catalogue = await engines.catalogue(engine);
      const { recipe, result, dataPath } = await engine.call('open', { path: uri.fsPath });
      const origin = `saved in ${fileName(uri)}`;
      const data = dataPath === null ? new AbsentColumns(uri) : fits.dataFile(vscode.Uri.file(dataPath));
      const fit = fits.create(data, {
        request: recipe.request,
        recipe,
        result,
        ...catalogue,
        origin,
      });
      fit.savedAs = uri;
      await fit.checkData();
      return fit;
    });
  }
}

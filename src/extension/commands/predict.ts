import * as vscode from 'vscode';
import type { Output, Recipe } from '../../model/protocol/calls';
import { SAVED_SUFFIX } from '../../model/stored/saved';
import { withControls } from '../../presentation/remedies';
import { plainText } from '../escaping';
import { fileName } from '../fits/data-file';
import { Fit } from '../fits/fit';
import { panelTitle } from '../views/fit-panel';
import type { Workbench } from '../workbench';
import { browseForTable, folderFor } from './files';

/** A fit in this window, or a saved model. */
type Model = Fit | vscode.Uri;

async function chooseModel({ fits }: Workbench, near?: vscode.Uri): Promise<Model | undefined> {
  await fits.restored;
  const items = fits.all.toReversed().flatMap((fit) => {
    const { result } = fit.state;
    return result ? [{ fit, label: plainText(panelTitle(fit)), detail: plainText(result.summary) }] : [];
  });
  const browse = { fit: undefined, label: '$(folder-opened) A saved model…' };
  const title = 'Predict: choose a model';
  const chosen = items.length > 0 ? await vscode.window.showQuickPick([...items, browse], { title }) : browse;
  if (chosen !== browse) return chosen?.fit;
  const defaultUri = near && vscode.Uri.joinPath(near, '..');
  return (await vscode.window.showOpenDialog({ title, defaultUri, filters: { 'Sparsefit models': ['json'] } }))?.[0];
}

function predictFromFile(
  { engines }: Workbench,
  model: vscode.Uri,
  path: string,
  recipe?: Recipe,
): Thenable<Output<'predict'>> {
  const options = { location: vscode.ProgressLocation.Notification, title: 'Predicting', cancellable: true };
  return vscode.window.withProgress(options, (_, cancellation) =>
    engines.once((engine) => {
      cancellation.onCancellationRequested(() => engine.stop());
      return engine.call('predictSaved', { path, model: model.fsPath, recipe });
    }),
  );
}

function predictWith(workbench: Workbench, model: Model, path: string): Thenable<Output<'predict'>> {
  if (!(model instanceof Fit)) return predictFromFile(workbench, model, path);
  if (model.savedAs) return predictFromFile(workbench, model.savedAs, path, model.state.recipe ?? undefined);
  return model.withDraws(({ engine, report }) => {
    report({ stage: 'Predicting', fraction: null });
    return engine.call('predict', { path, view: model.view }, report);
  });
}

/** `target` is the model or the new table, whichever was clicked; the user is asked for the other. */
export async function predict(workbench: Workbench, target: unknown): Promise<void> {
  const clicked = target instanceof vscode.Uri ? target : undefined;
  const isModel = target instanceof Fit || clicked?.path.toLowerCase().endsWith(SAVED_SUFFIX);
  const model = isModel ? (target as Model) : await chooseModel(workbench, clicked);
  if (!model) return;
  const folder = folderFor(workbench, model instanceof Fit ? (model.savedAs ?? model.data.uri) : model);
  const table = (isModel ? undefined : clicked) ?? (await browseForTable('Predict: choose the new rows', folder));
  if (!table) return;
  const data = workbench.fits.dataFile(table);
  try {
    const { csv, warnings } = await predictWith(workbench, model, await data.locate());
    // An untitled document overwrites nothing, and leaves it to the user whether to keep it.
    const document = await vscode.workspace.openTextDocument({ content: csv });
    await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
    const notes = warnings.map(withControls).join(' ');
    if (notes) void vscode.window.showWarningMessage(plainText(`${fileName(table)}: ${notes}`));
  } finally {
    data.dispose();
  }
}

import * as vscode from 'vscode';
import type { Engines } from '../fits/engines';
import type { Fit } from '../fits/fit';
import type { Fits } from '../fits/fits';
import { reportingProblems } from '../problems';
import { FitPanel, panelTitle } from './fit-panel';
import { rememberedId } from './page';

export const FIT_PANEL = 'sparsefit.panel';

/** Beside the file: where another result already is, or else next to the active editor. */
export function resultColumn(): vscode.ViewColumn {
  const { all, activeTabGroup } = vscode.window.tabGroups;
  const isResult = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputWebview && input.viewType.includes('sparsefit.');
  const group = all.find(({ tabs }) => tabs.some(isResult));
  return group?.viewColumn ?? (activeTabGroup.tabs.length > 0 ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active);
}

/** The open panels: at most one for each fit. */
export class Panels implements vscode.WebviewPanelSerializer {
  private readonly open = new Map<Fit, FitPanel>();

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly fits: Fits,
    private readonly engines: Engines,
  ) {}

  show(fit: Fit, preserveFocus = false): FitPanel {
    const existing = this.open.get(fit);
    existing?.panel.reveal(undefined, preserveFocus);
    this.fits.activate(fit);
    return existing ?? this.create(fit, preserveFocus);
  }

  /** Opens the panel of a fit whose response is being chosen, and leaves the focus and the active fit as they are. */
  prepare(fit: Fit): void {
    const column = resultColumn();
    const covered = vscode.window.tabGroups.all.find(({ viewColumn }) => viewColumn === column)?.activeTab?.input;
    const wouldHideTable = covered instanceof vscode.TabInputText && fit.data.is(covered.uri);
    if (!wouldHideTable) this.create(fit, true);
  }

  close(fit: Fit): void {
    this.open.get(fit)?.panel.dispose();
  }

  attach(fit: Fit, panel: vscode.WebviewPanel): FitPanel {
    const fitPanel = new FitPanel(fit, panel, this.extensionUri, () => this.showRefit(fit));
    this.open.set(fit, fitPanel);
    const refresh = (): void => {
      if (panel.active && !fit.state.choosing) this.fits.activate(fit);
      if (panel.visible) void fit.checkData();
    };
    panel.onDidChangeViewState(refresh);
    panel.onDidDispose(() => {
      this.open.delete(fit);
      if (fit.state.choosing) return;
      fit.cancel();
      if (!fit.state.result) this.fits.remove(fit);
    });
    refresh();
    // The child that lists the columns lists the methods too.
    if (!fit.state.choosing) void reportingProblems(async () => fit.set(await this.engines.catalogue()));
    return fitPanel;
  }

  async deserializeWebviewPanel(panel: vscode.WebviewPanel, state: unknown): Promise<void> {
    await this.fits.restored;
    const id = rememberedId(state);
    const fit = this.fits.all.find((each) => each.id === id);
    if (fit && !this.open.has(fit)) this.attachTitled(fit, panel);
    else panel.dispose();
  }

  private showRefit(fit: Fit): void {
    const refit = this.fits.refitOf(fit);
    if (refit) this.show(refit);
  }

  private create(fit: Fit, preserveFocus: boolean): FitPanel {
    const place = { viewColumn: resultColumn(), preserveFocus };
    // A hidden page keeps its unfitted edits, and need not be sent a large result again.
    const panel = vscode.window.createWebviewPanel(FIT_PANEL, panelTitle(fit), place, {
      retainContextWhenHidden: true,
    });
    return this.attachTitled(fit, panel);
  }

  private attachTitled(fit: Fit, panel: vscode.WebviewPanel): FitPanel {
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, 'media', 'icon.png');
    const subscription = fit.onDidChange(({ changes }) => changes.request && (panel.title = panelTitle(fit)));
    panel.onDidDispose(() => subscription.dispose());
    return this.attach(fit, panel);
  }
}

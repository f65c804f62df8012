import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { BatchState, FromBatch } from '../../model/protocol/batch-panel';
import type { Input } from '../../model/protocol/calls';
import type { Fit } from '../fits/fit';
import { Worklist } from '../fits/worklist';
import { describeProblem } from '../problems';
import type { Workbench } from '../workbench';
import { loadPage, rememberedId } from './page';
import { resultColumn } from './panels';

export const BATCH_PANEL = 'sparsefit.batch';

/** The heatmap of one batch's folder. The folder holds all the state, so it is the same for a cluster's. */
export class BatchPanel {
  private state: BatchState;
  private closed = false;
  private readonly work: Worklist;
  private readonly opened = new Map<string, Fit>();

  static open(workbench: Workbench, folder: string): BatchPanel {
    const options = { retainContextWhenHidden: true };
    const panel = vscode.window.createWebviewPanel(BATCH_PANEL, basename(folder), resultColumn(), options);
    return new BatchPanel(workbench, folder, panel);
  }

  static serializer(workbench: Workbench): vscode.WebviewPanelSerializer {
    return {
      async deserializeWebviewPanel(panel, state: unknown) {
        const folder = rememberedId(state);
        if (folder) void new BatchPanel(workbench, folder, panel).refresh();
        else panel.dispose();
      },
    };
  }

  private constructor(
    private readonly workbench: Workbench,
    private readonly folder: string,
    private readonly panel: vscode.WebviewPanel,
  ) {
    const { extensionUri } = workbench.context;
    this.state = { folder, summary: null, warnings: [], activity: null, problem: null };
    this.work = new Worklist(workbench.engines, (activity) => this.set({ activity }));
    panel.iconPath = vscode.Uri.joinPath(extensionUri, 'media', 'icon.png');
    const { webview } = panel;
    const page = loadPage({
      webview,
      extensionUri,
      name: 'batch',
      schema: import('../../model/protocol/batch-panel').then(({ fromBatchSchema }) => fromBatchSchema),
      receive: (m) => this.receive(m),
    });
    panel.onDidDispose(() => {
      this.closed = true;
      page.dispose();
      this.work.cancel();
    });
  }

  /** Without `start`, it resumes. What was finished is shown however the run ends. */
  async run(start?: Input<'runBatch'>['start']): Promise<void> {
    await this.showingProblems(() =>
      this.work.run(async ({ engine, report }) => {
        report({ stage: 'Starting', fraction: null });
        this.set(await engine.call('runBatch', { folder: this.folder, start }, report));
      }),
    );
    // A refused batch may have no folder, or the folder may be another batch's.
    if (!this.closed && !(start && this.state.problem && this.work.alive)) await this.refresh(this.state.problem);
  }

  refresh(earlierProblem: string | null = null): Promise<void> {
    return this.showingProblems(async () => {
      const summary = await this.work.run(({ engine, report }) => {
        report({ stage: 'Reading the results', fraction: null });
        return engine.call('summariseBatch', { folder: this.folder });
      });
      this.set({ summary, problem: earlierProblem });
    });
  }

  /** Refits one response from the seed that it had in the batch, for its draws. The fit says if its numbers differ. */
  private async openResponse(response: string): Promise<void> {
    const { engines, fits, panels } = this.workbench;
    const earlier = this.opened.get(response);
    if (earlier && fits.all.includes(earlier)) return void panels.show(earlier);
    const { path, join, request, record } = await engines.once((engine) =>
      engine.call('locateResponse', { folder: this.folder, response }),
    );
    const fit = fits.create(fits.dataFile(vscode.Uri.file(path), join));
    if (record) fit.inBatch = { request, record };
    this.opened.set(response, fit);
    fits.add(fit, { stored: true });
    void fit.run(request);
    panels.show(fit);
  }

  private receive(message: FromBatch): unknown {
    switch (message.type) {
      case 'ready':
        return this.set(this.state);
      case 'cancel':
        return this.work.cancel();
      case 'resume':
        return this.run();
      case 'refresh':
        return this.refresh();
      case 'open':
        return this.showingProblems(() => this.openResponse(message.response));
    }
  }

  private set(changes: Partial<BatchState>): void {
    this.state = { ...this.state, ...changes };
    if (!this.closed) void this.panel.webview.postMessage(changes);
  }

  private showingProblems(work: () => Promise<void>): Promise<void> {
    this.set({ problem: null });
    return work().catch((error: unknown) => this.set({ problem: describeProblem(error) }));
  }
}

import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, rmSync } from 'node:fs';
import { mkdir, stat, writeFile } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import * as vscode from 'vscode';
import type { DataSource, Join } from '../../model/protocol/calls';
import { fileStamp } from '../../model/protocol/stamps';

const SETTLE_MS = 250;

const sha256Of = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

export const fileName = (uri: vscode.Uri): string => posix.basename(uri.path);

async function hashOnDisk(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** A table as the user sees it: the editor's buffer while that has unsaved changes, and otherwise the file. */
export class DataFile {
  readonly join?: Join;
  /** No file ever held the data. */
  readonly isAbsent: boolean = false;
  /** The hash of the file for as long as it has this stamp. */
  known?: { stamp: string; sha256: string };
  private readonly snapshotPath: string;
  private snapshotHash?: string;
  private readonly subscriptions: vscode.Disposable[] = [];

  constructor(
    readonly uri: vscode.Uri,
    scratchFolder: string,
  ) {
    this.snapshotPath = join(scratchFolder, randomUUID(), fileName(uri).replace(/[<>:"\\|?*]/g, '_'));
  }

  get name(): string {
    return fileName(this.uri);
  }

  get unsavedDocument(): vscode.TextDocument | undefined {
    return vscode.workspace.textDocuments.find((document) => document.isDirty && this.is(document.uri));
  }

  is(uri: vscode.Uri): boolean {
    return uri.toString() === this.uri.toString();
  }

  /** A path at which the child finds the content. */
  async locate(): Promise<string> {
    const bytes = await this.contentOffDisk();
    if (!bytes) return this.uri.fsPath;
    const sha256 = sha256Of(bytes);
    if (sha256 !== this.snapshotHash) {
      await mkdir(dirname(this.snapshotPath), { recursive: true });
      await writeFile(this.snapshotPath, bytes);
      this.snapshotHash = sha256;
    }
    return this.snapshotPath;
  }

  async source(): Promise<DataSource> {
    return { path: await this.locate() };
  }

  /** Null when the file has gone. */
  async hash(): Promise<string | null> {
    try {
      const bytes = await this.contentOffDisk();
      if (bytes) return sha256Of(bytes);
      const stats = await stat(this.uri.fsPath);
      if (!stats.isFile()) return null;
      const stamp = fileStamp(stats);
      if (this.known?.stamp !== stamp) this.known = { stamp, sha256: await hashOnDisk(this.uri.fsPath) };
      return this.known.sha256;
    } catch {
      return null;
    }
  }

  /** Calls `listener` soon after the content may have changed. */
  watch(listener: () => void): void {
    let timer: NodeJS.Timeout | undefined;
    const notice = (uri: vscode.Uri): void => {
      if (!this.is(uri)) return;
      clearTimeout(timer);
      timer = setTimeout(listener, SETTLE_MS);
    };
    this.subscriptions.push(
      { dispose: () => clearTimeout(timer) },
      vscode.workspace.onDidChangeTextDocument(({ document }) => notice(document.uri)),
      vscode.workspace.onDidOpenTextDocument(({ uri }) => notice(uri)),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => notice(uri)),
    );
    if (this.uri.scheme !== 'file') return;
    // The file's own name could hold characters that mean something in a pattern.
    const siblings = new vscode.RelativePattern(vscode.Uri.joinPath(this.uri, '..'), '*');
    const watcher = vscode.workspace.createFileSystemWatcher(siblings);
    this.subscriptions.push(
      watcher,
      watcher.onDidChange(notice),
      watcher.onDidCreate(notice),
      watcher.onDidDelete(notice),
    );
  }

  dispose(): void {
    this.subscriptions.splice(0).forEach((subscription) => subscription.dispose());
    if (this.snapshotHash) rmSync(dirname(this.snapshotPath), { recursive: true, force: true });
  }

  /** A buffer is encoded as it would be saved, so that saving it leaves its fit fresh. */
  private async contentOffDisk(): Promise<Uint8Array | undefined> {
    const document = this.unsavedDocument;
    if (document) return vscode.workspace.encode(document.getText(), { encoding: document.encoding });
    return this.uri.scheme === 'file' ? undefined : vscode.workspace.fs.readFile(this.uri);
  }
}

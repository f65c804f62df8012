import * as vscode from 'vscode';
import type { DataSource, Join } from '../../model/protocol/calls';
import { joinedHash } from '../../model/protocol/stamps';
import { DataFile } from './data-file';

/** A file of responses with a second file of predictors, as a batch may have. It has changed when either has. */
export class JoinedFiles extends DataFile {
  private readonly predictors: DataFile;

  constructor(
    uri: vscode.Uri,
    scratchFolder: string,
    override readonly join: Join,
  ) {
    super(uri, scratchFolder);
    this.predictors = new DataFile(vscode.Uri.file(join.path), scratchFolder);
  }

  override get name(): string {
    return `${super.name} + ${this.predictors.name}`;
  }

  override async source(): Promise<DataSource> {
    return { path: await this.locate(), join: { ...this.join, path: await this.predictors.locate() } };
  }

  override async hash(): Promise<string | null> {
    const [own, other] = await Promise.all([super.hash(), this.predictors.hash()]);
    return own && other && joinedHash([own, other]);
  }

  override watch(listener: () => void): void {
    super.watch(listener);
    this.predictors.watch(listener);
  }

  override dispose(): void {
    super.dispose();
    this.predictors.dispose();
  }
}

import type * as vscode from 'vscode';
import { Refusal } from '../../model/refusal';
import { DataFile } from './data-file';

/**
 * The data of a model that the library fitted on columns in memory, which no file holds. Its `uri` is the model's, so
 * that exports go beside that file and never over it.
 */
export class AbsentColumns extends DataFile {
  override readonly isAbsent = true;

  constructor(model: vscode.Uri) {
    super(model, '');
  }

  override get name(): string {
    return 'columns in memory';
  }

  override locate(): Promise<string> {
    return Promise.reject(
      new Refusal('This model was saved without its data. To fit them here, write them to a CSV and fit that file.'),
    );
  }

  override hash(): Promise<null> {
    return Promise.resolve(null);
  }

  override watch(): void {}
}

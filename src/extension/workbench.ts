import type * as vscode from 'vscode';
import type { Engines } from './fits/engines';
import type { Fits } from './fits/fits';
import type { Panels } from './views/panels';

/** What commands and views share. */
export interface Workbench {
  context: vscode.ExtensionContext;
  engines: Engines;
  fits: Fits;
  panels: Panels;
}

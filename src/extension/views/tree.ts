import * as vscode from 'vscode';
import type { FitState } from '../../model/protocol/panel';
import { formatCount, formatNumber, formatProbability } from '../../presentation/format';
import { rankVariables } from '../../presentation/ranking';
import { plainText } from '../escaping';
import { Fit } from '../fits/fit';
import type { Fits } from '../fits/fits';
import { panelTitle } from './fit-panel';

/** Ridge regression selects every variable; the panel lists them all. */
const MOST_LISTED = 200;

interface VariableNode {
  fit: Fit;
  index: number;
}
type Node = Fit | VariableNode;

function statusOf({ activity, result, problem, dataState, refitDifferences }: FitState): {
  icon: string;
  text: string;
} {
  if (activity) return { icon: 'loading~spin', text: 'working…' };
  if (!result) return problem ? { icon: 'error', text: 'not fitted' } : { icon: 'circle-slash', text: 'not fitted' };
  const text = `${result.method}, ${formatCount(result.variables.filter(({ selected }) => selected).length, 'variable')}`;
  if (dataState === 'same' && refitDifferences.length > 0) return { icon: 'warning', text: `a refit differs; ${text}` };
  return dataState === 'same'
    ? { icon: 'graph-scatter', text }
    : { icon: 'warning', text: `data ${dataState}; ${text}` };
}

function fitItem(fit: Fit, expanded: boolean): vscode.TreeItem {
  const { Expanded, Collapsed, None } = vscode.TreeItemCollapsibleState;
  const { result, problem } = fit.state;
  const { icon, text } = statusOf(fit.state);
  return {
    id: fit.id,
    label: plainText(panelTitle(fit)),
    description: plainText(text),
    tooltip: plainText(problem ?? result?.summary ?? text),
    iconPath: new vscode.ThemeIcon(icon),
    contextValue: result ? 'fitted' : 'unfitted',
    collapsibleState: !result ? None : expanded ? Expanded : Collapsed,
  };
}

function variableItem({ fit, index }: VariableNode): vscode.TreeItem {
  const variable = fit.state.result?.variables[index];
  if (!variable) return {};
  const { name, estimate, inclusion, kept } = variable;
  const standing = kept ? ' · always kept' : inclusion === null ? '' : ` · inclusion ${formatProbability(inclusion)}`;
  const description = `${formatNumber(estimate)}${standing}`;
  return {
    id: `${fit.id} ${index}`,
    label: plainText(name),
    description,
    tooltip: plainText(`${name}: estimate ${description}`),
    iconPath: new vscode.ThemeIcon(kept ? 'pinned' : estimate < 0 ? 'arrow-down' : 'arrow-up'),
  };
}

/** The side bar's list of fits and their selected variables. Its selection and the panel's follow each other. */
export class FitTree implements vscode.TreeDataProvider<Node> {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView('sparsefit.fits', { treeDataProvider: this });
  private readonly working = new WeakMap<Fit, boolean>();

  constructor(private readonly fits: Fits) {
    fits.onDidChange(({ fit, change }) => {
      if (!fit || !change) return this.changed.fire(undefined);
      const working = fit.state.activity !== null;
      const shown = ['result', 'request', 'problem', 'dataState', 'refitDifferences'].some(
        (key) => key in change.changes,
      );
      if (shown || working !== this.working.get(fit)) this.changed.fire(undefined);
      this.working.set(fit, working);
      if ('focus' in change.changes) this.follow();
    });
    this.view.onDidChangeVisibility(() => this.follow());
  }

  getChildren(node?: Node): Node[] {
    if (!node) return this.fits.all.toReversed();
    if (!(node instanceof Fit)) return [];
    const variables = node.state.result?.variables ?? [];
    const selected = rankVariables(variables, ({ selected }) => selected);
    return selected.slice(0, MOST_LISTED).map((index) => ({ fit: node, index }));
  }

  getParent(node: Node): Node | undefined {
    return node instanceof Fit ? undefined : node.fit;
  }

  getTreeItem(node: Node): vscode.TreeItem {
    const isFit = node instanceof Fit;
    const item = isFit ? fitItem(node, node === this.fits.active) : variableItem(node);
    const target = isFit ? [node] : [node.fit, node.index];
    return { ...item, command: { title: 'Show', command: 'sparsefit.show', arguments: target } };
  }

  dispose(): void {
    this.view.dispose();
  }

  private follow(): void {
    const fit = this.fits.active;
    const index = fit?.state.focus ?? null;
    if (!fit || index === null || !this.view.visible) return;
    const node = fit.state.result?.variables[index]?.selected ? { fit, index } : fit;
    // The variable may lie beyond those listed, or the tree be redrawn meanwhile; it then keeps its selection.
    this.view.reveal(node, { select: true, focus: false }).then(undefined, () => undefined);
  }
}

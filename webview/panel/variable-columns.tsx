import type { VNode } from 'preact';
import type { FamilyDescription } from '../../src/model/catalogue';
import type { FitResult, Variable } from '../../src/model/result';
import { formatNumber } from '../../src/presentation/format';
import { INTERVAL_KINDS } from '../../src/presentation/rules';
import {
  describeSet,
  formatInterval,
  formatLevel,
  formatRatio,
  formatRatioInterval,
} from '../../src/presentation/wording';
import type { Column } from '../controls/grid';
import { Icon } from '../controls/icon';
import { Name, Share } from '../controls/readouts';
import { TERMS } from '../terms';
import { ForestAxis, ForestRow, forestScale } from './forest';

function NameCell({ variable, set }: { variable: Variable; set?: { number: number; hint: string } }): VNode {
  const standing = variable.kept ? 'always kept' : variable.selected ? 'selected' : 'not selected';
  return (
    <>
      <span class="mark" role="img" aria-label={standing} title={variable.kept ? TERMS.kept : standing}>
        {variable.selected && <Icon name={variable.kept ? 'pin' : 'check'} />}
      </span>
      <Name text={variable.name} />
      {set && (
        <span class="badge" title={set.hint}>
          set {set.number}
        </span>
      )}
    </>
  );
}

function supportColumn({ variables }: FitResult): Column<Variable> | false {
  const kept = <span title={TERMS.kept}>always kept</span>;
  const column = { id: 'inclusion', sortable: true };
  if (variables.some(({ inclusion }) => inclusion !== null)) {
    const cell = (variable: Variable): VNode => (variable.kept ? kept : <Share value={variable.inclusion ?? 0} />);
    return { ...column, heading: 'Inclusion', hint: TERMS.inclusion, cell };
  }
  const cell = ({ stability = 0, kept: isKept }: Variable): VNode =>
    isKept ? kept : <Share value={stability} text={stability.toFixed(2)} />;
  return (
    variables.some(({ stability }) => stability !== undefined) && {
      ...column,
      heading: 'Stability',
      hint: TERMS.stability,
      cell,
    }
  );
}

function ratioColumn(family: FamilyDescription | undefined, standardised: boolean): Column<Variable> | false {
  const heading = family?.ratio ?? null;
  const cell = ({ ratio, estimate, scale }: Variable): VNode | undefined =>
    ratio && (
      <span title={ratio.interval && !standardised ? formatRatioInterval(ratio.interval) : undefined}>
        {formatRatio(standardised ? Math.exp(estimate * scale) : ratio.estimate)}
      </span>
    );
  return heading !== null && { id: 'ratio', heading, hint: TERMS.ratio, cell };
}

/** Only the columns that the method can fill. The plot is always standardised: in mixed units it could not be read. */
export function variableColumns(
  result: FitResult,
  family: FamilyDescription | undefined,
  standardised: boolean,
): Column<Variable>[] {
  const { variables, intervalKind, intervalLevel } = result;
  const scale = forestScale(variables);
  const factor = (variable: Variable): number => (standardised ? variable.scale : 1);
  const sets = new Map(
    result.credibleSets.flatMap((set, index) =>
      set.columns.map((column) => [column, { number: index + 1, hint: describeSet(set) }]),
    ),
  );
  const columns: (Column<Variable> | false)[] = [
    {
      id: 'variable',
      heading: 'Variable',
      hint: TERMS.variable,
      sortable: true,
      cell: (variable) => <NameCell variable={variable} set={sets.get(variable.column)} />,
    },
    {
      id: 'estimate',
      heading: 'Estimate',
      hint: standardised ? TERMS.standardised : TERMS.estimate,
      sortable: true,
      cell: (variable) => formatNumber(variable.estimate * factor(variable)),
    },
    intervalKind !== null && {
      id: 'interval',
      heading: `${formatLevel(intervalLevel)} interval`,
      hint: INTERVAL_KINDS[intervalKind],
      cell: (variable) => <Name text={formatInterval(variable.interval, factor(variable))} />,
    },
    ratioColumn(family, standardised),
    {
      id: 'forest',
      heading: (
        <>
          Standardised
          <ForestAxis scale={scale} />
        </>
      ),
      hint: TERMS.standardised,
      sortable: true,
      cell: (variable) => <ForestRow variable={variable} scale={scale} />,
    },
    supportColumn(result),
  ];
  return columns.filter((column) => column !== false);
}

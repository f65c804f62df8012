import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { FamilyDescription } from '../../src/model/catalogue';
import type { Units } from '../../src/model/protocol/panel';
import type { FitResult } from '../../src/model/result';
import { formatCount, formatNumber } from '../../src/presentation/format';
import { describeIntervals } from '../../src/presentation/wording';
import { Filter, matching, Term } from '../controls/fields';
import { Grid, type Order } from '../controls/grid';
import { Dropdown, type Choice } from '../controls/toolkit';
import { post } from '../host';
import { TERMS } from '../terms';
import { variableColumns } from './variable-columns';
import { nextOrder, orderVariables } from './variable-order';

const UNITS: Choice<Units>[] = [
  { value: 'file', label: "File's units", hint: TERMS.units },
  { value: 'standardised', label: 'Standardised', hint: TERMS.units },
];

interface Props {
  result: FitResult;
  family?: FamilyDescription;
  focus: number | null;
  units: Units;
  setUnits(units: Units): void;
}

export function VariablesTab({ result, family, focus, units, setUnits }: Props): VNode {
  const { variables, intercept } = result;
  const standardised = units === 'standardised';
  const [filter, setFilter] = useState('');
  const [order, setOrder] = useState<Order>();
  const ordered = useMemo(() => orderVariables(variables, order, standardised), [variables, order, standardised]);
  const rows = useMemo(() => {
    const matches = matching(filter);
    return ordered.filter((index) => matches(variables[index].name));
  }, [ordered, filter]);
  const columns = useMemo(
    () =>
      variableColumns(result, family, standardised).map((column) => ({
        ...column,
        cell: (index: number) => column.cell(variables[index]),
      })),
    [result, family?.ratio, standardised],
  );
  const nameWidth = useMemo(
    () =>
      variables.reduce((most, { name }) => Math.max(most, name.length), 0) + (result.credibleSets.length > 0 ? 11 : 5),
    [variables],
  );
  return (
    <div class="variables" style={{ '--name-width': `calc(${0.64 * nameWidth} * var(--vscode-font-size))` }}>
      <div class="toolbar">
        <Filter label="Filter variables" value={filter} onInput={setFilter} />
        <span class="caption count" role="status">
          {filter && `${rows.length.toLocaleString('en')} of `}
          {formatCount(variables.length, 'variable')}
        </span>
        <Dropdown label="Units" value={units} choices={UNITS} onChange={setUnits} />
      </div>
      <Grid
        label="Variables"
        columns={columns}
        rows={rows}
        rowClass={(index) => (variables[index].selected ? 'selected' : 'unselected')}
        order={order}
        onSort={(column) => setOrder(nextOrder(order, column))}
        current={focus === null ? -1 : rows.indexOf(focus)}
        onChoose={(index, reveal) => post({ type: 'focus', index, reveal })}
      />
      <p class="caption footnote">
        {!standardised && (
          <>
            <Term hint={TERMS.intercept}>Intercept</Term> {formatNumber(intercept, 4)}.{' '}
          </>
        )}
        {describeIntervals(result)}
      </p>
    </div>
  );
}

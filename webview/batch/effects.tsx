import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { BatchSummary } from '../../src/model/stored/batch';
import { formatNumber } from '../../src/presentation/format';
import { Filter, matching } from '../controls/fields';
import { Grid, type Column } from '../controls/grid';
import { Name, Section, Share } from '../controls/readouts';
import { Tabs } from '../controls/tabs';
import { post } from '../host';
import { Plot } from '../plots/plot';
import { TERMS } from '../terms';
import { effectMatrix, type Effect } from './effect-matrix';
import { heatmapFigure } from './heatmap';

const COLUMNS: Column<Effect>[] = [
  { id: 'column', heading: 'Response', cell: ({ response }) => <Name text={response} /> },
  { id: 'variable', heading: 'Variable', hint: TERMS.variable, cell: ({ variable }) => <Name text={variable} /> },
  { id: 'estimate', heading: 'Estimate', hint: TERMS.estimate, cell: ({ estimate }) => formatNumber(estimate) },
  {
    id: 'inclusion',
    heading: 'Inclusion',
    hint: TERMS.inclusion,
    cell: ({ inclusion }) => <Share value={inclusion ?? 0} />,
  },
];

/** The same effects twice: as a picture for the mouse, and as a list for the keyboard. */
function EffectsAtLag({ summary, lag, filter }: { summary: BatchSummary; lag: number; filter: string }): VNode {
  const [current, setCurrent] = useState<Effect>();
  const { effects, matrix, largest } = useMemo(() => {
    const [matches, pending] = [matching(filter), new Set(summary.pending)];
    const failed = new Set(summary.failed.map(({ response }) => response));
    const responses = summary.responses.filter((name) => matches(name) && !pending.has(name) && !failed.has(name));
    const shown = summary.effects.filter((effect) => effect.lag === lag && matches(effect.response));
    return {
      effects: shown,
      matrix: effectMatrix(responses, summary.request.network ? summary.responses : [], shown),
      largest: summary.effects.reduce((most, { standardised }) => Math.max(most, Math.abs(standardised)), 0),
    };
  }, [summary, lag, filter]);
  if (effects.length === 0) return <p class="empty">No effect is selected here.</p>;
  const cut = matrix.cut ? ' Only the strongest fit here: filter the responses, or see the list below.' : '';
  const choose = (effect: Effect, open: boolean): void => {
    setCurrent(effect);
    if (open) post({ type: 'open', response: effect.response });
  };
  return (
    <div class="batch">
      <p class="caption">Click a cell to open the fit of its response.{cut}</p>
      <Plot
        label="Heatmap of the selected effects, which are listed below"
        draw={(palette) => heatmapFigure(matrix, largest, palette)}
        inputs={[matrix]}
        onPick={({ y }) => post({ type: 'open', response: matrix.responses[Number(y)] })}
      />
      <Section title="Selected effects">
        <Grid
          label="Selected effects"
          columns={effects[0].inclusion === null ? COLUMNS.slice(0, -1) : COLUMNS}
          rows={effects}
          current={current && effects.indexOf(current)}
          onChoose={choose}
        />
      </Section>
    </div>
  );
}

export function Effects({ summary }: { summary: BatchSummary }): VNode {
  const [filter, setFilter] = useState('');
  const [chosen, setChosen] = useState<string>();
  const lags = summary.request.design?.lags ?? 0;
  const counts = useMemo(() => {
    const tally = Array.from({ length: lags + 1 }, () => 0);
    summary.effects.forEach((effect) => tally[effect.lag]++);
    return tally;
  }, [summary]);
  const tabs = counts.map((count, lag) => ({ value: String(lag), label: `Lag ${lag} (${count})`, hint: TERMS.lag }));
  const lag = chosen ?? String(Math.max(0, counts.findIndex(Boolean)));
  const effects = <EffectsAtLag summary={summary} lag={Number(lag)} filter={filter} />;
  return (
    <>
      <div class="toolbar controls">
        <Filter label="Filter responses" value={filter} onInput={setFilter} />
      </div>
      {lags === 0 ? (
        effects
      ) : (
        <Tabs label="Lag" tabs={tabs} current={lag} onChange={setChosen}>
          {effects}
        </Tabs>
      )}
    </>
  );
}

// A forest plot drawn row by row inside a table, so that it scrolls, sorts and filters with it.
import type { VNode } from 'preact';
import type { Variable } from '../../src/model/result';
import { formatNumber } from '../../src/presentation/format';
import { standardisedEstimate } from '../../src/presentation/ranking';
import { formatInterval } from '../../src/presentation/wording';

export interface ForestScale {
  low: number;
  high: number;
  ticks: number[];
}

/** Holds zero and every standardised estimate and interval, with a round tick on each side that has room. */
export function forestScale(variables: readonly Variable[]): ForestScale {
  let [low, high] = [0, 0];
  for (const { estimate, interval, scale } of variables) {
    low = Math.min(low, estimate * scale, (interval?.[0] ?? 0) * scale);
    high = Math.max(high, estimate * scale, (interval?.[1] ?? 0) * scale);
  }
  if (low === high) [low, high] = [-1, 1];
  const least = (high - low) / 6;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
  const outermost = [low, high].map((end) => Math.trunc(end / step) * step);
  const ticks = [0, ...outermost.filter((tick) => Math.abs(tick) >= (high - low) / 5)];
  return { low, high, ticks };
}

const place = (value: number, { low, high }: ForestScale): number => (100 * (value - low)) / (high - low);

export function ForestAxis({ scale }: { scale: ForestScale }): VNode {
  return (
    <span class="forest-axis" aria-hidden="true">
      {scale.ticks.map((tick) => (
        <span style={{ left: `${place(tick, scale)}%` }}>{formatNumber(tick)}</span>
      ))}
    </span>
  );
}

export function ForestRow({ variable, scale }: { variable: Variable; scale: ForestScale }): VNode {
  const estimate = standardisedEstimate(variable);
  const ends = variable.interval?.map((end) => place(end * variable.scale, scale));
  const text = `Standardised ${formatNumber(estimate)}${ends ? `, from ${formatInterval(variable.interval, variable.scale)}` : ''}`;
  return (
    <span class={estimate < 0 ? 'forest-row negative' : 'forest-row'} role="img" aria-label={text} title={text}>
      {scale.ticks.map((tick) => (
        <span class={tick === 0 ? 'rule zero' : 'rule'} style={{ left: `${place(tick, scale)}%` }} />
      ))}
      {ends && <span class="whisker" style={{ left: `${ends[0]}%`, width: `${ends[1] - ends[0]}%` }} />}
      <span class="point" style={{ left: `${place(estimate, scale)}%` }} />
    </span>
  );
}

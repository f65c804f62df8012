import { range } from '../../numerics/arrays';
import { log } from '../../numerics/elementary';
import { formatCount, formatList } from '../../presentation/format';
import type { Fit } from '../method';
import type { Approximation } from './model';
import type { Trimmed } from './wild-rows';

const MOST_LISTED = 200;
/** A weight is the mean error over the row's own, so under Laplace errors one row in twenty falls below this. */
const LOW_WEIGHT = 1 / 3;

function farFromFit(lines: number[], ofOne: string, ofMany: string = ofOne): string[] {
  if (lines.length === 0) return [];
  const [subject, fate] = lines.length === 1 ? ['Line', ofOne] : ['Lines', ofMany];
  return [`${subject} ${formatList(lines.map(String))} lay far from the fit and ${fate}.`];
}

/** Lists the rows with a small Ãᵢ, and warns of the wild ones and others that Laplace errors would seldom give. */
export function reportDownWeighted(
  q: Approximation,
  { design, wildRows }: Trimmed,
  lines: Int32Array,
): Required<Pick<Fit, 'details' | 'warnings'>> {
  // The mean error falls below σ only in an exact fit, where σ is the noise's floor.
  const meanError = Math.max(q.meanError, 1);
  const rowWeights = new Float64Array(lines.length).map((_, i) => meanError * (q.rowWeights?.[i] ?? 1));
  for (const i of wildRows) rowWeights[i] = 0;
  const low = range(rowWeights.length)
    .filter((i) => rowWeights[i] < LOW_WEIGHT)
    .sort((i, j) => rowWeights[i] - rowWeights[j]);
  const detail = {
    id: 'down-weighted',
    title: 'Down-weighted rows',
    explanation: `Rows far from the fit, or with much leverage, count for less. Such a row’s weight is the average error divided by its own, and a wild row is set aside, with weight 0. ${formatCount(low.length, 'row')} fell below a third${low.length > MOST_LISTED ? `, of which these ${MOST_LISTED} are the lowest` : ''}.`,
    headings: ['Line', 'Weight'],
    rows: low.slice(0, MOST_LISTED).map((i) => [lines[i], rowWeights[i]]),
  };
  const far = low.filter((i) => rowWeights[i] > 0 && rowWeights[i] < 1 / log(10 * design.observations));
  const linesOf = (rows: number[]): number[] => rows.map((i) => lines[i]);
  const count = wildRows.length + far.length;
  if (count === 0) return { details: [detail], warnings: [] };
  const message = [
    ...farFromFit(linesOf(wildRows), 'was set aside as wild', 'were set aside as wild'),
    ...farFromFit(linesOf(far), 'counted for little'),
    `Check ${count === 1 ? 'it' : 'them'} for mistakes.`,
  ].join(' ');
  return { details: [detail], warnings: [{ code: 'down-weighted', message }] };
}

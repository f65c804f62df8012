import { formatCount, formatList } from '../../model/format';
import { range } from '../../numerics/arrays';
import { log } from '../../numerics/elementary';
import type { Fit } from '../method';

const MOST_LISTED = 200;
/** Ãᵢ is about σ over the row's error, so under Laplace errors one row in twenty falls below this. */
const LOW_WEIGHT = 1 / 3;

/** Lists the rows with a small Ãᵢ, and warns of those that Laplace errors would not give in nine files of ten. */
export function reportDownWeighted(
  rowWeights: Float64Array,
  lines: Int32Array,
): Required<Pick<Fit, 'details' | 'warnings'>> {
  const low = range(rowWeights.length)
    .filter((i) => rowWeights[i] < LOW_WEIGHT)
    .sort((i, j) => rowWeights[i] - rowWeights[j]);
  const detail = {
    id: 'down-weighted',
    title: 'Down-weighted rows',
    explanation: `Rows far from the fit, or with much leverage, count for less. A row with an average error has weight 1. ${formatCount(low.length, 'row')} fell below a third${low.length > MOST_LISTED ? `, of which these ${MOST_LISTED} are the lowest` : ''}.`,
    headings: ['Line', 'Weight'],
    rows: low.slice(0, MOST_LISTED).map((i) => [lines[i], rowWeights[i]]),
  };
  const far = low.filter((i) => rowWeights[i] < 1 / log(10 * rowWeights.length)).map((i) => String(lines[i]));
  if (far.length === 0) return { details: [detail], warnings: [] };
  const [subject, them] = far.length === 1 ? ['Line', 'it'] : ['Lines', 'them'];
  const message = `${subject} ${formatList(far)} lay far from the fit and counted for little. Check ${them} for mistakes.`;
  return { details: [detail], warnings: [{ code: 'down-weighted', message }] };
}

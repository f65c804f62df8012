import { keptColumns } from '../../data/design';
import type { Prepared } from '../../data/prepare';
import { familyOf } from '../../families/list';
import type { ResponseCoding } from '../../model/data';
import type { CredibleSet } from '../../model/result';
import { formatCount, formatList, formatPercent } from '../../presentation/format';
import { describeSet } from '../../presentation/wording';

const MOST_SETS_NAMED = 2;

export function responseLabel({ name, transform }: ResponseCoding): string {
  return transform === 'log' ? `log(${name})` : name;
}

function selectionSentence({ design, labels, response }: Prepared, selected: number, explained: number): string {
  const covariates = labels.blocks.filter((_, block) => design.kept[block]);
  const candidates = design.x.columns - keptColumns(design).length;
  const { classes } = response;
  const target = responseLabel(response) + (classes ? ` (${classes.event} against ${classes.baseline})` : '');
  const count = `${selected === 0 ? 'None' : selected} of ${formatCount(candidates, 'variable')} selected`;
  const { variation, wildLimit } = familyOf(design);
  const proviso = wildLimit ? ', any wild values aside' : '';
  const share = `${formatPercent(Math.max(explained, 0))} of the ${variation} in ${target}${proviso}`;
  if (candidates === 0) return `There is nothing to select; the kept columns explain ${share}.`;
  if (covariates.length > 0)
    return `${count}, adjusting for ${formatList(covariates, 4)}; the model explains ${share}.`;
  if (selected === 0) return `${count} for ${target}.`;
  return `${count}; ${selected === 1 ? 'it explains' : 'together they explain'} ${share}.`;
}

/** The answer in plain words. `selected` leaves out the adjustment covariates. */
export function summarise(
  prepared: Prepared,
  selected: number,
  explained: number,
  credibleSets: CredibleSet[],
): string {
  const unnamed = credibleSets.length - MOST_SETS_NAMED;
  return [
    selectionSentence(prepared, selected, explained),
    ...credibleSets.slice(0, MOST_SETS_NAMED).map(describeSet),
    ...(unnamed > 0 ? [`Correlated columns share a signal in ${formatCount(unnamed, 'more set')}.`] : []),
  ].join(' ');
}

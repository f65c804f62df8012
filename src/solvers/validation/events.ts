import { casesOfRows } from '../../data/cases';
import { isContinuous, type Design } from '../../data/design';
import { Refusal } from '../../model/refusal';

/** The fewest events that can be cross-validated. The fold that holds a lone one out has no finite intercept. */
export const LEAST_EVENTS = 2;

/** Refuses classes, or counts, with a lone event. `remedy` is a sentence. */
export function requireEventsToHoldOut(design: Design, remedy: string): void {
  const { family, y } = design;
  if (isContinuous(family)) return;
  let [others, events] = [0, 0];
  casesOfRows(design).forEach((cases, row) => (y[row] > 0 ? (events += cases) : (others += cases)));
  if ((family === 'binomial' ? Math.min(events, others) : events) >= LEAST_EVENTS) return;
  const cause = family === 'binomial' ? 'One class has only one case' : 'Only one case has a count above zero';
  throw new Refusal(`${cause}, so cross-validation cannot both fit it and hold it out. ${remedy}`);
}

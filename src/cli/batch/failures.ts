import type { Failure } from '../../model/stored/batch';
import { tell } from '../output';

export function tellFailures(failed: Failure[]): void {
  for (const { response, reason } of failed) tell(`Failed: "${response}". ${reason}`);
}

// A batch may be finished by another version than the one that began it, but never unsaid.
import { version } from '../../../package.json';
import type { Manifest } from '../../model/stored/batch';
import type { Warning } from '../../model/warning';

/** Raised whenever a seed comes to give other numbers. */
const NUMBERS_REVISION = 2;

export const VERSION = `${version}+${NUMBERS_REVISION}`;

/** For a run that adds fits to the folder, and for each of those fits. */
export function versionWarnings({ version: begunBy }: Manifest): Warning[] {
  if (begunBy === VERSION) return [];
  const message =
    `Sparsefit ${begunBy} began this batch, and ${VERSION} went on with it. The earlier fits are kept as they were, ` +
    'but the two versions can give other numbers from the same seed. ' +
    'To have every fit from one version, run the batch into a new folder.';
  return [{ code: 'other-version', message }];
}

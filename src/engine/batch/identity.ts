// What makes two batches the same one: all that decides their numbers, and nothing else.
import { DEFAULT_SEED } from '../../model/request';
import type { Manifest } from '../../model/stored/batch';
import { requestFlags } from '../../presentation/command-line';
import { formatCount, formatList } from '../../presentation/format';
import { hashBytes } from '../files/table-file';

type Unsigned = Omit<Manifest, 'id'>;

export function hashJson(value: unknown): string {
  return hashBytes(Buffer.from(JSON.stringify(value)));
}

/** Sorted `[path, text]` pairs. Blank options vanish, and a setting is the same as a number and as text. */
function leaves(value: unknown, path = ''): string[][] {
  if (value === undefined) return [];
  if (typeof value !== 'object' || value === null) return [[path, String(value)]];
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return entries.flatMap(([key, inner]) => leaves(inner, `${path}/${key}`));
}

/** The responses count by the columns that they name, however they were written. */
function settingsOf({ request }: Unsigned): string[][] {
  const { seed = DEFAULT_SEED, network = false } = request;
  return leaves({ ...request, responses: undefined, seed, network });
}

const hashesOf = ({ data }: Unsigned): string[] => data.map(({ sha256 }) => sha256);

/** Part of the folder's format: a change here is a change of `BATCH_FORMAT`. */
export function batchId(manifest: Unsigned): string {
  return hashJson([manifest.version, hashesOf(manifest), manifest.responses, settingsOf(manifest)]);
}

/** As the flags that would repeat the batch. */
function describeSettings({ request }: Unsigned): string {
  const { network, key } = request;
  const flags = [...requestFlags(request), ...(network ? ['--network'] : []), ...(key ? ['--key', key] : [])];
  return flags.join(' ') || 'the defaults';
}

/** Completes "The folder holds a batch with …". */
export function describeDifference(stored: Unsigned, wanted: Unsigned): string {
  const differs = (part: (manifest: Unsigned) => unknown): boolean => hashJson(part(stored)) !== hashJson(part(wanted));
  const { data, responses } = stored;
  const files = formatList(data.map(({ absolutePath }) => `"${absolutePath}"`));
  const causes = [
    differs(hashesOf) && `other data (${files}, as it was then)`,
    differs((manifest) => manifest.responses) &&
      `other responses (${formatCount(responses.length, 'column')}: ${formatList(responses, 4)})`,
    differs(settingsOf) && `other settings (${describeSettings(stored)})`,
  ];
  return formatList(causes.filter((cause) => cause !== false));
}

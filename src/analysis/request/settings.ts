import { z } from 'zod';
import type { Method } from '../../methods/method';
import type { SettingDescription } from '../../model/catalogue';
import { Refusal, type Option } from '../../model/refusal';
import type { Settings } from '../../model/request';
import { formatList } from '../../presentation/format';

type Declared = z.core.JSONSchema.JSONSchema;

const SETTINGS: Option[] = [{ name: 'settings' }];
const DECIMAL = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

/** NaN for anything but a plain decimal number: `Number` would also take "" and "0x10". */
export function numberFromText(text: string): number {
  return DECIMAL.test(text) ? Number(text) : NaN;
}

function declarations(method: Method): Map<string, Declared> {
  const { properties = {} } = z.toJSONSchema(method.settings);
  return new Map(Object.entries(properties as Record<string, Declared>));
}

export function describeSettings(method: Method): SettingDescription[] {
  return [...declarations(method)].map(([key, declared]) => ({
    key,
    description: declared.description ?? '',
    ...(declared.enum
      ? { type: 'choice', choices: declared.enum.map(String) }
      : { type: declared.type as SettingDescription['type'] }),
    ...(declared.default !== undefined && { default: declared.default as SettingDescription['default'] }),
  }));
}

function allowedValues(declared: Declared): string {
  if (declared.enum) return formatList(declared.enum.map(String), Infinity, 'or');
  if (declared.type === 'boolean') return 'true or false';
  const { minimum, exclusiveMinimum, maximum, exclusiveMaximum } = declared;
  const limits = Object.entries({
    'of at least': minimum,
    above: exclusiveMinimum,
    'up to': maximum,
    below: exclusiveMaximum,
  }).filter(([, limit]) => typeof limit === 'number' && Math.abs(limit) < Number.MAX_SAFE_INTEGER);
  const kind = declared.type === 'integer' ? 'a whole number' : 'a number';
  return `${kind} ${limits.map((limit) => limit.join(' ')).join(' and ')}`.trim();
}

/** Text that is not of the declared type is left for the schema, which may know a word for a number. */
function convert(value: Settings[string], { type }: Declared): Settings[string] {
  if (type === 'string') return String(value);
  if (typeof value !== 'string') return value;
  if (type === 'boolean') return /^(true|false)$/i.test(value) ? value.toLowerCase() === 'true' : value;
  return Number.isNaN(numberFromText(value)) ? value : Number(value);
}

/** The method's settings with their defaults, from values that may be text. */
export function parseSettings(method: Method, given: Settings): Settings {
  if (Object.keys(given).length === 0) return method.settings.parse({}) as Settings;
  const declared = declarations(method);
  const converted = Object.entries(given).map(([key, value]) => {
    const declaration = declared.get(key);
    if (!declaration) {
      const known = formatList([...declared.keys()], Infinity);
      throw new Refusal(`${method.id} has no setting "${key}". It takes ${known || 'none'}.`, SETTINGS);
    }
    const typed = convert(value, declaration);
    if (z.safeParse(method.settings.shape[key], typed).success) return [key, typed];
    throw new Refusal(
      `The setting ${key} of ${method.id} cannot be "${value}". Use ${allowedValues(declaration)}.`,
      SETTINGS,
    );
  });
  const { data, error } = method.settings.safeParse(Object.fromEntries(converted));
  if (error) throw new Refusal(error.issues[0].message, SETTINGS);
  return data as Settings;
}

import type { DesignOptions, ReadOptions } from '../model/data';
import type { FitRequest, View } from '../model/request';
import { UNPRINTABLE } from './terminal-text';

export type Shell = 'posix' | 'powershell';

/** Names as one argument: `a,b`. A backslash protects a comma or a backslash within a name. */
export function joinNames(names: readonly string[]): string {
  return names.map((name) => name.replace(/[\\,]/g, '\\$&')).join(',');
}

/** The reverse of `joinNames`. A backslash before any other character is only a backslash. */
export function splitNames(text: string): string[] {
  const names = [''];
  for (const [token, escaped] of text.matchAll(/\\([\\,])|[^]/g)) {
    if (token === ',') names.push('');
    else names[names.length - 1] += escaped ?? token;
  }
  return names;
}

/** A value that starts with a dash is joined to its flag, so that it is never taken for another flag. */
function flag(name: string, value: string | number | boolean | readonly string[] | undefined): string[] {
  if (value === undefined || value === false || (typeof value === 'object' && value.length === 0)) return [];
  if (value === true) return [`--${name}`];
  const text = typeof value === 'object' ? joinNames(value) : String(value);
  return text === '' || text.startsWith('-') ? [`--${name}=${text}`] : [`--${name}`, text];
}

function readFlags({ header, missingMarkers, types = [], ...named }: ReadOptions): string[] {
  const declared = (type: string): string[] => types.filter((entry) => entry.type === type).map(({ column }) => column);
  return [
    ...Object.entries(named).flatMap(([name, value]) => flag(name, value)),
    ...flag(header ? 'header' : 'no-header', header !== undefined),
    ...flag('na', missingMarkers),
    ...flag('factor', declared('factor')),
    ...flag('number', declared('number')),
  ];
}

function designFlags(design: DesignOptions): string[] {
  return Object.entries(design).flatMap(([name, value]) => flag(name, value));
}

function viewFlags({ select, fdrLevel, intervalLevel, point }: View): string[] {
  return [
    ...flag('select', select),
    ...flag('level', select === 'fdr' ? fdrLevel : undefined),
    ...flag('interval', intervalLevel),
    ...flag('point', point),
  ];
}

/** The arguments for all of a request but its response. */
export function requestFlags(request: Omit<FitRequest, 'response'>): string[] {
  return [
    ...flag('method', request.method),
    ...flag('family', request.family),
    ...Object.entries(request.settings ?? {}).flatMap(([key, value]) => flag('set', `${key}=${value}`)),
    ...viewFlags(request.view ?? {}),
    ...flag('seed', request.seed),
    ...readFlags(request.read ?? {}),
    ...designFlags(request.design ?? {}),
  ];
}

/** The arguments of `sparsefit` that reproduce a fit. */
export function commandArguments(file: string, request: FitRequest): string[] {
  const path = file.startsWith('-') ? `./${file}` : file;
  return ['fit', path, ...flag('response', request.response), ...requestFlags(request)];
}

/** Unprintable characters are spelled out, since pasting them would let them act on the terminal. */
function quoteForPosix(text: string): string {
  if (/^[\w./:,+@%-][\w./:,+@%=-]*$/.test(text)) return text;
  const octal = (mark: string): string =>
    encodeURIComponent(mark).replace(/%(..)/g, (_, hex: string) => `\\${parseInt(hex, 16).toString(8)}`);
  // Command substitution would drop a line feed, which is harmless between quotes.
  const spelled = (mark: string): string => (mark === '\n' ? mark : `'"$(printf '${octal(mark)}')"'`);
  return `'${text.replaceAll("'", "'\\''").replace(UNPRINTABLE, spelled)}'`;
}

/** PowerShell also ends a string at typographic quotes, and reads a bare word that starts with a digit as a number. */
function quoteForPowerShell(text: string): string {
  if (/^(?:--[a-z-]+|[A-Za-z_][\w.=/-]*|0|[1-9]\d{0,8})$/.test(text)) return text;
  if (text.search(UNPRINTABLE) < 0) return `'${text.replace(/['‘-‛]/g, '$&$&')}'`;
  return `"${text.replace(/["“-„`$]/g, '`$&').replace(UNPRINTABLE, (mark) => `$([char]${mark.charCodeAt(0)})`)}"`;
}

export function quoteArgument(text: string, shell: Shell): string {
  return shell === 'posix' ? quoteForPosix(text) : quoteForPowerShell(text);
}

/** A command that reproduces the fit's numbers exactly. */
export function commandLine(file: string, request: FitRequest, shell: Shell): string {
  return ['sparsefit', ...commandArguments(file, request).map((text) => quoteArgument(text, shell))].join(' ');
}

export function finiteOrNull(value: number | null | undefined): number | null {
  return Number.isFinite(value) ? (value as number) : null;
}

/** The keys that lead to a number that is not finite, if there is one. */
function findNonFinite(value: unknown): string[] | null {
  if (typeof value === 'number') return Number.isFinite(value) ? null : [];
  if (typeof value !== 'object' || value === null) return null;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) {
      const keys = findNonFinite(value[i]);
      if (keys) return [String(i), ...keys];
    }
    return null;
  }
  for (const key in value) {
    const keys = findNonFinite(value[key as keyof typeof value]);
    if (keys) return [key, ...keys];
  }
  return null;
}

/** JSON would write NaN as null, which means "the method cannot give this". A failed computation must not pass for that. */
export function checkedFinite<T>(name: string, value: T): T {
  const keys = findNonFinite(value);
  if (keys) throw new Error(`${[name, ...keys].join('.')} is not a finite number.`);
  return value;
}

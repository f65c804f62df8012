import { terminalText } from './terminal-text';

const ITEMS_PER_CHUNK = 500;

function* pieces(value: unknown): Generator<string> {
  if (Array.isArray(value) && value.length > ITEMS_PER_CHUNK) {
    for (let start = 0; start < value.length; start += ITEMS_PER_CHUNK) {
      yield (start === 0 ? '[' : ',') + JSON.stringify(value.slice(start, start + ITEMS_PER_CHUNK)).slice(1, -1);
    }
    yield ']';
  } else if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
    yield '{';
    const entries = Object.entries(value).filter(([, member]) => member !== undefined);
    for (const [index, [key, member]] of entries.entries()) {
      yield `${index === 0 ? '' : ','}${JSON.stringify(key)}:`;
      yield* pieces(member);
    }
    yield '}';
  } else {
    yield JSON.stringify(value);
  }
}

/** Plain data as one line of JSON, in pieces, so that a large result is never held as one string. Safe in a terminal. */
export function* jsonChunks(value: unknown): Generator<string> {
  for (const piece of pieces(value)) yield terminalText(piece);
  yield '\n';
}

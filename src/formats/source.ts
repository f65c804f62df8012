/** Bytes that can be read in any order and more than once, so that nobody need hold a whole file. */
export interface ByteSource {
  size: number;
  /** The file's name or path, if it has one. Its extension helps to choose the format. */
  name?: string;
  /** Copies bytes from `position` on into `target`. Returns how many, which is 0 only at the end. */
  read(target: Uint8Array, position: number): number;
}

export function bytesSource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read(target, position) {
      const part = bytes.subarray(position, position + target.length);
      target.set(part);
      return part.length;
    },
  };
}

export function textSource(text: string): ByteSource {
  return bytesSource(new TextEncoder().encode(text));
}

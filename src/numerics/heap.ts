// One WebAssembly memory serves every thread, so that workers read a single copy of the data.
// It is handed out in pages to arenas; an arena frees everything at once, so no caller frees a single array.
import { workerData } from 'node:worker_threads';
import { Refusal } from '../model/refusal';

const PAGE_BYTES = 65_536;
const PAGE_COUNT = 65_536;
/** The kernels' constants come first, then the lock, then one byte per page that says whether it is taken. */
const LOCK_OFFSET = PAGE_BYTES - 4;
const RESERVED_PAGES = 2;
const CHUNK_BYTES = 4 * PAGE_BYTES;
const ALIGNMENT = 64;
const SYSTEM_PAGE_BYTES = 4096;

export const memory: WebAssembly.Memory =
  (workerData as { sharedHeap?: WebAssembly.Memory } | null | undefined)?.sharedHeap ??
  new WebAssembly.Memory({ initial: RESERVED_PAGES, maximum: PAGE_COUNT, shared: true });

const lock = new Int32Array(memory.buffer, LOCK_OFFSET, 1);
const taken = new Uint8Array(memory.buffer, PAGE_BYTES, PAGE_COUNT);

interface Chunk {
  start: number;
  end: number;
}

function locked<T>(action: () => T): T {
  while (Atomics.compareExchange(lock, 0, 0, 1) !== 0) Atomics.wait(lock, 0, 1, 1);
  try {
    return action();
  } finally {
    Atomics.store(lock, 0, 0);
    Atomics.notify(lock, 0, 1);
  }
}

export function outOfMemory(): Refusal {
  return new Refusal('This fit needs more memory than is available. Exclude some columns, or fit fewer rows.');
}

function firstFreeRun(pages: number): number {
  for (let first = taken.indexOf(0, RESERVED_PAGES); first >= 0 && first + pages < PAGE_COUNT;) {
    const obstacle = taken.subarray(first, first + pages).lastIndexOf(1);
    if (obstacle < 0) return first;
    first = taken.indexOf(0, first + obstacle);
  }
  throw outOfMemory();
}

function claim(bytes: number): Chunk {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return locked(() => {
    const first = firstFreeRun(pages);
    const end = (first + pages) * PAGE_BYTES;
    if (end > memory.buffer.byteLength) growTo(first + pages);
    taken.fill(1, first, first + pages);
    return { start: first * PAGE_BYTES, end };
  });
}

/** Grows well ahead of need, because growing is slow and untouched pages cost nothing. */
function growTo(pages: number): void {
  // Growing by nothing brings this thread's view up to date with what other threads added.
  const present = memory.grow(0);
  if (present >= pages) return;
  try {
    memory.grow(Math.min(pages + 1024, PAGE_COUNT - 1) - present);
  } catch {
    throw outOfMemory();
  }
}

function release({ start, end }: Chunk): void {
  locked(() => taken.fill(0, start / PAGE_BYTES, end / PAGE_BYTES));
}

/** Owns the vectors and matrices that are made while it `run`s, until it is disposed of. */
export class Arena {
  private readonly chunks: Chunk[] = [];
  private next = 0;
  private end = 0;

  run<T>(action: () => T): T {
    const outer = current;
    enter(this);
    try {
      return action();
    } finally {
      enter(outer);
    }
  }

  dispose(): void {
    this.chunks.splice(0).forEach(release);
    this.next = this.end = 0;
  }

  /** Runs `action`, then frees what it allocated here. */
  scoped<T>(action: () => T): T {
    if (this.chunks.length === 0) this.allocate(1);
    const { next, end } = this;
    const count = this.chunks.length;
    try {
      return action();
    } finally {
      if (this.chunks.length > count) this.chunks.splice(count).forEach(release);
      this.next = next;
      this.end = end;
    }
  }

  /** The address of `bytes` uninitialised bytes. */
  allocate(bytes: number): number {
    const size = Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    if (this.next + size > this.end) {
      const chunk = claim(Math.max(size, CHUNK_BYTES));
      this.chunks.push(chunk);
      if (size >= CHUNK_BYTES) return chunk.start;
      this.next = chunk.start;
      this.end = chunk.end;
    }
    this.next += size;
    return this.next - size;
  }
}

let current = new Arena();

function enter(arena: Arena): void {
  current = arena;
}

/**
 * Frees every vector and matrix that `action` makes, when it returns.
 * Results must leave as ordinary arrays: `slice()` copies a vector off the heap.
 */
export function scoped<T>(action: () => T): T {
  return current.scoped(action);
}

export function allocate(bytes: number): number {
  return current.allocate(bytes);
}

/**
 * Has the system supply this memory now, without changing it. The first touch of fresh memory can cost more than filling
 * it, and an idle thread can pay that for a busy one. It starts from the end, to stay out of the other's way.
 */
export function touch(bytes: Uint8Array): void {
  for (let i = bytes.length - 1; i >= 0; i -= SYSTEM_PAGE_BYTES) Atomics.or(bytes, i, 0);
}

export function touchHeap(bytes: number): void {
  locked(() => growTo(RESERVED_PAGES + Math.ceil(bytes / PAGE_BYTES)));
  touch(new Uint8Array(memory.buffer, RESERVED_PAGES * PAGE_BYTES, bytes));
}

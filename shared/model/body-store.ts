import { LRUCache } from 'lru-cache';
import type { DeclarationTable } from '../outline/declaration-table.js';
import type { TextBuffer } from '../text/buffer.js';
import type { Snapshot } from '../text/snapshot.js';
import type { Task } from '../time-slices.js';

const DEFAULT_CACHE_BYTES = 32 * 1024 * 1024;
const BYTES_PER_ITEM = 400;

interface Weighable {
  readonly snapshot: Snapshot;
  readonly table: DeclarationTable;
  readonly syntaxProblems: readonly unknown[];
}

/** All state behind one model's handles, by handle key. */
export class BodyStore<ContainerBody, File, FileBody extends Weighable, WorkingCopy extends { discard(): void }> {
  readonly containers = new Map<string, ContainerBody>();
  readonly files: LRUCache<string, FileBody>;
  /** The files that are being parsed. One that is closed meanwhile leaves this map, and its body is not cached. */
  readonly opening = new Map<string, Task<FileBody>>();
  /** These keep their own bodies, beside the cache, which is why none is ever evicted. */
  readonly workingCopies = new Map<string, WorkingCopy>();
  readonly buffers = new Map<string, { file: File; buffer: TextBuffer }>();

  constructor(wantedBytes = DEFAULT_CACHE_BYTES) {
    const cacheBytes = Math.min(Math.max(1, Math.floor(wantedBytes) || 0), Number.MAX_SAFE_INTEGER);
    this.files = new LRUCache({
      maxSize: cacheBytes,
      // A body heavier than the whole cache stays, alone. Refusing it would cost a parse for each look at it.
      sizeCalculation: (body) => Math.min(estimateBytes(body), cacheBytes),
    });
  }

  clear(): void {
    for (const copy of [...this.workingCopies.values()]) copy.discard();
    for (const { buffer } of [...this.buffers.values()]) while (!buffer.isClosed) buffer.release();
    this.containers.clear();
    this.files.clear();
    this.opening.clear();
  }
}

/** As if every declaration had its handle and body, since anybody may ask for them later. */
function estimateBytes({ snapshot, table, syntaxProblems }: Weighable): number {
  return snapshot.text.length + BYTES_PER_ITEM * (1 + table.length + syntaxProblems.length);
}

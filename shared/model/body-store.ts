import { LRUCache } from 'lru-cache';
import type { TextBuffer } from '../text/buffer.js';
import { type Body, descendantBodies, type FileBody } from './body.js';
import type { SourceFile } from './source-file.js';
import type { WorkingCopy } from './working-copy.js';

const DEFAULT_CACHE_BYTES = 32 * 1024 * 1024;
const BYTES_PER_ITEM = 400;

/** All state behind one model's handles, by handle key. */
export class BodyStore {
  readonly containers = new Map<string, Body>();
  readonly files: LRUCache<string, FileBody>;
  /** These keep their own bodies, beside the cache, which is why none is ever evicted. */
  readonly workingCopies = new Map<string, WorkingCopy>();
  readonly buffers = new Map<string, { file: SourceFile; buffer: TextBuffer }>();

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
  }
}

function estimateBytes(body: FileBody): number {
  return body.snapshot.text.length + BYTES_PER_ITEM * (1 + descendantBodies(body).length + body.problems.length);
}

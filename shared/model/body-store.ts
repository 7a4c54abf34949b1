import { LRUCache } from 'lru-cache';
import type { Structure } from '../outline/outline.js';
import type { TextBuffer } from '../text/buffer.js';
import type { Snapshot } from '../text/snapshot.js';
import { Threshold } from '../threshold.js';
import type { Job } from '../time-slices.js';
import type { Body } from './body.js';
import type { FileBody } from './file-body.js';
import type { SourceFile } from './source-file.js';
import type { WorkingCopy } from './working-copy.js';

const DEFAULT_CACHE_BYTES = 32 * 1024 * 1024;
/** The parses that the scan keeps may take this many times as much memory as the cached bodies. */
const SCANNED_FACTOR = new Threshold(2, { low: 0 });
/** Indexing keeps only texts of at least this length. Rereading a shorter file costs little more than a stat. */
const MIN_KEPT_TEXT_LENGTH = new Threshold(256 * 1024, { low: 64 });
/** This counts a handle and a body for each declaration, since anybody may ask for them later. */
const BYTES_PER_BODY = 400;
const BYTES_PER_SCANNED_FILE = 1500;
const BYTES_PER_ROW = 100;

/** The scan keeps this for a file, so that opening the file needs no second parse. */
interface ScannedFile {
  readonly structure: Structure;
  /** References are mostly dropped, because they would take as much memory again and few requests need them. */
  readonly lacksReferenceInfo: boolean;
  readonly snapshot: Snapshot | undefined;
  readonly isUntouched: () => boolean;
}

/** Holds all state behind one model's handles. The maps use the handles' keys. */
export class BodyStore {
  readonly containers = new Map<string, Body>();
  readonly files: LRUCache<string, FileBody>;
  readonly scanned: LRUCache<string, ScannedFile>;
  /** These files are being parsed. One that is closed meanwhile leaves this map, and its body is not cached. */
  readonly opening = new Map<string, Job<FileBody>>();
  /** A working copy keeps its own body outside the cache, so that body is never evicted. */
  readonly workingCopies = new Map<string, WorkingCopy>();
  readonly buffers = new Map<string, { file: SourceFile; buffer: TextBuffer }>();

  constructor(cacheBytes = DEFAULT_CACHE_BYTES) {
    const sizeOf = (factor: number): number =>
      Math.min(Math.max(1, Math.floor(factor * cacheBytes) || 0), Number.MAX_SAFE_INTEGER);
    const maxSize = sizeOf(1);
    // A body that is larger than the whole cache evicts all others. Refusing it would cost a parse at every use.
    this.files = new LRUCache({ maxSize, sizeCalculation: (body) => Math.min(estimateBytes(body), maxSize) });
    this.scanned = new LRUCache({ maxSize: sizeOf(SCANNED_FACTOR.value) });
  }

  /** Caches a parse result if there is room. For a short file, it does so only if the result does not need the text. */
  keepScanned(key: string, snapshot: Snapshot, parsed: Structure): void {
    const { scanned } = this;
    const { $isUntouched: isUntouched, text } = snapshot;
    const keepsText = text.length >= MIN_KEPT_TEXT_LENGTH.value;
    if (!isUntouched || scanned.has(key) || !(keepsText || parsed.withoutText)) return;
    // Any lookup in another file may pass through a file's types, so a large file with types is kept whole.
    const isWhole = keepsText && parsed.readReferenceInfo?.().membersOf !== undefined;
    const rowBytes = (isWhole ? BYTES_PER_BODY : BYTES_PER_ROW) * parsed.table.length;
    const size =
      BYTES_PER_SCANNED_FILE + rowBytes + BYTES_PER_BODY * parsed.problems.length + (keepsText ? text.length : 0);
    if (scanned.calculatedSize + size > scanned.maxSize) return;
    const structure = isWhole ? parsed : (parsed.withoutText?.() ?? parsed);
    const lacksReferenceInfo = !isWhole && parsed.readReferenceInfo !== undefined;
    scanned.set(
      key,
      { structure, lacksReferenceInfo, snapshot: keepsText ? snapshot : undefined, isUntouched },
      { size },
    );
  }

  closeFile(key: string): void {
    for (const cache of [this.files, this.scanned, this.opening]) cache.delete(key);
  }

  clear(): void {
    for (const copy of [...this.workingCopies.values()]) copy.discard();
    for (const { buffer } of [...this.buffers.values()]) while (!buffer.isClosed) buffer.release();
    for (const cache of [this.containers, this.files, this.scanned, this.opening]) cache.clear();
  }
}

function estimateBytes({ snapshot, $declarations, syntaxProblems, $readReferenceInfo }: FileBody): number {
  const bytes = snapshot.text.length + BYTES_PER_BODY * (1 + $declarations.length + syntaxProblems.length);
  // References and their lookup tables take about as much again.
  return $readReferenceInfo ? 2 * bytes : bytes;
}

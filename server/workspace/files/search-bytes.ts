import { constants, openSync, readSync } from 'node:fs';
import { Threshold } from '../../../shared/threshold.js';
import type { Steps } from '../../../shared/time-slices.js';
import { withDescriptor } from './read-file.js';

const CHUNK_BYTES = new Threshold(1 << 20, { low: 16 });
/** Each chunk repeats this much of the one before it, so that no word is cut in both. */
const OVERLAP_BYTES = 4096;

/**
 * Returns the first thing that `find` finds in a file that is too large or too damaged to decode. The encoding is not
 * known, so each piece is tried in all likely ones. It throws if the file cannot be read.
 */
export function* searchBytes<Found>(path: string, find: (text: string) => Found | undefined): Steps<Found | undefined> {
  const buffer = Buffer.alloc(CHUNK_BYTES.value + OVERLAP_BYTES);
  for (let position = 0; ; position += CHUNK_BYTES.value) {
    const bytes = buffer.subarray(0, readAt(path, buffer, position));
    for (const text of decodings(bytes)) {
      const found = find(text);
      if (found !== undefined) return found;
    }
    if (bytes.length < buffer.length) return undefined;
    yield;
  }
}

/** The file is closed after each piece, because a cancelled search is never resumed. */
function readAt(path: string, buffer: Buffer, position: number): number {
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return withDescriptor(descriptor, () => readSync(descriptor, buffer, 0, buffer.length, position));
}

/** Without its NULs, ASCII text in UTF-32 is readable too. */
function decodings(bytes: Buffer): string[] {
  const text = bytes.toString('utf8');
  const pairs = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return [text, text.replaceAll('\0', ''), pairs.toString('utf16le'), pairs.swap16().toString('utf16le')];
}

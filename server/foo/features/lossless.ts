import { applyEdits, type TextEdit } from '../../../shared/text/edit.js';
import type { FooFileBody } from '../../workspace/file.js';
import { exactDuplicates, isInMerge } from '../model/soundness.js';
import { pieceBalance } from '../syntax/pieces.js';

/** What a fix says that it removes. */
export interface Removals {
  /** The text of each piece of punctuation. */
  readonly punctuation: readonly string[];
  readonly duplicates: boolean;
}

const PUNCTUATION = /^[,;(){}]$/;

/**
 * The last check on edits that nobody reviews: they are returned only if the result has every token and comment of the
 * file. Only a fix may add punctuation, and remove what it names. A file in mid-merge gets no such edit.
 */
export function ifLossless(
  fileBody: FooFileBody,
  edits: readonly TextEdit[],
  removals?: Removals,
): readonly TextEdit[] | undefined {
  if (edits.length === 0) return edits;
  if (isInMerge(fileBody)) return undefined;
  const { snapshot } = fileBody;
  const duplicates = removals?.duplicates ? exactDuplicates(fileBody) : [];
  const removed = [
    ...(removals?.punctuation.filter((text) => PUNCTUATION.test(text)) ?? []),
    ...duplicates.map(({ fullRange }) => snapshot.slice(fullRange)),
  ];
  const balance = pieceBalance([snapshot.text], [applyEdits(snapshot.text, edits).text, ...removed]);
  return [...balance].every(([text, gain]) => removals && gain > 0 && PUNCTUATION.test(text)) ? edits : undefined;
}

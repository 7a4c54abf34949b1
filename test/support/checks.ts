import { setTimeout as pause } from 'node:timers/promises';
import { expect } from 'chai';
import { applyEdits } from '../../shared/text/edit.js';

const PATIENCE_MS = 15_000;

/** Tries `check` until it no longer throws. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await pause(10)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** What `action` throws. */
export function failure(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  expect.fail('Expected a failure');
}

export function rejection(promise) {
  return promise.then(
    (result) => expect.fail(`Expected a failure, but got ${JSON.stringify(result)}`),
    (error) => error,
  );
}

export const names = (items) => items.map((item) => (item.element ?? item).name);

/** No edit may begin or end inside a CRLF or a surrogate pair, neither in the old text nor in the new one. */
export function expectWholePairs(before, edits) {
  const { text: after, inverse } = applyEdits(before, edits);
  for (const [text, ranges] of [
    [before, edits],
    [after, inverse],
  ]) {
    for (const offset of ranges.flatMap(({ start, end }) => [start, end]).filter(Boolean))
      expect(text.slice(offset - 1, offset + 1), JSON.stringify([before, edits])).not.to.match(
        /^(\r\n|[^\0-\uffff])$/u,
      );
  }
}

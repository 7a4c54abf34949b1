import { setTimeout as pause } from 'node:timers/promises';
import { expect } from 'chai';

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

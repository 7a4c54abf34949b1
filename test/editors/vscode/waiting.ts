import { setTimeout as pause } from 'node:timers/promises';
import { expect } from 'chai';
import { write } from '../../support/folders.js';

/** Generous, since it only runs out when a test fails. */
export const PATIENCE_MS = 90_000;
/** How long to wait before an action that VS Code may have missed is repeated. */
export const ATTEMPT_MS = 10_000;

/** Tries `attempt` until it no longer throws, seldom enough to leave the browser its time. */
export async function retry(attempt, patience = PATIENCE_MS) {
  for (const deadline = Date.now() + patience; ; await pause(100)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Waits until `read` gives `expected`. */
export const becomes = (read, expected, patience?) =>
  retry(async () => expect(await read()).to.eql(expected), patience);

/** Writes files until `read` gives `expected`: VS Code misses a change that comes before its watcher has started. */
export function writeUntil(root, files, read, expected) {
  return retry(() => {
    write(root, files);
    return becomes(read, expected, ATTEMPT_MS);
  });
}

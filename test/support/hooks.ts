import fc from 'fast-check';

// FOO_SEED and FOO_RUNS let one search further than the quick, repeatable default.
fc.configureGlobal({ seed: Number(process.env.FOO_SEED ?? 20) });

export const runs = (count) => ({ numRuns: count * Number(process.env.FOO_RUNS ?? 1) });

const cleanups = [];

/** Runs `cleanup` after the current test, in reverse order of registration. */
export function afterTest(cleanup) {
  cleanups.push(cleanup);
}

export async function cleanUp() {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}

import { spawnSync } from 'node:child_process';

/** Skips the enclosing suite, and says so, unless `command` runs. CI turns a skipped test into a failure. */
export function needs(command, args, what = command) {
  before(function () {
    if (spawnSync(command, args, { stdio: 'ignore' }).status === 0) return;
    console.warn(`\nSkipping "${this.test.parent.fullTitle()}": ${what} is not installed.`);
    this.skip();
  });
}

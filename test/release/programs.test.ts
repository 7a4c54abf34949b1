// Each `results.json` holds what the release itself gave. `record-programs.js` writes it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { REPOSITORY } from '../support/folders.js';
import { ProgramRunner, PROGRAMS, programsOf, SUPPORT } from './run-programs.js';

const RELEASES = ['80bb0d6', 'b0a6424', '14e3f03'];
/** Where two releases disagree, both have this program, and the later one's result stands. */
const SUPERSEDED = 'superseded.js';

const resultsOf = (release) => JSON.parse(readFileSync(join(PROGRAMS, release, 'results.json'), 'utf8'));

describe('a program written for release', () => {
  let runner;
  before(() => {
    runner = new ProgramRunner(REPOSITORY, RELEASES);
  });
  after(() => runner?.dispose());

  for (const [index, release] of RELEASES.entries()) {
    const results = resultsOf(release);
    const superseding = index + 1 < RELEASES.length ? resultsOf(RELEASES[index + 1])[SUPERSEDED] : undefined;

    for (const name of programsOf(release)) {
      describe(`${release}/${name}`, () => {
        it('compiles', () => {
          const errors = runner.typeErrors(release, name);
          if (errors) expect.fail(errors);
        });
        if (name === SUPPORT) return;

        it('has a recorded result for each case', async () => {
          expect(Object.keys(await runner.cases(release, name))).to.eql(Object.keys(results[name] ?? {}));
        });

        for (const [title, recorded] of Object.entries(results[name] ?? {})) {
          it(title, async () => {
            const cases = await runner.cases(release, name);
            const later = name === SUPERSEDED ? superseding?.[title] : undefined;
            expect(later).not.to.eql(recorded);
            expect(await runner.run(cases[title])).to.eql(later ?? recorded);
          });
        }
      });
    }
  }
});

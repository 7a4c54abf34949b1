// The ways to install that build the package from its sources, which takes too long for `npm test`.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { uriOf } from '../support/client.js';
import { folder, REPOSITORY } from '../support/folders.js';
import { consumerProject, expectToServe, pack, packBuilt, run } from '../support/package.js';

/** A repository of the working tree, so that changes which are not committed yet count too. */
function freshClone() {
  const clone = folder();
  const filter = (path) => !/(^|\/)(\.git|node_modules|dist|coverage)$/.test(path.slice(REPOSITORY.length));
  cpSync(REPOSITORY, clone, { recursive: true, filter });
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '--no-gpg-sign', '-m', 'Snapshot']])
    run(clone, 'git', args);
  return clone;
}

describe('the package, built from a fresh clone', function () {
  this.timeout(600_000);

  it('serves when it is installed globally from the tarball, which has the files that the other tests pack', () => {
    const clone = freshClone();
    run(clone, 'npm', ['ci', '--prefer-offline', '--ignore-scripts']);
    const [tarball, prefix] = [pack(clone), folder()];
    run(prefix, 'npm', ['install', '--global', '--prefix', prefix, tarball]);
    expectToServe(join(prefix, 'bin/foo-language-server'));
    const filesOf = (archive) => run(prefix, 'tar', ['-tzf', archive]).split('\n');
    expect(filesOf(packBuilt())).to.have.members(filesOf(tarball));
  });

  it('serves when it is installed from a Git URL', () => {
    expectToServe(join(consumerProject(`git+${uriOf(freshClone())}`), 'node_modules/.bin/foo-language-server'));
  });
});

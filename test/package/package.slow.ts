import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { codeBlocks } from '../support/docs.js';
import { folder, REPOSITORY, write } from '../support/folders.js';
import { BOOKSHOP, consumerProject, expectToServe, packBuilt, run } from '../support/package.js';

describe('the packed package', function () {
  this.timeout(300_000);

  it('holds only what users need, and depends on nothing', () => {
    const consumer = consumerProject();
    expect(readdirSync(join(consumer, 'node_modules/foo-language-server'))).to.have.members([
      'README.md',
      'dist',
      'docs',
      'editors',
      'package.json',
    ]);
    expect(readdirSync(join(consumer, 'node_modules')).filter((name) => !name.startsWith('.'))).to.eql([
      'foo-language-server',
    ]);
  });

  it('serves when it is installed globally from the tarball', () => {
    const prefix = folder();
    run(prefix, 'npm', ['install', '--global', '--no-audit', '--prefix', prefix, packBuilt()]);
    expectToServe(join(prefix, 'bin/foo-language-server'));
  });

  it('starts nothing on import, and has one copy of each class', () => {
    const consumer = consumerProject();
    const script = `import { FooFile } from 'foo-language-server'; import { SourceFile } from 'foo-language-server/model';
      console.log(FooFile.prototype instanceof SourceFile, process.getActiveResourcesInfo().filter((name) => /Timeout|FSEvent/.test(name)))`;
    expect(run(consumer, process.execPath, ['--input-type=module', '--eval', script])).to.equal('true []\n');
  });

  it('runs the examples of docs/library.md, and they print what it says', () => {
    const consumer = consumerProject();
    const [[script], outputs] = ['js', 'text'].map((language) => codeBlocks('docs/library.md', language));
    const markdown = readFileSync(join(consumer, 'node_modules/foo-language-server/docs/notebook.ts'), 'utf8');
    cpSync(BOOKSHOP, join(consumer, 'bookshop'), { recursive: true });
    write(consumer, { 'script.mts': script, 'markdown.mts': markdown });
    const tsc = join(REPOSITORY, 'node_modules/typescript/bin/tsc');
    run(consumer, process.execPath, [
      tsc,
      '--strict',
      '--skipDefaultLibCheck',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      'script.mts',
      'markdown.mts',
    ]);
    const printed = ['script', 'markdown'].map((name) =>
      run(join(consumer, 'bookshop'), process.execPath, [`../${name}.mjs`]),
    );
    expect(printed).to.eql(outputs);
    expect(readFileSync(join(consumer, 'bookshop/catalog/books.foo'), 'utf8')).to.contain(
      'def findByTitle(title, author) {}',
    );
  });
});

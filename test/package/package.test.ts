import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { frame, unframe, uriOf } from '../support/client.js';
import { codeBlocks } from '../support/docs.js';
import { REPOSITORY, write } from '../support/folders.js';
import { describeApi, ENTRY_POINTS, reportPath } from './api-report.js';

const BOOKSHOP = join(REPOSITORY, 'workspace-fixtures/bookshop');

describe('the package', function () {
  this.timeout(300_000);
  // What `npm test` puts in the environment would make these commands act on the checkout.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/i.test(name)),
  );
  const run = (cwd, command, args, input) =>
    execFileSync(command, args, { cwd, env, input, encoding: 'utf8', stdio: 'pipe', timeout: 280_000 });
  let scratch, source, tarball, consumer;

  function installed(name, what) {
    const project = write(join(scratch, name), { 'package.json': { type: 'module' } });
    run(project, 'npm', ['install', '--prefer-offline', what]);
    return project;
  }

  function expectMainJob(bin) {
    const requests = [
      { id: 1, method: 'initialize', params: { rootUri: uriOf(BOOKSHOP), capabilities: {} } },
      { id: 2, method: 'workspace/symbol', params: { query: 'openShop' } },
      { id: 3, method: 'shutdown' },
    ];
    const { messages } = unframe(Buffer.from(run(scratch, bin, ['--stdio'], requests.map(frame).join(''))));
    expect(messages.find(({ id }) => id === 2).result[0]).to.include({ name: 'openShop', containerName: 'shop.foo' });
  }

  before(() => {
    scratch = mkdtempSync(join(tmpdir(), 'foo-package-'));
    // A repository of the working tree, so that changes which are not committed yet count too.
    source = join(scratch, 'source');
    cpSync(REPOSITORY, source, {
      recursive: true,
      filter: (path) => !/^(\.git|node_modules|dist|coverage)$/.test(path.slice(REPOSITORY.length)),
    });
    for (const args of [
      ['init'],
      ['add', '.'],
      ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '--no-gpg-sign', '-m', 'Snapshot'],
    ])
      run(source, 'git', args);
    run(source, 'npm', ['ci', '--prefer-offline', '--ignore-scripts']);
    run(source, 'npm', ['pack', '--pack-destination', scratch]);
    tarball = join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz')),
    );
    consumer = installed('consumer', tarball);
  });
  after(() => rmSync(scratch, { recursive: true, force: true }));

  it('holds only what users need, and depends on nothing', () => {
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
    run(scratch, 'npm', ['install', '--global', '--prefix', join(scratch, 'global'), tarball]);
    expectMainJob(join(scratch, 'global/bin/foo-language-server'));
  });

  it('serves when it is installed from a Git URL', () => {
    expectMainJob(join(installed('from-git', `git+${uriOf(source)}`), 'node_modules/.bin/foo-language-server'));
  });

  it('starts nothing on import, and has one copy of each class', () => {
    const script = `import { FooFile } from 'foo-language-server'; import { SourceFile } from 'foo-language-server/model';
      console.log(FooFile.prototype instanceof SourceFile, process.getActiveResourcesInfo().filter((name) => /Timeout|FSEvent/.test(name)))`;
    expect(run(consumer, process.execPath, ['--input-type=module', '--eval', script])).to.equal('true []\n');
  });

  it('runs the examples of docs/library.md, and they print what it says', () => {
    const [[script], [markdown], outputs] = ['js', 'ts', 'text'].map((language) =>
      codeBlocks('docs/library.md', language),
    );
    cpSync(BOOKSHOP, join(consumer, 'bookshop'), { recursive: true });
    write(consumer, { 'script.mts': script, 'markdown.mts': markdown });
    const tsc = join(REPOSITORY, 'node_modules/typescript/bin/tsc');
    run(consumer, process.execPath, [
      tsc,
      '--strict',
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

  for (const name of Object.keys(ENTRY_POINTS)) {
    it(`has the surface in ${name}.api.md (after a deliberate change, run "npm run api")`, async () => {
      expect(await describeApi(name)).to.equal(readFileSync(reportPath(name), 'utf8'));
    });
  }
});

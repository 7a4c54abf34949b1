// Every recipe of docs/protobuf-and-graphql.md, run as it stands by a reader who has only the tarball.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { expect } from 'chai';
import { git, GIT_ENV, repository } from '../cli/repositories.js';
import { needsEmacs, startEmacsWith } from '../editors/drivers/emacs.js';
import { needsNeovim, recipeLua, startNeovim } from '../editors/drivers/neovim.js';
import { eventually } from '../support/checks.js';
import { codeBlocks } from '../support/docs.js';
import { folder, REPOSITORY, write } from '../support/folders.js';
import { packBuilt, run } from '../support/package.js';
import { needs } from '../support/programs.js';
import { expectSession, QUICK_START } from './examples.js';

const recipe = (language, words = '') => codeBlocks(QUICK_START, language).find((block) => block.includes(words));

/** In each language, a file that declares `Book`, one that uses it, the text at that use, and a line with an unknown name. */
const PROJECTS = {
  proto: {
    book: 'message Book {}\n',
    order: 'import "shop/book.proto";\nmessage Order { optional Book book = 1; }\n',
    use: 'Book book',
    wrong: 'message Wrong { optional Bok book = 1; }',
  },
  graphql: {
    book: 'type Book { id: ID }\n',
    order: 'type Order { book: Book }\n',
    use: 'Book }',
    wrong: 'type Wrong { book: Bok }',
  },
};

function repositoryOf(language) {
  const [book, order] = [`shop/book.${language}`, `orders/order.${language}`];
  return { root: repository({ [book]: PROJECTS[language].book, [order]: PROJECTS[language].order }), book, order };
}

function command(cwd, program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

describe('the page on Protobuf and GraphQL', function () {
  this.timeout(300_000);
  needs('git', ['--version']);
  const { PATH } = process.env;
  let prefix;

  before(() => {
    prefix = realpathSync(mkdtempSync(join(tmpdir(), 'foo-test-')));
    const { name, version } = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));
    const downloads = folder();
    cpSync(packBuilt(), join(downloads, `${name}-${version}.tgz`));
    const settings = [`npm_config_prefix=${prefix}`, 'npm_config_prefer_offline=true', 'npm_config_audit=false'];
    run(downloads, 'env', [...settings, 'sh', '-ec', recipe('sh', 'npm install')]);
    // Node's own folder must not come first, because it may hold older editors than those on the PATH.
    symlinkSync(process.execPath, join(prefix, 'bin/node'));
    process.env.PATH = join(prefix, 'bin') + delimiter + PATH;
  });

  after(() => {
    process.env.PATH = PATH;
    if (prefix) rmSync(prefix, { recursive: true });
  });

  it('shows what the commands print', () => {
    expectSession(recipe('shell-session'), folder({ 'shop.proto': recipe('proto') }));
  });

  describe("has the proto.json for protoc's flags", () => {
    needs('protoc', ['--version']);

    it('with which imports find the files that protoc takes, and a library is not searched', () => {
      const root = folder({
        'api/order.proto': `syntax = "proto3"; import "id.proto"; import "money.proto"; import "date.proto";
          import "google/protobuf/empty.proto";
          message Order { Id id = 1; Money price = 2; Date date = 3; google.protobuf.Empty rest = 4; }`,
        'api/id.proto': 'syntax = "proto3"; message Id {}',
        'common/id.proto': 'syntax = "proto3"; message OldId {}',
        'common/money.proto': 'syntax = "proto3"; message Money {}',
        'third_party/date.proto': 'syntax = "proto3"; message Date {}',
        'attic/money.proto': 'syntax = "proto3"; message OldMoney {}',
      });
      const flags = readFileSync(join(REPOSITORY, QUICK_START), 'utf8').match(/`protoc (-I .*?)`/)[1];
      run(root, 'protoc', [...flags.split(' '), '-o', 'order.bin', 'api/order.proto']);
      const check = () => command(root, 'proto-language-server', 'check', '--max-warnings', '0');
      expect(check().status).to.equal(1);

      write(root, { 'proto.json': recipe('json', 'sourceRoots') });
      expect(check()).to.eql({ status: 0, output: '' });
      const { output } = command(root, 'proto-language-server', 'symbols', '--kind', 'message');
      expect(output.match(/\w+$/gm)).to.eql(['Id', 'Order', 'OldId', 'Money']);
    });

    it('and needs none for roots that overlap', () => {
      const root = folder({
        'api/order.proto': `syntax = "proto3"; import "api/id.proto"; import "money.proto";
          message Order { Id id = 1; Money price = 2; }`,
        'api/id.proto': 'syntax = "proto3"; message Id {}',
        'common/money.proto': 'syntax = "proto3"; message Money {}',
      });
      run(root, 'protoc', ['-I', '.', '-I', 'common', '-o', 'order.bin', 'api/order.proto']);
      expect(command(root, 'proto-language-server', 'check', '--max-warnings', '0').status).to.equal(0);
    });
  });

  const twoSchemas = () =>
    repository({
      'shop/graphql.json': {},
      'shop/schema.graphql': 'type Query { title: String }\n',
      'admin/graphql.json': {},
      'admin/schema.graphql': 'type Query { title: String, users: Int }\n',
      'app/graphql.json': recipe('json', 'requires'),
      'app/query.graphql': '{ title users }\n',
    });

  it('has the graphql.json that gives operations one of two schemas', () => {
    const { output } = command(twoSchemas(), 'graphql-language-server', 'check');
    expect(output.match(/^\S+: (error|warning): .*/gm)).to.eql(["app/query.graphql:1:9: error: Unknown name 'users'"]);
  });

  const EDITORS = {
    Neovim: {
      needsEditor: needsNeovim,
      start: (root, language) => startNeovim(root, recipeLua(language)),
      saveAll: (editor) => editor.command('wall'),
    },
    Eglot: {
      needsEditor: () => needsEmacs('eglot'),
      start(root, language) {
        // Eglot asks before it edits a file that is not open, and batch mode has nobody to answer.
        const answer = `(advice-add 'y-or-n-p :override #'always)`;
        return startEmacsWith('eglot', root, recipe('elisp').replaceAll('proto', language) + answer);
      },
      saveAll: (editor) => editor.evaluate('(ignore (save-some-buffers t))'),
    },
  };

  for (const [name, { needsEditor, start, saveAll }] of Object.entries(EDITORS)) {
    describe(`has a recipe for ${name}`, () => {
      needsEditor();

      for (const language of Object.keys(PROJECTS)) {
        it(`that renames across folders and shows an unknown name, for ${language}`, async () => {
          const { root, book, order } = repositoryOf(language);
          const editor = start(root, language);
          await editor.open(order);
          await editor.rename(PROJECTS[language].use, 'Volume');
          await saveAll(editor);
          expect(readFileSync(join(root, book), 'utf8')).to.equal(PROJECTS[language].book.replace('Book', 'Volume'));

          await editor.open(order);
          await editor.insertLine(2, PROJECTS[language].wrong);
          await eventually(async () => expect((await editor.diagnostics()).join()).to.contain("Unknown name 'Bok'"));
        });
      }

      it("that renames a schema's field in the project that requires it, and not in the other schema", async () => {
        const root = twoSchemas();
        const editor = start(root, 'graphql');
        await editor.open('shop/schema.graphql');
        await editor.rename('title', 'heading');
        await saveAll(editor);
        expect(git(root, 'diff', '--name-only').split('\n')).to.eql(['app/query.graphql', 'shop/schema.graphql']);
      });
    });
  }

  describe('has a recipe for Neovim', () => {
    needsNeovim();

    it('that takes the working folder if there is no repository', async () => {
      const { book, order, use } = PROJECTS.proto;
      const root = folder({ 'shop/book.proto': book, 'orders/order.proto': order });
      const editor = startNeovim(root, recipeLua('proto'));
      await editor.open('orders/order.proto');
      await editor.rename(use, 'Volume');
      await editor.command('wall');
      expect(readFileSync(join(root, 'shop/book.proto'), 'utf8')).to.equal(book.replace('Book', 'Volume'));
    });
  });

  for (const language of Object.keys(PROJECTS)) {
    it(`has a hook that stops a commit which breaks another file, for ${language}`, () => {
      const { root, book, order } = repositoryOf(language);
      write(root, { '.git/hooks/pre-commit': recipe('sh', '#!').replaceAll('proto', language) });
      chmodSync(join(root, '.git/hooks/pre-commit'), 0o755);
      const options = { cwd: root, env: { ...GIT_ENV, PATH: process.env.PATH }, encoding: 'utf8' } as const;
      const commit = () => spawnSync('git', ['commit', '--allow-empty', '-am', 'A change'], options);
      expect(commit()).to.include({ status: 0, stderr: '' });
      rmSync(join(root, book));
      expect(commit()).to.include({ status: 1 }).and.to.have.property('stderr').that.contains(order);
      rmSync(join(root, order));
      expect(commit()).to.include({ status: 0 });
    });
  }
});

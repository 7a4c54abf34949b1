// The programs that docs/languages.md and docs/references.md show in full, run with the packed package installed.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import ts from 'typescript';
import { names } from '../support/checks.js';
import { uriOf } from '../support/client.js';
import { codeBlocks } from '../support/docs.js';
import { folder, REPOSITORY, write } from '../support/folders.js';
import { packBuilt, run } from '../support/package.js';
import { at, range } from '../support/server.js';
import { exampleProject, expectSession, GUIDE, inGuide, serve } from './examples.js';

describe('the guide to other languages', function () {
  this.timeout(300_000);
  const manifest = JSON.parse(inGuide('json', '"contributes"'));
  const client = `vscode-languageclient@${manifest.dependencies['vscode-languageclient']}`;
  const project = exampleProject([client, '@types/vscode@1.106.0']);

  /** Saves the block whose first line names the file, and returns the file's path. */
  const save = (name) => join(write(project.path, { [name]: inGuide('js', `// ${name}\n`) }), name);

  it('mentions every export, and every key of the types that an author writes or is given', () => {
    const entry = join(project.path, 'node_modules/foo-language-server/dist/types/server/language.d.ts');
    const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, types: [] });
    const checker = program.getTypeChecker();
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
    const keys = exported
      .filter(({ name }) => /^Parse|(Definition|Options|Context)$|^(Reference|Import|SearchEngine)/.test(name))
      .flatMap((symbol) => checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(symbol)).getProperties());
    const all = names([...exported, ...keys]).filter((name) => name !== '#private');
    expect(all).to.include.members(['run', 'TextRange', 'wordPattern', 'documentation', 'cacheBytes']);
    const [references, library] = ['references', 'library'].map((page) =>
      readFileSync(join(REPOSITORY, `docs/${page}.md`), 'utf8'),
    );
    const manual = GUIDE + references + library.match(/^## References[^]*?^## /m)[0];
    expect(all.filter((name) => !new RegExp(`\`(\\w+\\.)?${name}[\`(]`).test(manual))).to.eql([]);
  });

  it('starts with a server that prints what the guide shows', () => {
    expect(inGuide('js')).to.contain('// notes-server.mjs');
    save('notes-server.mjs');
    expectSession(inGuide('shell-session', 'notes-server'), project.path);
  });

  it('makes that server a command, with the lines that it gives', () => {
    const root = folder({ 'notes-server.mjs': inGuide('js', '// notes-server.mjs\n'), 'a.notes': '# Books' });
    const prefix = folder();
    run(root, 'npm', ['install', '--offline', '--no-audit', '--no-fund', packBuilt()]);
    run(root, 'env', [`npm_config_prefix=${prefix}`, 'npm_config_audit=false', 'sh', '-ec', inGuide('sh', 'npm link')]);
    const command = join(prefix, 'bin/notes-language-server');
    expect(run(root, 'sh', ['-c', '"$0" symbols', command])).to.equal('a.notes:1:3: heading Books\n');
  });

  describe('has a server for Make', () => {
    const MAKEFILE = 'all: build-docs  \nbuild:\nbuild-docs:\n';

    it('that prints what the guide shows', () => {
      save('make-server.mjs');
      expectSession(inGuide('shell-session', 'make-server'), project.path);
    });

    it('that finds a name with a hyphen, formats, and answers its own requests', async () => {
      const root = folder({ Makefile: MAKEFILE });
      const uri = uriOf(join(root, 'Makefile'));
      const initializationOptions = { make: { program: 'gmake' } };
      const client = await serve(save('make-server.mjs'), root, { initializationOptions });
      client.open(uri, MAKEFILE);
      expect(client.capabilities).to.deep.include({ completionProvider: {}, documentFormattingProvider: true });
      const [link] = await client.ask('definition', uri, { position: at(0, 6) });
      expect(link.targetSelectionRange).to.eql(range(2, 0, 2, 10));
      const edits = await client.ask('formatting', uri, { options: { tabSize: 8, insertSpaces: false } });
      expect(edits).to.eql([{ range: range(0, 15, 0, 17), newText: '' }]);
      const items = await client.ask('completion', uri, { position: at(0, 5) });
      expect(items).to.eql([{ label: 'all' }, { label: 'build' }, { label: 'build-docs' }]);
      expect(await client.request('make/commands', { query: 'docs' })).to.eql(['gmake build-docs']);
    });
  });

  it('has a server with references that prints what the pages on references and the library show', () => {
    const [server] = codeBlocks('docs/references.md', 'js');
    const script = codeBlocks('docs/library.md', 'js').find((block) => block.includes('searchEngine'));
    const definition = server.replace('{ run }', '{ openWorkspace }').replace('\nrun(', '\nconst definition = (');
    const root = write(join(project.path, 'classes'), {
      'classes-server.mjs': server,
      'find.mjs': definition + script,
    });
    expectSession(codeBlocks('docs/references.md', 'shell-session')[0], root);
    expect(run(root, process.execPath, ['find.mjs'])).to.equal(script.match(/(?<=; \/\/ ).*\n/g).join(''));
  });

  describe('has an extension for VS Code', () => {
    it("that fits the client library's types", () => {
      const flags = ['--checkJs', '--noEmit', '--skipLibCheck', '--noImplicitAny', 'false', '--module', 'nodenext'];
      const tsc = [join(REPOSITORY, 'node_modules/typescript/bin/tsc'), ...flags, save(manifest.main)];
      const { status, stdout } = spawnSync(process.execPath, tsc, { cwd: project.path, encoding: 'utf8' });
      expect(status, stdout).to.equal(0);
      const library = JSON.parse(readFileSync(join(project.path, 'node_modules/vscode-languageclient/package.json')));
      expect(manifest.engines.vscode.localeCompare(library.engines.vscode, 'en', { numeric: true })).to.be.at.least(0);
    });

    it('that names a working server and the language that it contributes', async () => {
      // The real client library loads only inside VS Code.
      let started;
      class LanguageClient {
        constructor(_id, _name, server, options) {
          this.start = async () => (started = { server, options });
        }
      }
      const exports = {};
      runInNewContext(inGuide('js', `// ${manifest.main}\n`), {
        exports,
        require: () => ({ LanguageClient, TransportKind: {} }),
      });
      await exports.activate({ asAbsolutePath: (path) => join(project.path, path) });
      expect(started.options.documentSelector[0].language).to.equal(manifest.contributes.languages[0].id);
      const client = await serve(started.server.module, folder({ 'a.proto': 'message Book {}' }));
      expect(names(await client.search('Book'))).to.eql(['Book']);
    });
  });
});

import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { repository } from '../cli/repositories.js';
import { eventually, names } from '../support/checks.js';
import { folder, write } from '../support/folders.js';
import { at, range } from '../support/server.js';
import { PROGRAM } from './nest.js';
import { command, serve } from './run-variant.js';

const MAKEFILE = '# Compiles.\nbuild:\n# Writes the manual.\nbuild-docs:\nall: build-docs build\n';

describe('a definition with fileNames, configFile and wordPattern', () => {
  it('finds and follows its files', async () => {
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    const files = {
      Makefile: 'top:',
      'sub/Makefile': 'sub:',
      NoMakefile: 'no:',
      'Makefile.in': 'no:',
      'a.nest': 'no:',
    };
    const { root, client } = await serve('make', { ...files, 'nest.json': { exclude: ['sub'] } }, { capabilities });
    const finds = (...expected) => eventually(async () => expect(names(await client.search(''))).to.eql(expected));
    await finds('sub', 'top');
    await eventually(() => {
      const [{ registerOptions }] = client.all('client/registerCapability')[0].registrations;
      const patterns = registerOptions.watchers.map(({ globPattern }) => globPattern);
      expect(patterns).to.have.members(['**/Makefile', '**/make-ls.json', '**/.gitignore']);
    });
    write(root, { 'new/Makefile': 'new:', 'make-ls.json': { exclude: ['sub'] } });
    await finds('new', 'top');
    rmSync(join(root, 'Makefile'));
    await finds('new');
  });

  it('takes them on the command line', () => {
    const root = repository({ Makefile: 'a:', 'gen/Makefile': 'b:', other: '', 'make-ls.json': { exclude: ['gen'] } });
    const listed = `Makefile:1:1: item a: ${join(root, 'Makefile')}\n`;
    for (const args of ['symbols', 'symbols Makefile', 'symbols --ignore-unknown ./Makefile other'])
      expect(command('make', root, args).stdout.replace('./', '')).to.equal(listed);
    expect(command('make', root, 'symbols other').stderr).to.contain('its name is not Makefile');
    write(root, { Makefile: 'z:', 'gen/Makefile': 'c:' });
    const changes = JSON.parse(command('make', root, 'diff --base HEAD --format json').stdout);
    expect(changes.map(({ change, name }) => `${change} ${name}`)).to.have.members(['removed a', 'added z']);
    write(root, { 'make-ls.json': { exclude: 3 } });
    expect(command('make', root, 'check make-ls.json').stdout).to.match(/^make-ls\.json:1:\d+: error/);
  });

  it('takes a name with a hyphen for one word', async () => {
    const { client, uri } = await serve('make', { Makefile: MAKEFILE });
    const ask = (feature, character) => client.ask(feature, uri('Makefile'), { position: at(4, character) });
    for (const character of [5, 10, 12, 15]) {
      expect((await ask('definition', character))[0].range).to.eql(range(3, 0, 3, 10));
      expect((await ask('hover', character)).contents.value).to.contain('Writes the manual.');
    }
    expect((await ask('definition', 17))[0].range).to.eql(range(1, 0, 1, 5));
    const [selection] = await client.ask('selectionRange', uri('Makefile'), { positions: [at(4, 6)] });
    expect(selection.range).to.eql(range(4, 5, 4, 15));
  });
});

describe('the path that parse gets', () => {
  it("is the file's own, and undefined for a text without a file", async () => {
    const { root, client, uri } = await serve('make', { Makefile: 'a:' });
    const path = async (document) => (await client.ask('documentSymbol', document))[0].detail;
    expect(await path(uri('Makefile'))).to.equal(join(root, 'Makefile'));
    for (const name of ['Makefile', 'unsaved/Makefile', '../Makefile']) {
      client.open(uri(name), 'b:');
      expect(await path(uri(name))).to.equal(join(root, name));
    }
    for (const document of ['untitled:1', 'untitled:/a/Makefile', 'git:/a/Makefile?HEAD']) {
      client.open(document, 'b:');
      expect(await path(document)).to.equal('no path');
    }
    expect(command('make', root, 'symbols -', 'a:').stdout).to.equal('-:1:1: item a: no path\n');
  });

  it("is the file's own for an old revision too", () => {
    const root = repository({ Makefile: 'a:' });
    write(root, { Makefile: 'a:\n' });
    expect(command('make', root, 'diff --base HEAD')).to.eql({ status: 0, stdout: '', stderr: '' });
  });
});

describe('a definition', () => {
  it('names the language, the kinds in tags and the codes of warnings', () => {
    const root = folder({ 'a.nest': 'box a { item b; ? }', 'empty/': '' });
    expect(command('named', root, '--help').stdout).to.contain('A language server for Nested Boxes.');
    expect(command('named', root, 'symbols empty').stderr).to.contain('There are no Nested Boxes files');
    const tags = command('named', root, 'symbols --format ctags').stdout;
    expect(tags)
      .to.match(/^a\t.*;"\t(kind:)?b\b/m)
      .and.to.match(/^b\t.*;"\t(kind:)?item\b/m);
    write(root, { 'nest.json': { options: { ignoredWarnings: ['doubt'] } } });
    expect(command('named', root, 'check')).to.eql({ status: 0, stdout: '', stderr: '' });
    write(root, { 'nest.json': { options: { ignoredWarnings: ['dout'] } } });
    expect(command('named', root, 'check').stdout).to.contain('warning codes (doubt)');
  });

  it('gets a warning for an unknown key', () => {
    const env = { ...process.env, NEST_OVERRIDES: '{"filenames":["a"],"createModel":1}' };
    const options = { env, cwd: folder({ 'a.nest': 'item a;' }), encoding: 'utf8' };
    const { status, stdout, stderr } = spawnSync(process.execPath, [PROGRAM, 'symbols'], options);
    expect([status, stdout]).to.eql([0, 'a.nest:1:6: item a\n']);
    expect(stderr).to.match(/^language\.filenames is not a key.* fileNames.*\nlanguage\.createModel is not a key/);
  });
});

describe('a later key whose value has another shape', () => {
  it('is ignored in a definition, with one warning', () => {
    const own = {
      fileNames: 'a',
      wordPattern: 'a',
      format: true,
      requests: { count: 1 },
      capabilities: [],
      keywords: [1],
    };
    const options = {
      env: { ...process.env, NEST_OVERRIDES: JSON.stringify(own) },
      cwd: folder({ 'a.nest': 'item a;' }),
      encoding: 'utf8',
    };
    const { status, stdout, stderr } = spawnSync(process.execPath, [PROGRAM, 'symbols'], options);
    expect([status, stdout]).to.eql([0, 'a.nest:1:6: item a\n']);
    expect(stderr.match(/(?<=^language\.)\w+(?= must be .*, and is ignored$)/gm)).to.have.members(Object.keys(own));
  });

  const place = { start: 0, end: 1 };
  const item = { kind: 'item', name: 'a', fullRange: place, identifyingRange: place };
  const RESULTS = {
    references: { declarations: [item], references: [{ name: 'a', range: [0, 1] }] },
    imports: { declarations: [item], imports: ['b.nest'] },
    namespace: { declarations: [item], namespace: 'a.b' },
    documentation: { declarations: [{ ...item, documentation: {} }] },
    visibleIn: { declarations: [{ ...item, visibleIn: 'public' }] },
  };
  for (const [key, result] of Object.entries(RESULTS)) {
    it(`is ignored as ${key} with one warning for all files, unless the definition has exactKinds`, () => {
      const root = folder({ 'a.nest': result, 'b.nest': result });
      const { status, stdout, stderr } = command('literal', root, 'check');
      expect([status, stdout]).to.eql([0, '']);
      expect(stderr).to.match(new RegExp(`^'${key}' in the parser's result must be .*, and is ignored\n$`));
      expect(command('literalExact', root, 'check').stdout).to.contain("The parser's outline is wrong");
    });
  }

  it('is a mistake if one of its entries has our shape', () => {
    const root = folder({ 'a.nest': { declarations: [], references: [{ name: 'a', range: place }, 'b'] } });
    expect(command('literal', root, 'check').stdout).to.contain('references must be a list of objects');
  });
});

describe('hover', () => {
  it('says where a declaration is from and how many there are, and nothing in a comment', async () => {
    const others = Object.fromEntries(
      Array.from({ length: 197 }, (_, index) => [`lib/${100 + index}.nest`, '\nitem id;']),
    );
    const { client, uri } = await serve('plain', { ...others, 'a.nest': 'uses id "id"\n# id\n/* id */' });
    const hover = async (...place) =>
      (await client.ask('hover', uri('a.nest'), { position: at(...place) }))?.contents.value;
    const expected = 'item id\n\nFrom lib/100.nest:2, one of 197 declarations with this name';
    expect([await hover(0, 6), await hover(0, 10)]).to.eql([expected, expected]);
    expect([await hover(1, 3), await hover(1, 4), await hover(2, 4)]).to.eql([undefined, undefined, undefined]);
  });

  it('leaves out an indented comment that ends the block above', async () => {
    const text = 'item a;\n    # Ends a.\nitem b;\n\t# Ends b.\n# About c.\nitem c;';
    const { client, uri } = await serve('plain', { 'a.nest': text });
    const hover = async (line) => (await client.ask('hover', uri('a.nest'), { position: at(line, 5) })).contents.value;
    expect([await hover(2), await hover(5)]).to.eql(['item b', 'item c\n\nAbout c.']);
  });
});

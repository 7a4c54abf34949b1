import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { openWorkspace } from '../../../server/language.js';
import { eventually, names } from '../../support/checks.js';
import { uriOf } from '../../support/client.js';
import { folder, linkTo, write } from '../../support/folders.js';
import { afterTest } from '../../support/hooks.js';
import { at, cli } from '../../support/server.js';
import { LINK } from './link.js';
import { command, serve as serveAlone, sharedServers, start, stop } from './run-link.js';

const missing = (path) => `unknown-import: Cannot find the file '${path}'`;
const NO_ROOT = { rootUri: null, workspaceFolders: null };
const LOW = { FOO_LANGUAGE_SERVER_LOW_THRESHOLDS: '1' };
const many = (count, name, text = '') =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [name(index), text]));

/** Definition at `|` leads to each `^`. */
const CASES = {
  'the file beside, before a source root': {
    'd/a.link': 'import "|b.link" beside',
    'd/b.link': '^',
    'b.link': '',
  },
  'a source root if nothing is beside': { 'd/a.link': 'import "|b.link" beside', 'b.link': '^' },
  'the one file whose path ends so': {
    'app/a.link': 'import "|net/b.link"',
    'lib/net/b.link': '^',
    'lib/subnet/b.link': '',
  },
  'nothing if two paths end so': { 'app/a.link': 'import "|b.link"', 'one/b.link': '', 'two/b.link': '' },
  'a folder above before an inferred root': { 'app/d/a.link': 'import "|b.link"', 'app/b.link': '^', 'lib/b.link': '' },
  'no inferred root if the project sets its roots': {
    'link.json': { sourceRoots: ['.'] },
    'app/a.link': 'import "|b.link"',
    'lib/b.link': '',
  },
  'an inferred root if the project sets something else': {
    'link.json': { exclude: ['gen'] },
    'app/a.link': 'import "|b.link"',
    'lib/b.link': '^',
    'gen/b.link': '',
  },
  'an inferred root in another project': {
    'app/link.json': {},
    'app/a.link': 'import "|b.link"',
    'lib/link.json': {},
    'lib/b.link': '^',
  },
  'no inferred root for a relative path': { 'app/a.link': 'import "./|b.link"', 'lib/b.link': '' },
  'a file through a link to a folder': {
    'app/a.link': 'import "|vendor/b.link"',
    'app/vendor': linkTo('../lib'),
    'lib/b.link': '^',
  },
  'a file through a link to it': {
    'a.link': 'import "|other.link"',
    'other.link': linkTo('lib/b.link'),
    'lib/b.link': '^',
  },
  'a name in a library': {
    'link.json': { libraries: ['../include'] },
    'a.link': 'import "std/b.link" |T',
    '../include/std/b.link': 'type ^T',
  },
  'the first library': {
    'link.json': { libraries: ['../two', '../one'] },
    'a.link': 'import "|b.link"',
    '../one/b.link': '',
    '../two/b.link': '^',
  },
  'an inferred root before a library': {
    'link.json': { libraries: ['../include'] },
    'a.link': 'import "|b.link"',
    'lib/b.link': '^',
    '../include/b.link': '',
  },
  'a library if two paths end so': {
    'link.json': { libraries: ['../include'] },
    'a.link': 'import "|b.link"',
    'one/b.link': '',
    'two/b.link': '',
    '../include/b.link': '^',
  },
  'what a library reexports from the libraries, and not from the project': {
    'link.json': { libraries: ['third', '../include'] },
    'a.link': 'import "b.link" |T',
    'c.link': 'type T',
    'third/b.link': 'import "c.link" reexport',
    '../include/c.link': 'import "./d.link" reexport',
    '../include/d.link': 'type ^T',
  },
  'a library that is ignored': {
    'link.json': { libraries: ['node_modules'] },
    'a.link': 'import "pkg/b.link" |T',
    'node_modules/pkg/b.link': 'type ^T',
  },
};

describe('an import', () => {
  const serve = sharedServers();

  for (const [title, files] of Object.entries(CASES)) {
    it(`finds ${title}`, async () => {
      const { definition, expected } = await serve('imports', files);
      expect(await definition()).to.eql(expected);
    });
  }

  it('that two files fit gets a warning that names both', async () => {
    const { root, pulled } = await serve('imports', CASES['nothing if two paths end so']);
    expect(await pulled('app/a.link')).to.eql([
      `unknown-import: The import 'b.link' fits ${root}/one/b.link and ${root}/two/b.link. To decide, list all of the project's import roots in order, under "sourceRoots" in its link.json. Other projects go under "requires". Or list a file or link that you do not use under "exclude"`,
    ]);
  });

  it('finds a new document that is not saved yet, which is no rival to a listed file', async () => {
    const { client, root, uri, definition } = await serveAlone('imports', { 'app/a.link': 'import "|b.link"' });
    client.open(uri('new/b.link'), '');
    expect(await definition()).to.eql(['new/b.link:1:1']);
    write(root, { 'lib/b.link': '' });
    await eventually(async () => expect(await definition()).to.eql(['lib/b.link:1:1']));
  });

  it('is diagnosed again when a file, a rival or a link comes or goes', async () => {
    const { client, root, uri, pushed } = await serveAlone('imports', {
      'app/': '',
      'one/n/': '',
      'two/n/': '',
      'x/c.link': '',
    });
    const shows = (count) => eventually(() => expect(pushed('app/a.link')).to.have.length(count));
    client.open(uri('app/a.link'), 'import "n/b.link" import "via/c.link"');
    await shows(2);
    write(root, { 'one/n/b.link': '' });
    await shows(1);
    write(root, { 'two/n/b.link': '' });
    await shows(2);
    rmSync(join(root, 'one/n/b.link'));
    await shows(1);
    write(root, { 'app/via': linkTo('../x') });
    await shows(0);
  });

  it('is diagnosed again when the source roots are put in another order', async () => {
    const files = { 'link.json': { sourceRoots: ['one', 'two'] }, 'one/b.link': 'type T', 'two/b.link': '' };
    const { client, root, uri, pushed } = await serveAlone('imports', files);
    client.open(uri('one/a.link'), 'import "b.link" T');
    await client.search();
    await eventually(() => expect(pushed('one/a.link')).to.eql([]));
    write(root, { 'link.json': { sourceRoots: ['two', 'one'] } });
    await eventually(() => expect(pushed('one/a.link')).to.eql(["unknown-name: Unknown name 'T'"]));
  });

  for (const [title, files] of Object.entries({
    'an ignored source root that is a project': {
      'link.json': { sourceRoots: ['z', 'd'] },
      '.gitignore': 'd',
      'd/link.json': {},
      'd/b.link': 'type T',
    },
    'a project that a nested one requires': {
      'z/link.json': { sourceRoots: ['.'], requires: ['../y'] },
      'y/link.json': {},
      'y/b.link': 'type T',
    },
    'an inferred root': { 'y/b.link': 'type T' },
  })) {
    it(`from ${title} gets no false warning before the scan has reached that`, async () => {
      const root = folder({ ...files, ...many(50, (index) => `f${index}/`), 'z/a.link': '' });
      const client = start('imports', LOW);
      afterTest(() => stop(client));
      const uri = uriOf(join(root, 'z/a.link'));
      await client.request('initialize', { processId: null, rootUri: uriOf(root), capabilities: {} });
      client.atOnce(() => [client.notify('initialized', {}), client.open(uri, 'import "b.link" T U')]);
      await client.search();
      const pushes = () => client.all('textDocument/publishDiagnostics').filter((each) => each.uri === uri);
      await eventually(() => expect(pushes()).not.to.eql([]));
      for (const { diagnostics } of pushes())
        expect(diagnostics.map(({ message }) => message)).to.eql(["Unknown name 'U'"]);
    });
  }

  it('is followed into what a nested project requires, before the scan has reached either', async () => {
    const files = {
      'a.link': 'import "z/n/all.link" |T',
      'z/n/link.json': { sourceRoots: ['.'], requires: ['../../../other'] },
      'z/n/all.link': 'import "b.link" reexport',
      '../other/b.link': 'type ^T',
      ...many(500, (index) => `f/${index}/`),
    };
    const { definition, expected } = await serveAlone('imports', files, {}, LOW);
    expect(await definition()).to.eql(expected);
  });

  for (const [title, path, folders] of [
    ['the index', 'lib/b.link', 0],
    ['the listing, if it is found without that', 'app/b.link', 2000],
  ]) {
    it(`does not make a definition wait for ${title}`, async () => {
      const others = {
        ...many(2000 - folders, (index) => `x/${index}.link`),
        ...many(folders, (index) => `x/${index}/`),
      };
      // The listing reports this mistake when it reaches the last folder.
      const last = { 'z/z/link.json': { requires: ['none'] } };
      const root = folder({ 'app/a.link': 'import "b.link"\nT', [path]: 'type T', ...others, ...last });
      const client = start('imports', LOW);
      afterTest(() => stop(client));
      await client.request('initialize', { processId: null, rootUri: uriOf(root), capabilities: {} });
      const textDocument = { uri: uriOf(join(root, 'app/a.link')) };
      client.atOnce(() => {
        client.notify('initialized', {});
        client.send({ id: 'early', method: 'textDocument/definition', params: { textDocument, position: at(1, 0) } });
      });
      const indexOf = (text) => client.received.findIndex((message) => JSON.stringify(message).includes(text));
      const milestone = folders > 0 ? 'which is not a folder' : 'The workspace is indexed';
      await eventually(() => expect(Math.min(indexOf(milestone), indexOf('"early"'))).not.to.equal(-1));
      expect(client.received[indexOf('"early"')].result[0].uri).to.equal(uriOf(join(root, path)));
      expect(indexOf('"early"')).to.be.below(indexOf(milestone));
    });
  }
});

describe('an inferred root', () => {
  const FILES = {
    'app/a.link': 'import "net/b.link" import "net/c.link" import "d.link" import "near.link" T',
    'app/near.link': 'import "net/b.link" T',
    'lib/net/b.link': 'type T',
    'lib/net/c.link': '',
    'other/d.link': '',
  };
  const notes = (root) =>
    ['lib', 'other'].map(
      (name) =>
        `Inferred the import root ${join(root, name)}. To make imports strict, list all roots under "sourceRoots" in link.json`,
    );

  it('is named once in the log', async () => {
    const { client, root, pulled } = await serveAlone('imports', FILES);
    for (const name of ['app/a.link', 'app/near.link', 'app/a.link']) expect(await pulled(name)).to.eql([]);
    const logged = client.all('window/logMessage').map(({ message }) => message);
    expect(logged.filter((message) => message.includes('root '))).to.eql(notes(root));
  });

  it('is named once by check, also for one file', () => {
    const root = folder(FILES);
    const stderr = notes(root)
      .map((note) => `link-language-server: ${note}\n`)
      .join('');
    for (const args of ['check', 'check app/a.link'])
      expect(command('imports', root, args)).to.eql({ status: 0, stdout: '', stderr });
  });

  it('is not recommended as a source root if it lies outside the workspace', () => {
    const root = folder({
      'app/a.link': 'import "app/b.link" import "lib/c.link"',
      'app/b.link': '',
      'lib/c.link': '',
    });
    const { stdout, stderr } = command('imports', join(root, 'app'), 'check');
    expect(stdout).to.include("Cannot find the file 'lib/c.link'");
    expect(stderr).to.equal(
      `link-language-server: Inferred the import root ${root}. It lies outside the workspace, and only files in the workspace are found through it\n`,
    );
    expect(command('imports', root, 'check')).to.eql({ status: 0, stdout: '', stderr: '' });
  });
});

describe('a library', () => {
  const FILES = {
    'link.json': { libraries: ['third'] },
    'a.link': 'import "b.link" |T',
    'third/b.link': 'type T Unknown',
    'third/unused.link': 'type Unused !',
  };

  it('is not scanned, searched or checked, even inside the project', async () => {
    const { client, root, uri, references, pulled } = await serveAlone('imports', FILES);
    expect(await references()).to.eql(['a.link:1:17', 'third/b.link:1:6']);
    expect(await client.search('')).to.eql([]);
    expect(command('imports', root, 'check')).to.eql({ status: 0, stdout: '', stderr: '' });
    client.open(uri('third/b.link'), 'type T Unknown');
    expect(await pulled('third/b.link')).to.eql([]);
    client.close(uri('third/b.link'));
    expect(await client.search('')).to.eql([]);
  });

  it('is read again when it has changed, although nothing watches it', async () => {
    const { root, definition } = await serveAlone('imports', FILES);
    expect(await definition()).to.eql(['third/b.link:1:6']);
    write(root, { 'third/b.link': '\ntype T' });
    expect(await definition()).to.eql(['third/b.link:2:6']);
    rmSync(join(root, 'third/b.link'));
    expect(await definition()).to.eql([]);
  });

  it('that changes has the diagnostics of an open document pushed again', async () => {
    const { client, root, uri, pushed } = await serveAlone('imports', FILES);
    client.open(uri('a.link'), 'import "new.link" T');
    await eventually(() => expect(pushed('a.link')).to.eql([missing('new.link')]));
    write(root, { 'third/new.link': 'type T' });
    await eventually(() => expect(pushed('a.link')).to.eql([]));
  });

  it('of one project is still checked as part of another that lists it', async () => {
    const { pulled } = await serveAlone('imports', {
      'app/link.json': { libraries: ['../common'] },
      'app/a.link': '',
      'common/c.link': 'T',
    });
    await pulled('app/a.link');
    expect(await pulled('common/c.link')).to.eql(["unknown-name: Unknown name 'T'"]);
  });

  it("of the definition comes after the project's own", async () => {
    const library = folder({ 'b.link': 'type T', 'c.link': 'type T' });
    const files = {
      'link.json': { libraries: ['../own'] },
      '../own/b.link': 'type T',
      'a.link': 'import "b.link" import "c.link" |T',
    };
    const { root, ask } = await serveAlone('imports', files, {}, { LINK_LIBRARY: library });
    expect((await ask('definition')).map(({ uri }) => uri)).to.eql(
      [join(root, '../own/b.link'), join(library, 'c.link')].map(uriOf),
    );
  });

  it('gives an import only its own source files', async () => {
    const paths = ['../secret.link', 'd/../../secret.link', 'out.link', 'up/secret.link', 'notes.txt', 'd', 'd.link'];
    const { pulled } = await serveAlone('imports', {
      'link.json': { libraries: ['../lib/include'] },
      'a.link': paths.map((path) => `import "${path}"`).join('\n'),
      '../lib/secret.link': '',
      '../lib/include/out.link': linkTo('../secret.link'),
      '../lib/include/up': linkTo('..'),
      '../lib/include/notes.txt': '',
      '../lib/include/d.link/': '',
      '../lib/include/d/': '',
    });
    expect(await pulled('a.link')).to.eql(paths.map(missing));
  });

  it('has declarations that a program can read', async () => {
    const workspace = await openWorkspace(LINK.imports, [folder({ ...FILES, 'a.link': 'import "b.link" T' })], {
      watch: false,
    });
    afterTest(() => workspace.dispose());
    const [type] = await workspace.searchEngine.declarationsUsedBy(workspace.projects[0].files[0]);
    expect([type.exists(), type.body.snapshot.text]).to.eql([true, 'type T Unknown']);
    expect(names(await workspace.searchEngine.referencesTo(type))).to.eql(['a.link']);
  });

  it('that is missing gets a warning, and a wrong list an error', () => {
    const check = (libraries) => command('imports', folder({ 'link.json': { libraries }, 'a.link': '' }), 'check');
    expect(check(['none']).stdout).to.match(/warning: "libraries" names .*none, which is not a folder/);
    expect(check('none').stdout).to.contain('error: "libraries" must be a list of strings');
  });

  it("is no key of Foo's configuration", () => {
    const { status, stderr } = cli(['check'], { cwd: folder({ 'foo.json': { libraries: [] }, 'a.foo': '' }) });
    expect(status).to.equal(2);
    expect(stderr).to.contain('"libraries" is not a key; there are sourceRoots, exclude, requires, options\n');
  });
});

describe('a document without a project', () => {
  const TEXT = 'import "b.link" import "sub/c.link" import "../up.link" import "out.link" import "deep.link" |T';
  const FILES = {
    'd/a.link': TEXT,
    'd/b.link': 'type T',
    'd/sub/c.link': 'import "sub/e.link" reexport',
    'd/sub/e.link': 'type T',
    'd/sub/deep.link': 'type T',
    'd/out.link': linkTo('../up.link'),
    'up.link': 'type T',
  };

  it('finds its imports in its own folder, and nowhere else', async () => {
    const { client, uri, files, definition, pulled } = await serveAlone('imports', FILES, NO_ROOT);
    client.open(uri('d/a.link'), files['d/a.link']);
    expect(await definition()).to.eql(['d/b.link:1:6', 'd/sub/e.link:1:6']);
    expect(await pulled('d/a.link')).to.eql(['../up.link', 'out.link', 'deep.link'].map(missing));
  });

  it('is diagnosed again when an import changes on disk', async () => {
    const { client, root, uri, pushed } = await serveAlone('imports', {}, NO_ROOT);
    const shows = (expected) => eventually(() => expect(pushed('a.link')).to.eql(expected));
    client.open(uri('a.link'), 'import "b.link" T');
    await shows([missing('b.link')]);
    write(root, { 'b.link': '' });
    await shows(["unknown-name: Unknown name 'T'"]);
    write(root, { 'b.link': 'type T' });
    await shows([]);
  });
});

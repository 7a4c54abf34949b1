import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { analyzeAt } from '../../../server/language/layout.js';
import { openWorkspace } from '../../../server/language.js';
import { applyEdits } from '../../../shared/text/edit.js';
import { rejection } from '../../support/checks.js';
import { uriOf } from '../../support/client.js';
import { folder, linkTo, write } from '../../support/folders.js';
import { afterTest } from '../../support/hooks.js';
import { at, range } from '../../support/server.js';
import { LINK } from './link.js';
import { serve as serveAlone, sharedServers } from './run-link.js';

const CONTENT_MODIFIED = -32801;
const NO_ROOT = { rootUri: null, workspaceFolders: null };
const NET = { 'lib/net.link': 'package net type |x { value m }' };
const MEMBER = { 'a.link': 'package p type Base { value |x } type Other {}' };
const HUGE = `# ${' '.repeat(16 * 1024 * 1024)}\n`;
const UNKNOWN = /cannot tell what .* The name is unknown there/;
const NO_FILE = /cannot tell what .* The import '.*' in .* finds no file\. Correct its path.*"sourceRoots"/;
const AMBIGUOUS =
  /cannot tell what .* The import 'types.link' fits .*types.link and .*types.link\. To decide, .*"sourceRoots" in its link.json.*"exclude"/;
const HIDDEN = /may hide .* Mend that error first: A mistake/;
const TYPES = { 'types.link': 'type x', 'svc/types.link': 'type x' };
const MANY_IMPORTS = 'import "std.link" external '.repeat(40);
const LINKED = {
  'one/types.link': 'type x',
  'two/types.link': 'type x',
  'one/a.link': 'import "types.link" ^x',
  'two/a.link': linkTo('../one/a.link'),
};

/** A rename of `x` to `y` at `|` edits the names at each `^`, and the one at the cursor. */
const COMPLETE = {
  'across two import roots': { ...NET, 'app/a.link': 'import "net.link" net.^x' },
  'through a link': { ...NET, 'app/vendor': linkTo('../lib'), 'app/a.link': 'import "vendor/net.link" net.^x' },
  'in a nested project': { ...NET, 'app/link.json': {}, 'app/a.link': 'import "net.link" net.^x' },
  'through an excluded reexport': {
    ...NET,
    'link.json': { exclude: ['gen'] },
    'gen/all.link': 'import "net.link" reexport',
    'app/a.link': 'import "all.link" net.^x',
  },
  'through a reexport with an error': {
    ...NET,
    'all.link': 'import "net.link" reexport !',
    'app/a.link': 'import "all.link" net.^x',
  },
  'when the source roots decide between two files': {
    'link.json': { sourceRoots: ['.'] },
    'types.link': 'type ^x',
    'svc/types.link': 'type x',
    'svc/a.link': 'import "types.link" |x',
  },
  'when `beside` decides between two files': {
    'types.link': 'type x',
    'svc/types.link': 'type ^x',
    'svc/a.link': 'import "types.link" beside |x',
  },
  'when one file is reached by two paths': {
    'types.link': 'type ^x',
    'svc/types.link': linkTo('../types.link'),
    'svc/a.link': 'import "types.link" |x',
  },
  'when a file that a link puts into a second folder imports the same file from both': {
    'one/types.link': 'type |x',
    'one/a.link': 'import "types.link" ^x',
    'two/a.link': linkTo('../one/a.link'),
    'two/all': linkTo('../one'),
    'three/types.link': 'type x',
  },
  'when the link that makes an import ambiguous is excluded': {
    ...LINKED,
    'link.json': { exclude: ['two/a.link'] },
    'one/types.link': 'type |x',
  },
  'when the other file that an import fits is excluded': {
    'link.json': { exclude: ['two'] },
    'one/types.link': 'type |x',
    'two/types.link': 'type x',
    'a.link': 'import "types.link" ^x',
  },
  'when an ambiguous import is not the only way': {
    'types.link': 'import "lib/net.link" reexport',
    'svc/types.link': '',
    'svc/a.link': 'import "types.link" import "lib/net.link" net.^x',
    ...NET,
  },
  'despite mistakes that involve neither name': {
    ...NET,
    'types.link': '',
    'app/types.link': '',
    'app/a.link': 'import "net.link" import "none.link" import "types.link" net.^x z',
    'broken.link': 'import "net.link" xx yy !',
    'crash.link': 'CRASH',
    'binary.link': 'xx\0\0 yy',
    'huge.link': `${HUGE}xx`,
  },
  'despite an unknown name of another kind': { ...MEMBER, 'b.link': '@x' },
  'despite an unknown name with other qualifiers': {
    ...NET,
    'b.link': 'import "none.link" other.x sub.net.x .x',
    'c.link': 'import "g.link" external in g.p g.p.x type T {} T.x',
    'd.link': 'import "b.link" as n n.x',
  },
  'despite an unknown member of another type': {
    ...MEMBER,
    'b.link': 'import "a.link" p.Other.x',
    'c.link': 'import "none.link" q.Far.x',
    'd.link': 'p.Other.x',
  },
  'despite a namesake in a file with a missing import': { ...NET, 'b.link': 'package net import "none.link" type x x' },
  'despite an error in a file that cannot see it': { ...NET, 'b.link': 'type x ! x' },
  'despite an ignored copy that nothing imports': {
    ...NET,
    '.gitignore': 'build',
    'build/a.link': 'import "net.link" net.x',
    'b.link': 'import "none.link"',
  },
  'despite a nearer namesake that no doubtful import can lead to': {
    'near.link': 'package p.q type x',
    'b.link': 'package p type |x',
    'bad.link': '!',
    'types.link': '',
    'd/types.link': '',
    'd/c.link': 'package p.q import "b.link" import "bad.link" import "types.link" ^x',
  },
  'without the users of an ignored file that comes before an inferred one': {
    '.gitignore': 'app/types.link',
    'app/types.link': 'type x',
    'app/a.link': 'import "types.link" x',
    'legacy/types.link': 'type |x',
  },
  'despite an ignored copy of a file under an inferred root': {
    ...NET,
    '.gitignore': 'build',
    'app/a.link': 'import "net.link" net.^x',
    'main/m.link': 'import "a.link"',
    'build/a.link': 'import "net.link" net.x',
  },
  'despite files outside the source roots that are excluded or mean something else': {
    ...NET,
    'link.json': { sourceRoots: ['lib'], exclude: ['old'] },
    'tests/old/a.link': 'import "net.link" net.x',
    'tests/b.link': 'import "none.link" net.x !',
  },
  'of a local, despite an unknown name in an imported file': {
    'a.link': 'import "b.link" func f { let |x ^x } T.x',
    'b.link': 'type T { value x } x',
  },
  'of a local, despite errors elsewhere': { 'a.link': 'func f { let |x ^x }', 'b.link': 'x y !', 'c.link': 'x\0\0' },
};

/** The refusal matches the pattern, and names the place at `^`. */
const REFUSED = {
  'a misspelt import': [
    { ...NET, 'link.json': { sourceRoots: ['lib', 'app'] }, 'app/a.link': 'import "nett.link" net.^x' },
    NO_FILE,
  ],
  'a misspelt import under an alias': [{ ...NET, 'a.link': 'import "nett.link" as n n.^x' }, NO_FILE],
  'a qualifier behind a misspelt import': [{ ...NET, 'a.link': 'import "nett.link" net.^x.m' }, NO_FILE],
  'a misspelt reexport': [
    { ...NET, 'all.link': 'import "nett.link" reexport', 'a.link': 'import "all.link" .net.^x' },
    NO_FILE,
  ],
  'a strict project without `requires`': [
    { ...NET, 'app/link.json': { sourceRoots: ['.'] }, 'app/a.link': 'import "net.link" net.^x' },
    NO_FILE,
  ],
  'a forgotten import': [{ ...NET, 'a.link': 'package net ^x' }, UNKNOWN],
  'a reexport that does not parse': [
    { ...NET, 'all.link': 'import "net.link" reexport STOP', 'a.link': 'import "all.link" net.^x' },
    /all.link has errors/,
  ],
  'a match that the missing import would hide': [
    {
      'a.link': 'package p.q type |x',
      'b.link': 'package p type x',
      'c.link': 'package p.q import "b.link" import "aa.link" ^x',
    },
    NO_FILE,
  ],
  'a match that the other file of an ambiguous import would hide, although a third is nearer still': [
    {
      'types.link': '',
      'svc/types.link': 'package p type |x',
      'top.link': 'type x',
      'far.link': 'package p.q type x',
      'svc/a.link': 'package p.q import "types.link" import "top.link" ^x',
    },
    AMBIGUOUS,
  ],
  'a name at the cursor whose import is missing': [{ 'a.link': 'import "none.link" ^|x' }, NO_FILE],
  'a use in a root that `sourceRoots` forgets': [
    { ...NET, 'link.json': { sourceRoots: ['lib'] }, 'app/v1/a.link': 'import "net.link" net.^x' },
    /outside the source roots uses the name .*"exclude"/,
  ],
  'a use beside the source roots': [
    { ...NET, 'link.json': { sourceRoots: ['lib'] }, 'a.link': 'import "net.link" net.^x' },
    /outside the source roots/,
  ],
  'a use in an ignored file that is imported through a link': [
    {
      ...NET,
      '.gitignore': 'gen',
      vendor: linkTo('gen'),
      'a.link': 'import "vendor/one.link"',
      'gen/one.link': 'import "net.link" net.^x',
    },
    /is ignored/,
  ],
  'an ignored file with a NUL that is imported': [
    { ...NET, '.gitignore': 'gen', 'a.link': 'import "gen/one.link"', 'gen/one.link': 'net.x \0' },
    /one.link contains 'x'/,
  ],
  'a use that the missing import would take': [
    {
      'a.link': 'package p.q type x',
      'b.link': 'package p type |x',
      'c.link': 'package p.q import "b.link" import "aa.link" ^x',
    },
    NO_FILE,
  ],
  'a use that a broken import may take': [
    { 'a.link': 'type |x', 'b.link': 'package p ! # x', 'c.link': 'package p import "a.link" import "b.link" ^x' },
    /b.link has errors/,
  ],
  'a new name that the missing import would bring': [
    { 'a.link': 'package p type |x', 'b.link': 'package p import "aa.link" ^y' },
    /change the meaning .* Choose another name/,
  ],
  'an inherited name': [{ ...MEMBER, 'b.link': 'import "a.link" type Sub { extends p.Base ^x }' }, UNKNOWN],
  'an inherited name behind a qualifier': [
    { ...MEMBER, 'b.link': 'import "a.link" type Sub { extends p.Base } Sub.^x' },
    UNKNOWN,
  ],
  'a member of a variable': [{ ...MEMBER, 'b.link': 'import "none.link" let item item.^x' }, /cannot tell/],
  'a member of `this`': [{ ...MEMBER, 'b.link': 'this.^x' }, UNKNOWN],
  'a member behind a transparent kind': [
    { 'a.link': 'type T { enum E { value |x } }', 'b.link': 'import "aa.link" T.^x' },
    NO_FILE,
  ],
  'an ambiguous reexport in a file with many imports': [
    { ...TYPES, 'svc/all.link': `import "types.link" reexport ${MANY_IMPORTS}`, 'svc/a.link': 'import "all.link" ^|x' },
    AMBIGUOUS,
  ],
  'an ambiguous import of a file with many imports': [
    {
      'types.link': `type x ${MANY_IMPORTS}`,
      'svc/types.link': `type x ${MANY_IMPORTS}`,
      'svc/a.link': 'import "types.link" ^|x',
    },
    AMBIGUOUS,
  ],
  'an ambiguous import, from the use': [{ ...TYPES, 'svc/a.link': 'import "types.link" ^|x' }, AMBIGUOUS],
  'an ambiguous import, from its second file': [
    { ...TYPES, 'svc/types.link': 'type |x', 'svc/a.link': 'import "types.link" ^x' },
    AMBIGUOUS,
  ],
  'an ambiguous reexport under an alias': [
    { ...TYPES, 'svc/all.link': 'import "types.link" reexport', 'a.link': 'import "svc/all.link" as n n.^|x' },
    AMBIGUOUS,
  ],
  'an import that two inferred roots fit': [
    { 'one/types.link': 'type |x', 'two/types.link': '', 'a.link': 'import "types.link" ^x' },
    AMBIGUOUS,
  ],
  'such an import, if `exclude` takes the second file back in': [
    {
      '.gitignore': 'vendor/',
      'link.json': { exclude: ['!vendor'] },
      'one/types.link': 'type |x',
      'two/vendor/types.link': 'type x',
      'a.link': 'import "types.link" ^x',
    },
    AMBIGUOUS,
  ],
  'such an import, although a library has the file': [
    {
      'link.json': { libraries: ['../include'] },
      '../include/types.link': 'type x',
      'one/types.link': 'type |x',
      'two/types.link': '',
      'a.link': 'import "types.link" ^x',
    },
    AMBIGUOUS,
  ],
  'an import that the source roots do not decide': [
    {
      'link.json': { sourceRoots: ['.'] },
      'd/types.link': 'type x',
      'd/e/types.link': 'type x',
      'd/e/a.link': 'import "types.link" ^|x',
    },
    AMBIGUOUS,
  ],
  'a name that only the second file of an ambiguous import has': [
    { 'types.link': '', 'svc/types.link': 'type |x', 'svc/a.link': 'import "types.link" ^x' },
    AMBIGUOUS,
  ],
  'such a name at the cursor': [
    { 'types.link': '', 'svc/types.link': 'package p type x', 'svc/a.link': 'import "types.link" p.^|x' },
    AMBIGUOUS,
  ],
  'a linked file whose import means another file from the link': [
    { ...LINKED, 'one/types.link': 'type |x' },
    AMBIGUOUS,
  ],
  'a declaration that a linked file imports only from the link': [
    { ...LINKED, 'two/types.link': 'type |x' },
    AMBIGUOUS,
  ],
  'a relative import in a linked folder that means another file from the link': [
    {
      'one/types.link': 'type x',
      'two/types.link': 'type |x',
      'one/d/a.link': 'import "../types.link" ^x',
      'two/d': linkTo('../one/d'),
    },
    /The import '..\/types.link' fits .*one.types.link and .*two.types.link/,
  ],
  'a file outside the project that two links lead to': [
    {
      'one/types.link': 'type x',
      'two/types.link': 'type |x',
      '../far/a.link': 'import "types.link" x',
      'one/a.link': linkTo('../../far/a.link'),
      'two/a.link': linkTo('../../far/a.link'),
    },
    AMBIGUOUS,
  ],
  'a use at the cursor that a nearer, ignored file would take': [
    {
      '.gitignore': 'app/types.link',
      'app/types.link': 'type x',
      'app/a.link': 'import "types.link" ^|x',
      'legacy/types.link': 'type x',
    },
    /an ignored file comes first .* from .*app.types.link .* Open the ignored file/,
  ],
  'an import through an ignored link': [
    { ...NET, '.gitignore': 'inc', inc: linkTo('lib'), 'a.link': 'import "inc/net.link" net.^x' },
    /finds no file.* a link on the way to it is ignored/,
  ],
  'an error that hides the import': [{ ...NET, 'a.link': 'import ^! "net.link" # x' }, HIDDEN],
  'an error that hides the import of a reexport': [
    { ...NET, 'all.link': 'import "net.link" reexport', 'a.link': 'import ^! "all.link" # x' },
    HIDDEN,
  ],
  'an error beside a missing import': [{ ...NET, 'a.link': 'import "nett.link" ^! # x' }, HIDDEN],
  'an error that hides the new name': [{ ...NET, 'a.link': 'package other ^! # y' }, HIDDEN],
  'an incomplete file that declares the new name': [{ ...NET, 'a.link': 'type y ^STOP' }, HIDDEN],
  'the new name in a project that an import joins': [
    { ...NET, 'app/link.json': {}, 'app/a.link': 'import "net.link"', 'app/b.link': 'package net type ^y' },
    /already declared/,
  ],
  'the new name in an imported library': [
    {
      'link.json': { libraries: ['third'] },
      'third/b.link': 'type ^y',
      'a.link': 'type |x',
      'c.link': 'import "a.link" import "b.link"',
    },
    /already declared/,
  ],
  'a use in an excluded file that is imported': [
    {
      ...NET,
      'link.json': { exclude: ['gen'] },
      'a.link': 'import "one.link"',
      'gen/one.link': 'import "./two.link"',
      'gen/two.link': 'import "net.link" net.^x',
    },
    /is ignored or lies outside the source roots uses the name .* Open that file/,
  ],
  'a use beside a declaration that is itself ignored': [
    { '.gitignore': 'gen', 'gen/a.link': 'type |x', 'gen/b.link': 'import "a.link" ^x' },
    /is ignored or lies outside the source roots uses the name/,
  ],
  'a file that is too large': [
    { ...NET, 'huge.link': `${HUGE}net.x` },
    /huge.link contains 'x', but is too large.*"exclude"/,
  ],
  'a file with a NUL': [{ ...NET, 'nul.link': 'net.x\0y2' }, /nul.link contains 'x'/],
  'a file with a NUL and the new name': [{ ...NET, 'nul.link': 'type y \0' }, /nul.link contains 'y'/],
  'a file in UTF-32': [{ ...NET, 'wide.link': [...'net.x '].join('\0\0\0') }, /wide.link contains 'x'/],
  'a file that cannot be read': [
    {
      ...NET,
      'misnamed/': '',
      'misnamed/.keep': (path) => writeFileSync(Buffer.from(`${path}\xff.link`, 'latin1'), ''),
    },
    /misnamed.* cannot be read .* Make it readable/,
  ],
  'a folder that cannot be listed': [
    {
      ...NET,
      misnamed: (path) => {
        mkdirSync(Buffer.from(`${path}\xff`, 'latin1'));
        writeFileSync(Buffer.from(`${path}\xff/a.link`, 'latin1'), '');
      },
    },
    /not all files in .*misnamed.* can be listed/,
  ],
  'an installed package': [
    {
      'link.json': { requires: ['node_modules'] },
      'node_modules/pkg/b.link': 'type x',
      'a.link': 'import "pkg/b.link" |x',
    },
    /b.link is part of a package in node_modules/,
  ],
  'a use in an installed package': [
    { 'link.json': { exclude: ['!node_modules'] }, 'node_modules/b.link': 'import "a.link" x', 'a.link': 'type |x' },
    /b.link is part of a package in node_modules/,
  ],
  'a library': [
    { 'link.json': { libraries: ['../include'] }, '../include/b.link': 'type x', 'a.link': 'import "b.link" |x' },
    /b.link is part of a library/,
  ],
  'the name of an alias': [{ 'b.link': '', 'a.link': 'import "b.link" as y type |x ^x' }, /change the meaning/],
};

const editedPlaces = ({ places }, { changes }) =>
  places(Object.entries(changes).flatMap(([uri, edits]) => edits.map((edit) => ({ uri, range: edit.range }))));

describe('a rename', () => {
  const serve = sharedServers();

  for (const [title, files] of Object.entries(COMPLETE)) {
    it(`is complete ${title}`, async () => {
      const marked = Object.entries(files).map(([name, text]) => [name, text.replace?.('|', '^|') ?? text]);
      const server = await serve('imports', Object.fromEntries(marked));
      expect(editedPlaces(server, await server.ask('rename', { newName: 'y' }))).to.eql(server.expected);
    });
  }

  for (const [title, [files, reason]] of Object.entries(REFUSED)) {
    it(`is refused for ${title}`, async () => {
      const { rename, expected } = await serve('imports', files);
      expect((await rejection(rename('y'))).message)
        .to.match(reason)
        .and.contain(expected[0] ?? 'Cannot rename');
    });
  }

  it('of a declaration in a library is refused before the new name is asked for', async () => {
    const { ask } = await serve('imports', REFUSED['a library'][0]);
    expect((await rejection(ask('prepareRename'))).message).to.contain('part of a library');
  });

  it('works in a workspace that was opened inside node_modules', async () => {
    const { client } = await serveAlone('imports', {}, NO_ROOT);
    const root = join(folder({ 'node_modules/pkg/a.link': 'type x' }), 'node_modules/pkg');
    client.notify('workspace/didChangeWorkspaceFolders', { event: { added: [{ uri: uriOf(root) }], removed: [] } });
    await client.search();
    const uri = uriOf(join(root, 'a.link'));
    expect((await client.ask('rename', uri, { position: at(0, 5), newName: 'y' })).changes).to.have.keys(uri);
  });

  it('edits an ignored file that is open', async () => {
    const server = await serveAlone('imports', REFUSED['a use in an excluded file that is imported'][0]);
    server.client.open(server.uri('gen/two.link'), server.files['gen/two.link']);
    expect(await server.rename('y')).to.have.keys('lib/net.link', 'gen/two.link');
  });

  it('leaves alone the open documents of a library and of another checkout', async () => {
    const outside = { '../other/app/a.link': 'import "net.link" net.x', '../include/b.link': 'import "none.link" x !' };
    const server = await serveAlone('imports', { ...NET, ...outside, 'link.json': { libraries: ['../include'] } });
    for (const [name, text] of Object.entries(outside)) server.client.open(server.uri(name), text);
    expect(await server.rename('y')).to.have.keys('lib/net.link');
  });

  it('without a project is only for locals', async () => {
    const files = { 'a.link': 'import "b.link" |x type T { let l l }', 'b.link': 'type x' };
    const { client, uri, definition, rename } = await serveAlone('imports', files, NO_ROOT);
    client.open(uri('a.link'), files['a.link'].replace('|', ''));
    const renameAt = (character) => client.ask('rename', uri('a.link'), { position: at(0, character), newName: 'y' });
    expect(await definition()).to.eql(['b.link:1:6']);
    for (const request of [() => rename('y'), () => renameAt(23)])
      expect((await rejection(request())).message).to.match(/a.link lies outside the workspace.* Open a folder/);
    expect((await renameAt(31)).changes[uri('a.link')]).to.have.length(2);
  });

  it('checks the new name as the parser reads it', async () => {
    const { rename } = await serve('caseless', { 'a.link': 'type total func f { let |tmp tmp total }' });
    for (const name of ['total', 'Total']) expect((await rejection(rename(name))).message).to.contain('meaning');
    expect((await rejection(rename('Extends'))).message).to.contain('is a keyword');
    expect(await rename('Sum')).to.eql({ 'a.link': 'type total func f { let Sum Sum total }' });
    const rival = await serve('caseless', { 'a.link': 'type |x type y' });
    expect((await rejection(rival.rename('Y'))).message).to.contain('already declared');
    const hidden = await serve('caseless', { 'a.link': 'type |x', 'b.link': 'import "a.link" ! # X' });
    expect((await rejection(hidden.rename('y'))).message).to.match(HIDDEN);
  });

  it('works with a parser that gives up while only the declaration is renamed', async () => {
    const { rename } = await serve('checking', { 'a.link': 'type |x x' });
    expect(await rename('y')).to.eql({ 'a.link': 'type y y' });
  });

  it('works at a declaration whose name starts with a reference to something else', async () => {
    const { rename } = await serve('owned', { 'a.link': 'type Book {} value Book_|x x' });
    expect(await rename('y')).to.eql({ 'a.link': 'type Book {} value Book_y y' });
  });

  it('keeps to the text in which it found the declaration, also when it reads an ignored file', async () => {
    const use = 'import "one.link" import "a.link" x';
    const root = folder({ '.gitignore': 'one.link', 'one.link': '', 'a.link': 'type x', 'b.link': use });
    const workspace = await openWorkspace(LINK.imports, [root], { watch: false });
    afterTest(() => workspace.dispose());
    const { body } = workspace.fileAt(join(root, 'b.link'));
    const analysis = analyzeAt(body);
    const found = await analysis.renamableAt(body, use.length);
    write(root, { 'a.link': 'type z type x' });
    await workspace.refresh();
    // The handler compares these texts with the current ones, and so learns that the edit is outdated.
    const texts = await analysis.rename(
      body,
      found,
      'y',
      ({ snapshot }, edits) => applyEdits(snapshot.text, edits).text,
    );
    expect(texts).to.eql(['type y', use.replace(/x$/, 'y')]);
  });

  it('edits a closed file in a guessed encoding only where the columns are certain', async () => {
    // These are the bytes of two kanji in Shift JIS.
    const shiftJis = (text) => Buffer.from(text.replace('*', '\x92\x98\x8e\xd2'), 'latin1');
    const files = (text) => ({ 'a.link': 'type |x', 'b.link': shiftJis(`import "a.link"\n${text}`) });
    const before = await serve('imports', files('# *\nx # *'));
    expect(editedPlaces(before, await before.ask('rename', { newName: 'y' }))).to.eql(['a.link:1:6', 'b.link:3:1']);

    const behind = await serveAlone('imports', files('"*" x'));
    expect((await rejection(behind.rename('y'))).message).to.match(/b.link:2: .*encoding .* Open the file/);
    behind.client.open(behind.uri('b.link'), 'import "a.link"\n"著者" x');
    expect(editedPlaces(behind, await behind.ask('rename', { newName: 'y' }))).to.eql(['a.link:1:6', 'b.link:2:6']);
  });

  it('is refused while the text of any document is lost', async () => {
    const { client, uri, rename } = await serveAlone('imports', { 'a.link': 'type |x', 'b.link': '' });
    client.open(uri('b.link'), 'import "a.link" x');
    client.change(uri('b.link'), 2, { range: 'nowhere', text: '' });
    expect(await rejection(rename('y'))).to.include({ code: CONTENT_MODIFIED });
  });

  describe('that takes a while', () => {
    const USE = 'import "a.link" x';
    const USERS = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`u${index}.link`, USE]));

    /** Runs `interfere` once the rename has passed its first files, and returns the reply or the error. */
    async function renameWhile(interfere, files = {}) {
      const marked = { 'a.link': 'type |x', 'other.link': '', ...USERS, ...files };
      const server = await serveAlone('imports', marked, {}, { FOO_LANGUAGE_SERVER_LOW_THRESHOLDS: '1' });
      const { client } = server;
      client.open(server.uri('other.link'), '');
      await client.search();
      const reply = server.ask('rename', { newName: 'y', workDoneToken: 'rename' });
      await new Promise((resolve) => {
        const hasPassed = () => client.all('$/progress').some(({ value }) => value.percentage > 2);
        client.process.stdout.on('data', () => hasPassed() && resolve());
      });
      interfere(server);
      return reply.catch((error) => error);
    }
    const type =
      (text) =>
      ({ client, uri }) =>
        client.change(uri('other.link'), 2, { range: range(0, 0, 0, 0), text });

    for (const [title, interfere] of Object.entries({
      'a use is typed into another document': type(USE),
      'the new name is declared in another document': type('type y'),
      'the new name becomes a namespace in another document': type('package y'),
      'a use is typed into a text that does not parse': type('STOP x'),
      'a new document has a use': ({ client, uri }) => client.open(uri('new.link'), USE),
      'a new file has a use': ({ root }) => write(root, { 'new.link': USE }),
      'a file that is still to be read becomes binary': ({ root }) => write(root, { 'u99.link': `${USE}\0` }),
      'an edited file is opened without its use': ({ client, uri }) => client.open(uri('u0.link'), '# nothing'),
      'an edited file loses its use': ({ root }) => write(root, { 'u0.link': '# nothing' }),
    })) {
      it(`fails if ${title}`, async () => {
        expect(await renameWhile(interfere)).to.include({ code: CONTENT_MODIFIED });
      });
    }

    it('fails if a document is closed whose file has a use', async () => {
      const close = ({ client, uri }) => client.close(uri('other.link'));
      expect(await renameWhile(close, { 'other.link': USE })).to.include({ code: CONTENT_MODIFIED });
    });

    it('goes on if other text is typed, or a user is opened unchanged', async () => {
      const reply = await renameWhile((server) => {
        type('type z')(server);
        server.client.open(server.uri('u0.link'), USE);
      });
      expect(Object.keys(reply.changes)).to.have.length(301);
    });
  });
});

import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { planCopy, planCreateFile, planDelete, planMove, planRename } from '../../../server/index.js';
import { TextBuffer } from '../../../shared/index.js';
import { eventually, failure, names } from '../../support/checks.js';
import { failWith } from '../../support/faults.js';
import { diskOf, folder, write } from '../../support/folders.js';
import { afterTest } from '../../support/hooks.js';
import { modelOn, project } from '../../support/models.js';
import { needs } from '../../support/programs.js';
import { cli } from '../../support/server.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const codeOf = (plan) => failure(() => plan().apply()).code;

describe('a file with several names', () => {
  async function twins(link) {
    const opened = await project({ 'a.foo': 'var x;\nvar y;\n', 'c.foo': 'var c;\n' });
    link(join(opened.root, 'a.foo'), join(opened.root, 'b.foo'));
    opened.model.refresh();
    return { ...opened, a: opened.file('a.foo'), b: opened.file('b.foo'), c: opened.file('c.foo') };
  }

  it('keeps a declaration that moves from one hard link to the other', async () => {
    const { root, a, b } = await twins(fs.linkSync);
    planMove([a.variable('x')], b, { replace: true }).apply();
    expect([diskOf(root)['a.foo'], names(a.children), names(b.children)]).to.eql([
      'var y;\nvar x;\n',
      ['y', 'x'],
      ['y', 'x'],
    ]);
  });

  it('is one file in two models, also through a symbolic link', () => {
    const root = folder({ 'one/a.foo': 'var x;\n', 'two/': '' });
    fs.symlinkSync('../one/a.foo', join(root, 'two/link.foo'));
    const [a, link] = ['one/a.foo', 'two/link.foo'].map((path) =>
      modelOn([join(root, path, '..')]).model.projects[0].files.at(0),
    );
    planMove([a.variable('x')], link, { replace: true }).apply();
    expect(codeOf(() => planMove([link], a.parent, { names: ['a.foo'], replace: true }))).to.equal('NAME_COLLISION');
    expect(diskOf(root)).to.eql({ 'one/a.foo': 'var x;\n', 'two/link.foo': 'var x;\n' });
  });

  it('is not taken for a file of the same name in another model', async () => {
    const [one, two] = [await project({ 'a.foo': 'var x;\nvar z;\n' }), await project({ 'a.foo': 'var z;\n' })];
    const [a, other] = [one.file('a.foo'), two.file('a.foo')];
    planMove([a.variable('x')], other).apply();
    planDelete([a.variable('z'), other.variable('z')]).apply();
    expect([names(a.children), names(other.children)]).to.eql([[], ['x']]);
  });

  it('is refused while its names are open with different texts', async () => {
    const { a, b } = await twins(fs.linkSync);
    b.becomeWorkingCopy();
    b.buffer.append('var typed;');
    expect(codeOf(() => planMove([a.variable('x')], b, { replace: true }))).to.equal('OUT_OF_SYNC');
  });

  it('is not overwritten by the operation that moves or edits it', async () => {
    const { root, a, b, c } = await twins(fs.linkSync);
    const before = diskOf(root);
    const options = (...list) => ({ names: list, replace: true });
    const plans = [
      () => planMove([a], a.parent, options('b.foo')),
      () => planCopy([c, a], a.parent, options('b.foo', 'd.foo')),
      () => planCopy([a, c], a.parent, options('d.foo', 'b.foo')),
      () => planCopy([c, c], a.parent, options('a.foo', 'b.foo')),
      () => planRename([a.variable('x'), c], ['z', b.name], { replace: true }),
    ];
    expect([plans.map(codeOf), diskOf(root)]).to.eql([plans.map(() => 'NAME_COLLISION'), before]);
  });

  it('shows a write under each of them', async () => {
    const { model, a, b } = await twins(fs.linkSync);
    const buffer = b.openBuffer();
    await model.search('');
    planRename([a.variable('x')], ['z']).apply();
    expect([buffer.text, names(await model.search('z'))]).to.eql(['var z;\nvar y;\n', ['z', 'z']]);
  });

  it('is still reached by a relative link that has moved', async () => {
    const { root, model } = await project({ '../outside.foo': 'var o;', 'sub/': '' });
    fs.symlinkSync('../outside.foo', join(root, 'link.foo'));
    model.refresh();
    const [top] = model.projects;
    planMove([top.file('link.foo')], top.folder('sub')).apply();
    expect([fs.readlinkSync(join(root, 'sub/link.foo')), diskOf(root)]).to.eql([
      '../../outside.foo',
      { 'sub/link.foo': 'var o;' },
    ]);
  });
});

describe('a file that the model does not list', () => {
  for (const name of ['ignored.foo', 'hidden/a.foo', '../outside.foo', 'new.foo']) {
    it(`is read and saved: ${name}`, async () => {
      const { root, file } = await project({ '.gitignore': 'ignored.foo\nhidden/' });
      write(root, { [name]: 'var old;' });
      const buffer = file(name).openBuffer();
      buffer.append('var typed;');
      buffer.save();
      expect(fs.readFileSync(join(root, name), 'utf8')).to.equal('var old;var typed;');
    });
  }

  it('is not taken for empty if it cannot be read, or even be looked at', async () => {
    const { file } = await project({ '../binary.foo': '\0\0', '../locked.foo': 'var a;' });
    const locked = file('../locked.foo');
    failWith('statSync', 'EACCES', (path) => path === locked.path);
    expect([file('../binary.foo'), locked].map((each) => failure(() => each.openBuffer()).code)).to.eql([
      'UNREADABLE',
      'UNREADABLE',
    ]);
  });
});

describe('a comment in a legacy code page', () => {
  const RUSSIAN = '// \xcf\xf0\xe8\xe2\xe5\xf2 \x98\n';
  const FILES = {
    'a.foo': latin1(`${RUSSIAN}var x;\nvar plain;\n`),
    'legacy.foo': latin1(`var l; ${RUSSIAN}`),
    'ascii.foo': '',
    'utf8.foo': 'var u; // é\n',
    'damaged.foo': latin1('\xef\xbb\xbf// \xe9\nvar d;'),
  };

  it('keeps its bytes in another such file', async () => {
    const { root, file } = await project(FILES);
    planMove([file('a.foo').variable('x')], file('legacy.foo')).apply();
    planMove([file('a.foo').variable('plain')], file('ascii.foo')).apply();
    expect(diskOf(root)).to.include({
      'legacy.foo': `var l; ${RUSSIAN}${RUSSIAN}var x;\n`,
      'ascii.foo': 'var plain;\n',
    });
  });

  it('goes into no other, and takes in no other', async () => {
    const { root, file } = await project(FILES);
    const before = diskOf(root);
    const copy = (from, to) => codeOf(() => planCopy([file(`${from}.foo`).children[0]], file(`${to}.foo`)));
    expect([copy('a', 'ascii'), copy('a', 'utf8'), copy('damaged', 'ascii'), copy('utf8', 'a'), diskOf(root)]).to.eql([
      'INVALID_CONTENTS',
      'INVALID_CONTENTS',
      'INVALID_CONTENTS',
      'WRITE_FAILED',
      before,
    ]);
  });

  it('moves freely once an editor has read it', async () => {
    const { root, file } = await project(FILES);
    file('a.foo').becomeWorkingCopy({ buffer: new TextBuffer('// Привет\nvar x;\n') });
    planCopy(file('a.foo').children, file('ascii.foo')).apply();
    expect(fs.readFileSync(join(root, 'ascii.foo'), 'utf8')).to.equal('// Привет\nvar x;\n');
  });

  it('keeps its bytes when its file replaces another, and is not rewritten by a forced save', async () => {
    const { root, file } = await project(FILES);
    planCopy([file('a.foo')], file('a.foo').parent, { names: ['utf8.foo'], replace: true }).apply();
    const saves = ['legacy.foo', 'damaged.foo'].map((name) => {
      const buffer = file(name).openBuffer();
      buffer.append('// 漢');
      return failure(() => buffer.save({ force: true })).code;
    });
    expect([fs.readFileSync(join(root, 'utf8.foo')), saves]).to.eql([FILES['a.foo'], ['WRITE_FAILED', 'WRITE_FAILED']]);
  });
});

/** Each way to give `target.foo` the text `var b;`. */
const OVERWRITES = {
  'a save': ({ target }) => {
    const buffer = target.openBuffer();
    return { apply: () => buffer.apply({ edits: [{ start: 0, end: buffer.text.length, text: 'var b;\n' }] }) };
  },
  'an edit': ({ target }) => planRename(target.children, ['b']),
  'an edit of a clean working copy': ({ target }) => (target.becomeWorkingCopy(), planRename(target.children, ['b'])),
  'a forced creation': ({ target }) => planCreateFile(target.parent, target.name, 'var b;\n', { force: true }),
  'a copy': ({ source, target }) => planCopy([source], target.parent, { names: [target.name], replace: true }),
  'a move': ({ source, target }) => planMove([source], target.parent, { names: [target.name], replace: true }),
  'a commit': ({ target }) => {
    const owner = target.model.createOwner();
    owner.acquire(target, 'var b;\n');
    return { apply: () => owner.commit(target) };
  },
};

async function toOverwrite() {
  const opened = await project({ 'lib/target.foo': utf16('var longer;\n'), 'source.foo': 'var b;\n' });
  const target = opened.file('lib/target.foo');
  return { ...opened, source: opened.file('source.foo'), target, path: target.path };
}

for (const [what, prepare] of Object.entries(OVERWRITES)) {
  describe(what, () => {
    it('keeps encoding, mode and hard links, even in a read-only folder, and a clean buffer follows', async () => {
      const opened = await toOverwrite();
      const { root, path, target } = opened;
      fs.linkSync(path, join(root, '../twin'));
      fs.chmodSync(path, 0o640);
      fs.chmodSync(join(root, 'lib'), 0o555);
      afterTest(() => fs.chmodSync(join(root, 'lib'), 0o755));
      const { mtimeMs } = fs.statSync(join(root, 'lib'));
      const buffer = target.openBuffer();
      prepare(opened).apply();
      expect([fs.readFileSync(join(root, '../twin')), fs.statSync(path).mode & 0o777]).to.eql([
        utf16('var b;\n'),
        0o640,
      ]);
      expect([buffer.text, buffer.isDirty, names(target.children)]).to.eql(['var b;\n', false, ['b']]);
      expect(fs.statSync(join(root, 'lib')).mtimeMs).to.equal(mtimeMs);
    });

    it('is refused if the file has changed since it was read', async () => {
      const opened = await toOverwrite();
      const plan = prepare(opened);
      write(opened.root, { 'lib/target.foo': utf16('var theirs;\n') });
      const before = diskOf(opened.root);
      expect(failure(() => plan.apply()).code).to.be.oneOf(['STALE_SNAPSHOT', 'OUT_OF_SYNC']);
      expect(diskOf(opened.root)).to.eql(before);
    });

    it('is refused if the file has become read-only', async () => {
      const opened = await toOverwrite();
      const plan = prepare(opened);
      fs.chmodSync(opened.path, 0o444);
      expect(failure(() => plan.apply()).code).to.equal('READ_ONLY');
    });
  });
}

describe('access lists and extended attributes', () => {
  needs('setfacl', ['--version']);
  needs('setfattr', ['--version']);

  const format = ({ root }) => ({
    apply: () => {
      fs.writeFileSync(join(root, 'lib/target.foo'), 'var   b;');
      expect(cli(['format'], { cwd: root }).stdout).to.equal('lib/target.foo\n');
    },
  });
  for (const [what, prepare] of Object.entries({ ...OVERWRITES, format })) {
    it(`outlast ${what}`, async () => {
      const opened = await toOverwrite();
      execFileSync('setfacl', ['--modify', 'user:12345:rw,group::r', opened.path]);
      execFileSync('setfattr', ['--name', 'user.note', '--value', 'kept', opened.path]);
      const attributes = () =>
        execFileSync('getfattr', ['--absolute-names', '--dump', '--match', '-', opened.path], { encoding: 'utf8' });
      const before = attributes();
      prepare(opened).apply();
      expect(attributes()).to.equal(before).and.to.contain('posix_acl_access').and.to.contain('kept');
    });
  }
});

describe('format', () => {
  it('refuses a file that another program changes after it was read', () => {
    const cwd = folder({ 'a.foo': 'var   a;' });
    const meddler = `import fs from 'node:fs';
      const { closeSync } = fs;
      fs.closeSync = (descriptor) => {
        const { ino } = fs.fstatSync(descriptor);
        closeSync(descriptor);
        if (ino === fs.statSync('a.foo').ino) (fs.closeSync = closeSync), fs.writeFileSync('a.foo', 'var theirs;');
      };`;
    const env = { ...process.env, NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(meddler)}` };
    const { status, stderr } = cli(['format'], { cwd, env });
    expect([status, stderr.includes('has changed on disk'), diskOf(cwd)]).to.eql([2, true, { 'a.foo': 'var theirs;' }]);
  });
});

describe('a plan', () => {
  it('sees a change that has kept the size and the time of a file', async () => {
    const root = folder({ 'a.foo': 'var a;' });
    const path = join(root, 'a.foo');
    fs.utimesSync(path, 1000, 1000);
    // A file that is fresh would be compared by its contents.
    await eventually(() => expect(Date.now() - fs.statSync(path).ctimeMs).to.be.above(50));
    const file = modelOn([root]).model.fileAt(path);
    expect(names(file.children)).to.eql(['a']);
    fs.writeFileSync(path, 'var b;');
    fs.utimesSync(path, 1000, 1000);
    expect(failure(() => planDelete([file])).code).to.equal('OUT_OF_SYNC');
  });

  it('does not overwrite a file that has appeared, nor delete one that has changed, since it was made', async () => {
    const { root, file } = await project({ 'a.foo': 'var a;', 'binary.foo': '\0one', 'b.foo': 'var b;' });
    const a = file('a.foo');
    const plans = [
      planCreateFile(a.parent, 'new.foo', '', { force: true }),
      planRename([a], ['new.foo'], { replace: true }),
      planDelete([file('b.foo')], { force: true }),
      planDelete([a.variable('a'), file('binary.foo')]),
    ];
    const before = diskOf(write(root, { 'new.foo': '', 'b.foo': 'var c;', 'binary.foo': '\0two' }));
    const { mtimeMs } = fs.statSync(a.path);
    expect(plans.map((plan) => codeOf(() => plan))).to.eql(plans.map(() => 'STALE_SNAPSHOT'));
    expect([diskOf(root), fs.statSync(a.path).mtimeMs]).to.eql([before, mtimeMs]);
  });

  it('writes through a link, and takes a dangling one for an obstacle', async () => {
    const { root, model } = await project({ '../real.foo': 'var a;' });
    const [top] = model.projects;
    fs.symlinkSync('../real.foo', join(root, 'link.foo'));
    fs.symlinkSync('../missing.foo', join(root, 'dangling.foo'));
    expect(failure(() => planCreateFile(top, 'dangling.foo', '')).code).to.equal('NAME_COLLISION');
    for (const name of ['link.foo', 'dangling.foo']) planCreateFile(top, name, 'var b;', { force: true }).apply();
    expect(diskOf(join(root, '..'))).to.include({ 'real.foo': 'var b;', 'missing.foo': 'var b;' });
  });

  it('takes nothing out of a file for a read-only buffer', async () => {
    const { root, file } = await project({ 'a.foo': 'var x;', 'b.foo': '' });
    file('b.foo').becomeWorkingCopy({ buffer: new TextBuffer('', { readOnly: true }) });
    expect([codeOf(() => planMove(file('a.foo').children, file('b.foo'))), diskOf(root)['a.foo']]).to.eql([
      'READ_ONLY',
      'var x;',
    ]);
  });

  it('takes back its edit of a buffer if a listener has spoilt the next', async () => {
    const { file } = await project({});
    const [a, b] = ['var x;', ''].map((text, index) => {
      file(`${index}.foo`).becomeWorkingCopy({ buffer: new TextBuffer(text) });
      return file(`${index}.foo`);
    });
    const stop = b.buffer.onChange(() => (stop(), a.buffer.setText('var typed; var x;')));
    expect([codeOf(() => planMove(a.children, b)), a.buffer.text, b.buffer.text]).to.eql([
      'STALE_SNAPSHOT',
      'var typed; var x;',
      '',
    ]);
  });

  it('leaves unsaved text in the buffer of a file that it replaces', async () => {
    const { file } = await project({ 'a.foo': 'var a;' });
    const buffer = file('a.foo').openBuffer();
    buffer.append('var typed;');
    planCreateFile(file('a.foo').parent, 'a.foo', 'var b;', { force: true }).apply();
    expect([buffer.text, failure(() => buffer.save()).code]).to.eql(['var a;var typed;', 'OUT_OF_SYNC']);
  });
});

describe('a save', () => {
  for (const [what, bytes] of Object.entries({ binary: '\0\0\0', damaged: latin1('\xef\xbb\xbf\xe9') })) {
    it(`that is forced replaces a file which has become ${what}`, async () => {
      const { root, file } = await project({ 'a.foo': 'var a;' });
      const buffer = file('a.foo').openBuffer();
      buffer.setText('var typed; // 漢');
      write(root, { 'a.foo': bytes });
      failure(() => buffer.save());
      buffer.save({ force: true });
      expect(file('a.foo').body.snapshot.text).to.equal('var typed; // 漢');
    });
  }

  it('keeps UTF-16 readable, and refuses what UTF-8 cannot store', async () => {
    const { file } = await project({ 'wide.foo': Buffer.from('var a;', 'utf16le'), 'a.foo': '' });
    const save = (name, text) =>
      file(name)
        .openBuffer()
        .apply({ edits: [{ start: 0, end: 0, text }] });
    save('wide.foo', '漢');
    expect(file('wide.foo').body.snapshot.text).to.equal('漢var a;');
    expect(failure(() => save('a.foo', '// \ud83d')).message).to.contain('half of a surrogate pair');
  });
});

describe("an owner's private copy", () => {
  it('stays dirty when it is saved, and reaches the file when it is committed', async () => {
    const { model, root, file } = await project({ 'a.foo': 'var a;' });
    const owner = model.createOwner();
    const { buffer } = owner.acquire(file('a.foo'));
    buffer.apply({ edits: [{ start: 4, end: 5, text: 'b' }] });
    buffer.save({ force: true });
    expect([buffer.isDirty, diskOf(root)]).to.eql([true, { 'a.foo': 'var a;' }]);
    owner.commit(file('a.foo'));
    buffer.append('var c;');
    owner.commit(file('a.foo'));
    expect([buffer.isDirty, names(await model.search(''))]).to.eql([false, ['b', 'c']]);
  });

  it('creates its file, and overwrites a change that it has not seen only when forced', async () => {
    const { model, root, file } = await project({ 'a.foo': 'var a;' });
    const owner = model.createOwner();
    owner.commit(owner.acquire(file('new.foo'), ''));
    file('a.foo').becomeWorkingCopy();
    write(root, { 'a.foo': 'var theirs;' });
    const copy = owner.acquire(file('a.foo'));
    expect(failure(() => owner.commit(copy)).code).to.equal('OUT_OF_SYNC');
    owner.commit(copy, { force: true });
    expect(diskOf(root)).to.eql({ 'a.foo': 'var a;', 'new.foo': '' });
  });

  it('says why it cannot be committed', async () => {
    const { model, file } = await project({});
    const owner = model.createOwner();
    const supplied = file('b.foo').ownedBy(owner);
    supplied.becomeWorkingCopy({ buffer: new TextBuffer('var b;') });
    const copies = [file('a.foo'), model.createScratchCopy(owner, 'var a;'), supplied];
    expect(copies.map((copy) => failure(() => owner.commit(copy)).code)).to.eql([
      'NOT_A_WORKING_COPY',
      'ELEMENT_DOES_NOT_EXIST',
      'READ_ONLY',
    ]);
  });
});

import { chmodSync, linkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import {
  FooModel,
  planCopy,
  planCreateFile,
  planDelete,
  planMove,
  planRename,
  planRenameParameter,
} from '../../../server/index.js';
import { TextBuffer } from '../../../shared/index.js';
import { validText } from '../../support/arbitraries.js';
import { failure, names, rejection } from '../../support/checks.js';
import { failWith } from '../../support/faults.js';
import { diskOf, write } from '../../support/folders.js';
import { itAtAnySize, runs } from '../../support/hooks.js';
import { contentsOf, modelOn, project } from '../../support/models.js';

describe('operations on declarations', () => {
  function check(title, [a, b], plan, expected) {
    it(title, async () => {
      const { root, file } = await project({ 'a.foo': a, 'b.foo': b });
      plan(file('a.foo'), file('b.foo')).apply();
      expect(Object.values(diskOf(root))).to.eql(expected);
    });
  }
  const moveAll = (a, b) => planMove(a.children, b);
  const moveX = (a, b) => planMove([a.variable('x')], b);

  check(
    'take comments along, and give them the line ends of their new file',
    ['var w;\n/* a\n b */\nvar x; // c\nvar y;\n', 'var b;\r\n\r\ndef g() {}\r\n'],
    moveX,
    ['var w;\nvar y;\n', 'var b;\r\n/* a\r\n b */\r\nvar x; // c\r\n\r\ndef g() {}\r\n'],
  );
  check('keep variables before functions', ['var x;\n\ndef f() {}\n', '// g\ndef g() {} // end'], moveAll, [
    '',
    'var x;\n// g\ndef g() {} // end\ndef f() {}',
  ]);
  check('leave no doubled blank line', ['var w;\n\nvar x;\n\nvar y;\n', ''], moveX, ['var w;\n\nvar y;\n', 'var x;\n']);
  check('cope with shared lines', ['var w; var x; var y;', 'var b; def g() {}'], moveX, [
    'var w; var y;',
    'var b;\nvar x;\n def g() {}',
  ]);
  check("keep a file's own comment apart", ['var x;', '// licence'], moveX, ['', '// licence\n\nvar x;\n']);
  check(
    'insert before siblings and under new names',
    ['var x;\ndef f(p) {}\n', 'var b;\ndef g() {}\n'],
    (a, b) => planCopy(a.children, b, { names: ['^var', undefined], siblings: [b.variable('b'), b.variable('b')] }),
    ['var x;\ndef f(p) {}\n', 'var ^var;\nvar b;\ndef f(p) {}\ndef g() {}\n'],
  );
  check(
    'replace in place',
    ['// new\nvar x;\n', 'var x; // old\nvar z;\n'],
    (a, b) => planCopy(a.children, b, { replace: true }),
    ['// new\nvar x;\n', '// new\nvar x;\nvar z;\n'],
  );
  check(
    'move within a file',
    ['var a;\nvar b;\nvar c;\n', ''],
    (a) => planMove([a.variable('c')], a, { siblings: [a.variable('a')] }),
    ['var c;\nvar a;\nvar b;\n', ''],
  );
  const deleteX = (a) => planDelete([a.variable('x')]);
  check('leave a licence at the top', ['// Copyright 2020\n// Some Inc.\nvar x;\nvar y;\n', ''], moveX, [
    '// Copyright 2020\n// Some Inc.\nvar y;\n',
    'var x;\n',
  ]);
  check('take the comment below a licence', ['/* MIT License */\n// doc\nvar x;\nvar y;\n', ''], moveX, [
    '/* MIT License */\nvar y;\n',
    '// doc\nvar x;\n',
  ]);
  check(
    'keep the next comment out of a licence',
    ['// SPDX-License-Identifier: MIT\nvar x;\n// y\nvar y;', ''],
    deleteX,
    ['// SPDX-License-Identifier: MIT\n\n// y\nvar y;', ''],
  );
  check('insert below a licence', ['// doc\nvar x;', '// © 2020\ndef g() {}'], moveX, [
    '',
    '// © 2020\n\n// doc\nvar x;\ndef g() {}'.replace('©', '\xc2\xa9'),
  ]);
  check('take a comment on licences that is not at the top', ['var w;\n// licence key\nvar x;\n', ''], deleteX, [
    'var w;\n',
    '',
  ]);
  check('leave a comment with the declaration after it', ['var x; /* about y */ var y;', ''], deleteX, [
    '/* about y */ var y;',
    '',
  ]);
  check('take a comment from before them on their line', ['var w; /* about x */ var x;', ''], moveX, [
    'var w;',
    '/* about x */ var x;\n',
  ]);
  check('take all lines of a trailing comment', ['var x; // one\n       // two\n// y\nvar y;\n', ''], moveX, [
    '// y\nvar y;\n',
    'var x; // one\n       // two\n',
  ]);
  check("leave all lines of a neighbour's trailing comment", ['var w; // one\n       // two\nvar x;\n', ''], deleteX, [
    'var w; // one\n       // two\n',
    '',
  ]);
  check('move a broken declaration whose bounds are clear', ['var x = 42;\nvar y', ''], moveAll, [
    '',
    'var x = 42;\nvar y\n',
  ]);
  check('take a list of one destination for all', ['var x;\nvar y;\n', ''], (a, b) => planMove(a.children, [b]), [
    '',
    'var x;\nvar y;\n',
  ]);

  for (const text of ['def f(a) {\n  return a;', 'def f(a) {\n  var x;', 'export def f(a) {}', 'def f(a) {} more']) {
    it(`refuse to tear apart ${JSON.stringify(text)}`, async () => {
      const { file } = await project({ 'a.foo': text, 'b.foo': 'def f(other) {}', 'c.foo': '' });
      const [a, b, c] = ['a.foo', 'b.foo', 'c.foo'].map(file);
      const f = a.function('f', 1);
      const plans = [
        () => planMove([f], c),
        () => planCopy([f], c),
        () => planDelete([f]),
        () => planCopy(b.children, a, { replace: true }),
        () => planCopy(b.children, a, { names: ['g'], siblings: [f] }),
      ];
      expect(plans.map((plan) => failure(plan).code)).to.eql(plans.map(() => 'INVALID_CONTENTS'));
    });
  }

  check('swap two names', ['var a; var b;', ''], (a) => planRename(a.children, ['b', 'a']), ['var b; var a;', '']);
  check(
    'rename over another',
    ['var a;\nvar b;\n', ''],
    (a) => planRename([a.variable('a')], ['b'], { replace: true }),
    ['var b;\n', ''],
  );
  check(
    'delete, and keep legacy bytes',
    [Buffer.from('var a; // \xe9\x81\n\nvar x;\n', 'latin1'), ''],
    (a) => planDelete([a.variable('x')]),
    ['var a; // \xe9\x81\n', ''],
  );

  it('edit the buffers of working copies, and save those that were clean', async () => {
    const { root, file, deltas } = await project({ 'a.foo': 'var x;\n', 'b.foo': '' });
    const [a, b] = [file('a.foo'), file('b.foo')];
    for (const each of [a, b]) each.becomeWorkingCopy();
    a.buffer.append('var typed;\n');
    const plan = moveX(a, b);
    deltas();
    plan.apply();
    expect([a.buffer.text, a.buffer.isDirty, b.buffer.isDirty, diskOf(root)]).to.eql([
      'var typed;\n',
      true,
      false,
      { 'a.foo': 'var x;\n', 'b.foo': 'var x;\n' },
    ]);
    expect(deltas().slice(-2)).to.eql([
      'b.foo *{CHILDREN, CONTENT, FINE_GRAINED} | x +{}',
      'a.foo *{CHILDREN, CONTENT, FINE_GRAINED} | x -{}',
    ]);
  });

  it('leave the disk alone for a buffer that a program has supplied, whatever its listeners do', async () => {
    const { root, file } = await project({ 'a.foo': 'var x;' });
    const failures = [];
    const buffer = new TextBuffer('var own;', { onError: ({ message }) => failures.push(message) });
    buffer.onChange(() => expect.fail('listener'));
    file('a.foo').becomeWorkingCopy({ buffer });
    planRename(file('a.foo').children, ['y']).apply();
    expect([buffer.text, buffer.isDirty, diskOf(root), failures]).to.eql([
      'var y;',
      true,
      { 'a.foo': 'var x;' },
      ['listener'],
    ]);
  });

  itAtAnySize('leave valid files valid, with every comment and the expected delta', () => {
    fc.assert(
      fc.property(
        validText,
        validText,
        fc.infiniteStream(fc.boolean()),
        fc.nat(9),
        fc.boolean(),
        (textA, textB, picks, siblingIndex, isCopy) => {
          const { model, events } = modelOn([]);
          const [a, b] = [textA, textB].map((text, index) => {
            const file = model.externalFile(`${index}.foo`);
            file.becomeWorkingCopy({ buffer: new TextBuffer(text) });
            return file;
          });
          const chosen = a.children.filter(() => picks.next().value);
          fc.pre(chosen.length > 0);
          const comments = () =>
            [a, b]
              .flatMap(({ body }) => contentsOf(body).comments)
              .map((comment) => comment.replace(/\r\n?/g, '\n'))
              .sort();
          const before = comments();
          const options = {
            names: chosen.map((_, index) => `new${index}`),
            siblings: chosen.map(() => b.children[siblingIndex]),
          };
          (isCopy ? planCopy : planMove)(chosen, b, options).apply();

          expect([a, b].map(({ body }) => contentsOf(body).errors)).to.eql([0, 0]);
          if (!isCopy) expect(comments()).to.eql(before);
          const deltaOf = (file) => events.find(({ delta }) => delta.element.equals(file))?.delta;
          expect(deltaOf(b).children.map(({ kind, element }) => `${kind} ${element.name}`)).to.eql(
            options.names.map((name) => `added ${name}`),
          );
          expect(deltaOf(a)?.childrenThatWere('removed').length).to.equal(isCopy ? undefined : chosen.length);
        },
      ),
      runs(300),
    );
  });
});

describe('operations on files', () => {
  it('create, copy, move, rename and delete, each with its delta', async () => {
    const { model, root, file, deltas } = await project({ 'lib/': '' });
    const [top] = model.projects;
    const step = (plan) => {
      plan.apply();
      return deltas().join().replace('Foo *{CHILDREN} | root *{CHILDREN} | ', '');
    };
    expect(step(planCreateFile(top, 'a.foo', 'not checked'))).to.equal('a.foo +{}');
    expect(step(planCreateFile(top, 'a.foo', 'var a;', { force: true }))).to.equal('a.foo *{CONTENT}');
    expect(step(planCopy([file('a.foo')], top, { names: ['b.foo'] }))).to.equal('b.foo +{}');
    expect(step(planMove([file('a.foo')], top.folder('lib')))).to.equal(
      'a.foo -{MOVED_TO} | lib *{CHILDREN} | a.foo +{MOVED_FROM}',
    );
    expect(step(planRename([file('b.foo')], ['B.foo']))).to.equal('B.foo +{MOVED_FROM} | b.foo -{MOVED_TO}');
    expect(step(planDelete([file('B.foo'), file('B.foo').variable('a')]))).to.equal('B.foo -{}');
    expect([diskOf(root), names(await model.search(''))]).to.eql([{ 'lib/a.foo': 'var a;' }, ['a']]);
  });

  it('move from one disk to another', async () => {
    const { root, file, model } = await project({ 'a.foo': 'var a;', 'mounted/': '' });
    failWith('renameSync', 'EXDEV', (from, to) => from.includes('mounted') !== to.includes('mounted'));
    planMove([file('a.foo')], model.projects[0].folder('mounted')).apply();
    expect(diskOf(root)).to.eql({ 'mounted/a.foo': 'var a;' });
  });

  it('delete what has changed behind their back only when forced', async () => {
    const { root, file } = await project({ 'a.foo': 'var a;' });
    write(root, { 'a.foo': 'var changed;' });
    expect(failure(() => planDelete([file('a.foo')])).code).to.equal('OUT_OF_SYNC');
    planDelete([file('a.foo')], { force: true }).apply();
    expect(diskOf(root)).to.eql({});
  });
});

describe('an argument of the wrong sort', () => {
  it('gets an error that says what is expected', async () => {
    const { root, model, file } = await project({ 'a.foo': 'def f(x) {}' });
    const [hit] = await model.search('f');
    const owner = model.createOwner();
    for (const [call, code, message] of [
      [() => planDelete([hit]), 'NO_ELEMENTS_TO_PROCESS', 'but is the result of a search'],
      [() => planCopy([undefined], file('a.foo')), 'NO_ELEMENTS_TO_PROCESS', 'but is of type undefined'],
      [() => planDelete(hit.element), 'NO_ELEMENTS_TO_PROCESS', 'The elements must be a list'],
      [() => planRename([hit.element], 'other'), 'INVALID_NAME', 'The names must be a list'],
      [() => planRenameParameter(hit, 0, 'y'), 'NO_ELEMENTS_TO_PROCESS', 'must be a function of Foo'],
      [() => planCreateFile(root, 'b.foo', ''), 'NO_ELEMENTS_TO_PROCESS', 'must be a project or folder'],
      [() => owner.acquire(join(root, 'a.foo')), 'NO_ELEMENTS_TO_PROCESS', 'must be a file, but is of type string'],
      [() => owner.commit(hit.element), 'NO_ELEMENTS_TO_PROCESS', 'must be a file, but is the'],
      [() => model.search(/f/), 'INVALID_PATTERN', 'must be a string'],
      [() => FooModel.open(root), 'INVALID_PATH', 'folders must be a list'],
      [() => model.setFolders(root), 'INVALID_PATH', 'folders must be a list'],
    ]) {
      const error = await rejection(Promise.resolve().then(call));
      expect([error.name, error.code], String(call)).to.eql(['ModelError', code]);
      expect(error.message).to.contain(message);
    }
  });
});

describe('an element that is at its destination already', () => {
  const FILES = { 'inbox/x.foo': 'var a;', 'inbox/lib/x.foo': 'var b;', 'lib/x.foo': 'var a; var b;' };
  const replace = true;
  async function open() {
    const opened = await project(FILES);
    symlinkSync('x.foo', join(opened.root, 'lib/soft.foo'));
    linkSync(join(opened.root, 'lib/x.foo'), join(opened.root, 'hard.foo'));
    opened.model.refresh();
    const [top] = opened.model.projects;
    const [arriving, x, soft] = ['inbox/x.foo', 'lib/x.foo', 'lib/soft.foo'].map(opened.file);
    return { ...opened, top, lib: top.folder('lib'), newLib: top.folder('inbox').folder('lib'), arriving, x, soft };
  }

  // Each element has its destination, and perhaps a new name.
  for (const [what, entries] of Object.entries({
    'a file': ({ arriving, x, lib }) => [
      [arriving, lib],
      [x, lib],
    ],
    'a folder': ({ newLib, lib, top }) => [
      [newLib, top],
      [lib, top],
    ],
    'a file in a folder': ({ arriving, lib, top }) => [
      [arriving, lib],
      [lib, top],
    ],
    'a file that a merge reaches': ({ newLib, x, lib, top }) => [
      [newLib, top],
      [x, lib],
    ],
    'a link': ({ arriving, soft, lib }) => [
      [arriving, lib],
      [soft, lib],
    ],
    'a file that a link leads to': ({ arriving, x, lib }) => [
      [arriving, lib, 'soft.foo'],
      [x, lib],
    ],
    'a file with a hard link': ({ arriving, x, lib, top }) => [
      [arriving, top, 'hard.foo'],
      [x, lib],
    ],
    'a declaration': ({ arriving, x }) => [
      [arriving.variable('a'), x],
      [x.variable('a'), x],
    ],
  })) {
    it(`is not replaced if it is ${what}`, async () => {
      const opened = await open();
      for (const plan of [planMove, planCopy])
        for (const list of [entries(opened), entries(opened).reverse()]) {
          const [elements, places, names] = [0, 1, 2].map((column) => list.map((entry) => entry[column]));
          expect(failure(() => plan(elements, places, { names, replace })).code).to.equal('NAME_COLLISION');
        }
    });
  }

  it('is not replaced if it is renamed to its own name', async () => {
    const { x, lib, top } = await open();
    for (const [elements, name] of [
      [x.children, 'b'],
      [x.children, '^a'],
      [[top.folder('inbox'), lib], 'lib'],
    ])
      for (const list of [elements, elements.toReversed()])
        expect(failure(() => planRename(list, [name, name], { replace })).code).to.equal('NAME_COLLISION');
  });

  it('lets the others go where they replace nothing of it', async () => {
    const { root, arriving, lib, top } = await open();
    planMove([arriving, lib], [lib, top], { names: ['y.foo', undefined], replace }).apply();
    expect(diskOf(root)).to.include({ 'lib/y.foo': 'var a;', 'lib/x.foo': FILES['lib/x.foo'] });
  });
});

describe('an operation that fails', () => {
  const FILES = { 'a.foo': 'var x;\nvar y;\n', 'b.foo': 'var y;\n', 'open.foo': '/* open', 'locked.foo': 'var l;' };
  const REFUSALS = [
    ['NO_ELEMENTS_TO_PROCESS', () => planDelete([])],
    ['ELEMENT_DOES_NOT_EXIST', ({ a, b }) => planMove([a.variable('none')], b)],
    ['ELEMENT_DOES_NOT_EXIST', ({ x, file }) => planMove([x], file('none.foo'))],
    ['ELEMENT_DOES_NOT_EXIST', ({ x, b }) => planMove([x], b, { siblings: [b.variable('none')] })],
    ['ELEMENT_DOES_NOT_EXIST', ({ a }) => planCopy([a], a.parent.folder('none'))],
    ['ELEMENT_DOES_NOT_EXIST', ({ file }) => planDelete([file('none.foo')])],
    ['READ_ONLY', ({ x, file }) => planMove([x], file('locked.foo'))],
    ['READ_ONLY', ({ file }) => planDelete([file('locked.foo')])],
    ['INVALID_DESTINATION', ({ x, a }) => planMove([x], a.parent)],
    ['INVALID_DESTINATION', ({ a, b }) => planCopy([a], b)],
    ['INVALID_DESTINATION', ({ x, a, b }) => planCopy([x], [a, b])],
    ['INVALID_DESTINATION', ({ x, b }) => planMove([x], b.model.createOwner().acquire(b))],
    [
      'NAME_COLLISION',
      ({ x, b, file }) =>
        planMove([x, file('open.foo')], [b, b.parent], { names: [undefined, 'b.foo'], replace: true }),
    ],
    ['INVALID_SIBLING', ({ x, b }) => planMove([x], b, { siblings: [x] })],
    ['INVALID_NAME', ({ x }) => planRename([x], ['var'])],
    ['INVALID_NAME', ({ a }) => planRename([a], ['../a.foo'])],
    ['INVALID_NAME', ({ a }) => planCreateFile(a.parent, 'a.txt', '')],
    ['NAME_COLLISION', ({ a, b }) => planMove(a.children, b)],
    ['NAME_COLLISION', ({ a }) => planRename([a], ['b.foo'])],
    ['NAME_COLLISION', ({ a, b }) => planRename([a, b], ['b.foo', 'a.foo'], { replace: true })],
    ['NAME_COLLISION', ({ a }) => planCreateFile(a.parent, 'b.foo', '')],
    ['INVALID_CONTENTS', ({ a }) => planCreateFile(a.parent, 'c.foo', null)],
    ['INVALID_CONTENTS', ({ x, file }) => planMove([x], file('open.foo'))],
  ];
  for (const [code, plan] of REFUSALS) {
    it(`says ${code} for ${String(plan).split('=>')[1]}`, async () => {
      const { root, file } = await project(FILES);
      chmodSync(join(root, 'locked.foo'), 0o444);
      file('locked.foo').model.refresh();
      expect(
        failure(() => plan({ file, a: file('a.foo'), b: file('b.foo'), x: file('a.foo').variable('x') }).apply()).code,
      ).to.equal(code);
      expect(diskOf(root)).to.eql(FILES);
    });
  }

  it('changes nothing if its plan has gone stale', async () => {
    const { root, file } = await project(FILES);
    const [move, create] = [
      planMove([file('a.foo').variable('x')], file('b.foo')),
      planCreateFile(file('a.foo').parent, 'c.foo', ''),
    ];
    const changes = { 'a.foo': '\nvar x;', 'c.foo': 'var c;' };
    write(root, changes);
    expect([move, create].map((plan) => failure(() => plan.apply()).code)).to.eql(['STALE_SNAPSHOT', 'NAME_COLLISION']);
    expect(diskOf(root)).to.eql({ ...FILES, ...changes });
  });

  it('takes back what it wrote before a later write failed', async () => {
    const { root, file } = await project({
      'a.foo': 'var x;\nvar y;\nvar z; // 漢\n',
      'b.foo': '',
      'c.foo': '',
      'legacy.foo': Buffer.from('// \xe9\n', 'latin1'),
    });
    const before = diskOf(root);
    file('c.foo').becomeWorkingCopy();
    const plan = planMove(file('a.foo').children, ['b.foo', 'c.foo', 'legacy.foo'].map(file));
    expect(failure(() => plan.apply()))
      .to.include({ code: 'WRITE_FAILED' })
      .and.property('message')
      .to.contain("no character '漢'");
    expect([diskOf(root), file('c.foo').buffer.text, file('c.foo').buffer.isDirty]).to.eql([before, '', false]);
  });

  it('puts back the files that it moved or overwrote', async () => {
    const { root, file, model } = await project({
      'a.foo': 'var a;',
      'b.foo': 'var b;',
      'lib/a.foo': 'var old;',
      'lib/b.foo/': '',
    });
    const before = diskOf(root);
    const plan = planMove([file('a.foo'), file('b.foo')], model.projects[0].folder('lib'), { replace: true });
    expect([failure(() => plan.apply()).code, diskOf(root)]).to.eql(['NAME_COLLISION', before]);
  });
});

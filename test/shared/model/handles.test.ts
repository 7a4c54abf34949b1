import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { FooFolder, FooProject } from '../../../server/index.js';
import { removeDescendants } from '../../../shared/index.js';
import { failure, names } from '../../support/checks.js';
import { fixtures } from '../../support/folders.js';
import { itAtAnySize } from '../../support/hooks.js';
import { bodyOf, everything, modelOn, project } from '../../support/models.js';

describe('handles', () => {
  it('scenario 1: list the declarations of a file with labels and ranges', () => {
    const file = modelOn([join(fixtures(), 'Test002')])
      .model.project('Test002')
      .file('test.foo');
    expect(
      file.children.map(({ debugName, label, body }) => [debugName, label, body.fullRange.start, body.fullRange.end]),
    ).to.eql([
      ['x', 'x', 0, 6],
      ['y', 'y', 7, 13],
      ['f/0', 'f()', 15, 25],
      ['f/1', 'f(x)', 26, 37],
      ['f/2', 'f(x, y)', 38, 52],
    ]);
    expect(file.functions.map(({ parameterNames }) => parameterNames)).to.eql([[], ['x'], ['x', 'y']]);
    expect(names(file.variables)).to.eql(['x', 'y']);
    expect([file.body.fullRange, file.body.identifyingRange]).to.eql([{ start: 0, end: 52 }, undefined]);
    expect(file.variable('x').body.snapshot).to.equal(file.body.snapshot);
  });

  it('scenario 2: tell duplicates apart by occurrence', () => {
    const { children, element } = bodyOf('var x; var x; def x() {} def x(a) {} def x(b) {}');
    expect(children.map(({ debugName }) => debugName)).to.eql(['x', 'x#2', 'x/0', 'x/1', 'x#2/1']);
    expect(children.map((child) => child.equals(element.variable('x')))).to.eql([true, false, false, false, false]);
  });

  it('are values that need no element, and belong to one model', () => {
    const [{ model }, other] = [modelOn([]), modelOn([])];
    const make = (owner) => owner.project('P').folder('lib').file('a.foo').function('f', 2);
    const def = make(model);
    expect([def.equals(make(model)), def.equals(make(other.model)), def.exists(), def.label]).to.eql([
      true,
      false,
      false,
      'f',
    ]);
    expect(failure(() => def.body)).to.include({
      code: 'ELEMENT_DOES_NOT_EXIST',
      message: 'a.foo in lib in P does not exist',
    });
    expect(failure(() => def.file.parent.children).code).to.equal('ELEMENT_DOES_NOT_EXIST');
    expect(['a.txt', '../a.foo', 'A.FOO'].map((name) => model.project('P').file(name)?.name)).to.eql([
      undefined,
      undefined,
      'A.FOO',
    ]);
  });

  it('know their ancestors', () => {
    const top = modelOn([]).model.project('P');
    const [file, other] = [top.folder('lib').file('a.foo'), top.file('b.foo')];
    const x = file.variable('x');
    expect(names([...x.ancestors()])).to.eql(['a.foo', 'lib', 'P', 'Foo']);
    expect([x.closest(FooFolder).name, x.closest(FooProject).name, other.closest(FooFolder)]).to.eql([
      'lib',
      'P',
      undefined,
    ]);
    expect([top.isAncestorOf(x), x.isAncestorOf(x), other.isAncestorOf(x)]).to.eql([true, true, false]);
    expect(x.commonAncestor(other).equals(top)).to.equal(true);
    expect(names(removeDescendants([x, other, file.parent, top.file('b.foo')]))).to.eql(['b.foo', 'lib']);
  });

  it('open lazily and close silently', async () => {
    const { file, deltas } = await project({ 'lib/a.foo': 'var x;' });
    const a = file('lib/a.foo');
    a.model.close();
    expect([a.exists(), a.isOpen, a.parent.isOpen]).to.eql([true, false, false]);
    expect([a.variable('x').exists(), a.variable('y').exists(), a.isOpen, a.project.isOpen]).to.eql([
      true,
      false,
      true,
      true,
    ]);
    a.variable('x').close();
    expect(a.variable('x').isOpen).to.equal(true);
    a.project.close();
    expect([a.isOpen, a.variable('x').isOpen, deltas()]).to.eql([false, false, []]);
  });

  it('scenario 20: find the element at an offset, counting both ends', () => {
    const file = bodyOf('   var^x;  ').element;
    const kinds = [2, 3, 9, 10, 11, 12].map((offset) => file.elementAt(offset)?.kind);
    expect(kinds).to.eql(['file', 'var', 'var', 'file', 'file', undefined]);
  });

  it('scenario 21: prefer the earlier neighbour, and refuse a stale snapshot', () => {
    const file = bodyOf('var x;var y;').element;
    expect(file.elementAt(6).name).to.equal('x');
    file.buffer.append(' ');
    expect(failure(() => file.elementAt(99, file.buffer.snapshot)).code).to.equal('STALE_SNAPSHOT');
    expect(file.tryElementAt(6, file.buffer.snapshot)).to.equal(undefined);
    file.reconcile();
    expect(file.tryElementAt(7, file.buffer.snapshot).name).to.equal('y');
  });
});

describe('mementos', () => {
  it('keep their stored format', () => {
    const { model } = modelOn([]);
    const file = model.project('Proj').file('a.foo');
    const stored = {
      '=Proj{a.foo^x': file.variable('x'),
      '=Proj{a.foo^x!2': file.variable('x', 2),
      '=Proj{a.foo~f~2': file.function('f', 2),
      '=Proj{a.foo~f~0!3': file.function('f', 0, 3),
      '=Proj/a/b\\!\\{{c\\~1\\#.foo': model.project('Proj').folder('a').folder('b!{').file('c~1#.foo'),
      '@untitled:1{untitled:1^x': model.externalFile('untitled:1').variable('x'),
    };
    for (const [memento, element] of Object.entries(stored)) {
      expect(element.memento).to.equal(memento);
      expect(model.fromMemento(memento).equals(element)).to.equal(true);
    }
  });

  itAtAnySize('round-trip for any names', () => {
    const { model } = modelOn([]);
    const name = fc.string({ unit: fc.constantFrom(...'={^~@#%&[!12 aé😀\n', '\\'), minLength: 1 });
    fc.assert(
      fc.property(name, name, name, fc.nat(3), (top, inner, file, arity) => {
        const element = model
          .project(top)
          .folder(inner)
          .file(`${file}.foo`)
          .function('f', arity, arity + 1);
        return model.fromMemento(element.memento).equals(element);
      }),
    );
  });

  it('decode garbage to nothing', () => {
    const { model } = modelOn([]);
    const garbage = [
      'x',
      '=',
      '{a.foo',
      '=P{a.txt',
      '=P{a.foo~f',
      '=P{a.foo^x~1',
      '=P{a.foo^x!0',
      '=P{a.foo^x!1',
      '=P{a.foo^',
      '=P/..{a.foo',
      '=P{a.foo^x^y',
      '=P\\',
      '=P!2',
    ];
    expect(garbage.filter((memento) => model.fromMemento(memento))).to.eql([]);
  });
});

describe('the body cache', () => {
  const FILES = Object.fromEntries([...'abcde'].map((name) => [`${name}.foo`, `var ${name};`]));
  const ROOM_FOR_THREE = { cacheBytes: 2500 };
  const openOnes = (file) => [...'abcde'].filter((name) => file(`${name}.foo`).isOpen).join('');

  it('scenario 22: holds its bound, dropping the least recently used file with its declarations', async () => {
    const { file } = await project(FILES, ROOM_FOR_THREE);
    for (const name of 'abca') expect(file(`${name}.foo`).children).to.have.length(1);
    // Reading a cached declaration does not count as a use.
    expect(file('b.foo').variable('b').body.fullRange.end).to.equal(6);
    expect(file('d.foo').children).to.have.length(1);
    expect([openOnes(file), file('b.foo').variable('b').isOpen]).to.eql(['acd', false]);
  });

  it('scenario 23: never drops a working copy, and no answer changes', async () => {
    const { model, file } = await project(FILES, { cacheBytes: 1 });
    file('a.foo').becomeWorkingCopy();
    expect(await everything(model)).to.eql([...'abcde'].map((name) => `${name}.foo:${name}@4`));
    expect(openOnes(file)).to.match(/^a.$/);
  });
});

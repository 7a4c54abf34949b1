import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { names } from '../../support/checks.js';
import { project, showDelta } from '../../support/models.js';

describe('an owner', () => {
  it("sees its own copies before everybody's, and those before the disk", async () => {
    const { model, file, deltas } = await project({
      'a.foo': 'var diskA;',
      'b.foo': 'var diskB;',
      'c.foo': 'var diskC;',
    });
    for (const name of 'ab') {
      file(`${name}.foo`).becomeWorkingCopy();
      file(`${name}.foo`).buffer.setText(`var open${name};`);
      file(`${name}.foo`).reconcile();
    }
    deltas();
    const [owner, other] = [model.createOwner(), model.createOwner()];
    const copy = owner.acquire(file('a.foo'), 'var mine;');
    expect(names(await model.search('', { owner }))).to.eql(['mine', 'diskC', 'openb']);
    expect(names(await model.search('', { owner, scope: [file('a.foo')] }))).to.eql(['mine']);
    expect(names(await model.search('', { owner: other }))).to.eql(['diskC', 'opena', 'openb']);
    expect([copy.equals(file('a.foo')), owner.resolve(file('a.foo')).equals(copy), other.resolve(copy).owner]).to.eql([
      false,
      true,
      undefined,
    ]);
    expect([deltas(), names(model.workingCopies), names(owner.workingCopies)]).to.eql([
      [],
      ['a.foo', 'b.foo'],
      ['a.foo'],
    ]);
    expect(names(other.acquire(file('b.foo')).children)).to.eql(['openb']);
  });

  it('hides a file behind an empty copy, until it is disposed', async () => {
    const { model, file } = await project({ 'a.foo': 'var a;' });
    const owner = model.createOwner();
    const copy = owner.acquire(file('a.foo'), '');
    owner.acquire(copy);
    expect(await copy.project.findDeclaration('a', { owner })).to.equal(undefined);
    owner.dispose();
    expect([copy.exists(), names(await model.search('', { owner }))]).to.eql([false, ['a']]);
  });

  it('hears of the problems and deltas of its copies, whose saving reaches no file', async () => {
    const { model, file, root } = await project({ 'a.foo': 'var a;' });
    const heard = [];
    const owner = model.createOwner({ onProblems: (_, problems) => heard.push(problems.map(({ code }) => code)) });
    owner.listen(({ delta }) => heard.push(showDelta(delta)), ['reconcile']);
    owner.acquire(file('a.foo'));
    owner.acquire(file('a.foo'), 'var a').buffer.save();
    expect(heard).to.eql([[], 'a.foo *{CONTENT, FINE_GRAINED}', ['missing-token']]);
    expect(readFileSync(join(root, 'a.foo'), 'utf8')).to.equal('var a;');
  });

  it('makes scratch copies that are announced as added and create no file', async () => {
    const { model, root } = await project({});
    const owner = model.createOwner();
    const kinds = [];
    owner.listen(({ delta }) => kinds.push([...delta.walk()].at(-1).kind));
    const [first, second] = ['var a;', 'var b;'].map((text) => model.createScratchCopy(owner, text));
    expect([kinds, first.project.name, first.project.exists(), first.project.equals(second.project)]).to.eql([
      ['added', 'added'],
      ' ',
      false,
      false,
    ]);
    expect([names(await model.search('', { owner })), await model.search(''), readdirSync(root)]).to.eql([
      ['a', 'b'],
      [],
      [],
    ]);
  });

  it('supplies the source of a file that does not exist', async () => {
    const { model, root } = await project({ 'real.foo': 'var real;' });
    const owner = model.createOwner({ findSource: ({ name }) => (name === 'none.foo' ? undefined : 'var made;') });
    const find = (name, by) => model.findElement(join(root, name), by)?.children[0].name;
    expect([find('real.foo', owner), find('made.foo', owner), find('none.foo', owner), find('made.foo')]).to.eql([
      'real',
      'made',
      undefined,
      undefined,
    ]);
  });

  it('is asked for the file that is named after a declaration which no project has', async () => {
    const { model } = await project({ 'foo.json': { sourceRoots: ['src'] }, 'src/a.foo': 'var real;' });
    const asked = [];
    const findSource = ({ pathInProject }) => (asked.push(pathInProject), 'def made(a) {}');
    const [owner, [top]] = [model.createOwner({ findSource }), model.projects];
    expect([(await top.findDeclaration('real', { owner })).name, asked]).to.eql(['real', []]);
    expect([(await top.findDeclaration('made', { arity: 1, owner })).label, asked]).to.eql([
      'made(a)',
      ['src/made.foo'],
    ]);
    expect(await top.findDeclaration('made', { arity: 1 })).to.equal(undefined);
  });
});

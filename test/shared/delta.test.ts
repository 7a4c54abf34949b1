import { expect } from 'chai';
import { DeltaBuilder, DeltaFlag } from '../../shared/index.js';
import { modelOn, project, showDelta } from '../support/models.js';

const { CONTENT, DESCRIPTION } = DeltaFlag;

describe('a delta', () => {
  let model, root, file;
  beforeEach(() => {
    ({ model } = modelOn([]));
    root = model.project('P');
    file = root.file('a.foo');
  });

  const MERGES = [
    ['added', 'added', '+{CONTENT}'],
    ['added', 'removed', '?{}'],
    ['added', 'changed', '+{CONTENT}'],
    ['removed', 'added', '*{CONTENT}'],
    ['removed', 'removed', '-{CONTENT}'],
    ['removed', 'changed', '-{CONTENT}'],
    ['changed', 'added', '+{DESCRIPTION}'],
    ['changed', 'removed', '-{DESCRIPTION}'],
    ['changed', 'changed', '*{CONTENT, DESCRIPTION}'],
  ];
  for (const [earlier, later, expected] of MERGES) {
    it(`scenario 24: merges ${earlier} and ${later} into ${expected}`, () => {
      const builder = new DeltaBuilder(root)[earlier](root, CONTENT);
      expect(showDelta(builder[later](root, DESCRIPTION).build())).to.equal(`P ${expected}`);
    });
  }

  it('drops the ancestors of a cancelled child', () => {
    expect(showDelta(new DeltaBuilder(model).added(file).removed(file).build())).to.equal('Foo ?{}');
  });

  it('ignores what lies below an added element, and refuses what lies outside its root', () => {
    expect(showDelta(new DeltaBuilder(root).added(file).removed(file.variable('x')).build())).to.equal(
      'P *{CHILDREN} | a.foo +{}',
    );
    expect(() => new DeltaBuilder(file).added(root)).to.throw(RangeError);
  });

  it('merges whole deltas, and finds any element in them', () => {
    const [x, y] = ['x', 'y'].map((name) => file.variable(name));
    const later = new DeltaBuilder(model)
      .removed(x)
      .added(y)
      .resourceChanged(root, { kind: 'added', name: 'b' })
      .build();
    const delta = new DeltaBuilder(model).added(x).merge(later).build();
    expect(showDelta(delta)).to.equal(
      'Foo *{CHILDREN} | P *{CHILDREN, CONTENT} | a.foo *{CHILDREN, FINE_GRAINED} | y +{}',
    );
    expect([delta.find(model), delta.find(x), delta.find(y).kind]).to.eql([delta, undefined, 'added']);
    expect(delta.find(file).childrenThatWere('added')).to.eql([delta.find(y)]);
    expect(delta.find(root).resourceChanges).to.eql([{ kind: 'added', name: 'b' }]);
  });
});

describe('listeners', () => {
  it('hear events in order, even those that an earlier listener causes', async () => {
    const { model, file } = await project({});
    const heard = [];
    model.listen(() => file('new.foo').isWorkingCopy && file('new.foo').releaseWorkingCopy());
    model.listen(({ delta }) => heard.push(delta.find(file('new.foo')).kind));
    file('new.foo').becomeWorkingCopy();
    expect(heard).to.eql(['added', 'removed']);
  });

  it('run in order, survive one that throws, and hear only the types that they last asked for', async () => {
    const { model, file, errors } = await project({ 'a.foo': '' });
    const heard = [];
    const second = ({ type }) => heard.push(`second ${type}`);
    model.listen(() => expect.fail('broken listener'), ['reconcile']);
    const stop = model.listen(({ type }) => heard.push(`first ${type}`));
    model.listen(second);
    model.listen(second, ['reconcile']);
    const copy = file('a.foo');
    copy.becomeWorkingCopy();
    copy.buffer.append(' ');
    copy.reconcile();
    stop();
    model.listen(second, []);
    copy.releaseWorkingCopy();
    expect(heard).to.eql(['first change', 'first reconcile', 'second reconcile']);
    expect(errors.map(({ message }) => message)).to.eql(['broken listener']);
  });
});

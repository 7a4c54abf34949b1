// At these sizes, work that grows with the square of the input would run into the timeout.
import { expect } from 'chai';
import { openWorkspace } from 'foo-language-server/language';
import { folder } from '../../support/folders.js';
import { afterTest } from '../../support/hooks.js';
import { LINK } from './link.js';
import { command, serve } from './run-link.js';

const COUNT = 100_000;
const CHAIN = 1000;
const repeat = (line, count = COUNT) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');

/** Each case has the text, how many places the name at the cursor has, and perhaps the variant. */
const LARGE_FILES = {
  'references to one name': [`type T {} |T\n${repeat(() => 'T')}`, COUNT + 2],
  'references to as many names': [`type T {} |T\n${repeat((index) => `type T${index} { T${index} }`)}`, 2, 'project'],
  'locals of one name': [`func f { let x |x\n${repeat(() => 'let x x')} }`, 2],
  'locals of as many names': [`func f { let x |x\n${repeat((index) => `let x${index} x`)} }`, COUNT + 2],
  'nested locals': [`let x |x\n${repeat(() => '{ let x x')}`, 2],
  'unknown names': [`type T {} |T\n${repeat((index) => `x${index}`)}`, 2, 'project'],
};

async function searchEngineFor(variant, text) {
  const root = folder({ 'a.link': text });
  const workspace = await openWorkspace(LINK[variant], [root], { watch: false });
  afterTest(() => workspace.dispose());
  return { engine: workspace.searchEngine, file: workspace.fileAt(`${root}/a.link`) };
}

describe('references at a large size', () => {
  for (const [title, [text, places, variant = 'imports']] of Object.entries(LARGE_FILES)) {
    it(`serve 100,000 ${title} (${variant})`, async () => {
      const broken = `! ${repeat((index) => `# x${index}x`)}`;
      const { ask, definition, references, pulled } = await serve(variant, { 'a.link': text, 'b.link': broken });
      expect(await definition()).not.to.eql([]);
      expect(await ask('hover')).not.to.equal(null);
      expect(await references()).to.have.length(places);
      expect(await ask('documentHighlight')).to.have.length(places);
      expect(await ask('completion')).not.to.eql([]);
      expect(await pulled('a.link')).to.have.length(title === 'unknown names' ? 101 : 0);
      expect(Object.values((await ask('rename', { newName: 'fresh' })).changes)[0]).to.have.length(places);
    });
  }

  it('resolve 100,000 references to members of as many namesakes', async () => {
    const text = `T.|x\n${repeat(() => 'type T { value x } T.x')}`;
    const { ask, references, pulled } = await serve('imports', { 'a.link': text });
    expect(await references()).to.have.length(2 * COUNT + 1);
    expect(await pulled('a.link')).to.eql([]);
    expect(Object.values((await ask('rename', { newName: 'y' })).changes)[0]).to.have.length(2 * COUNT + 1);
  });

  it('find 100,000 hints among as many namesakes', async () => {
    const text = `o.|x\n${repeat((index) => `type T${index} { value x } o.x @x`)}`;
    const { references } = await serve('hints', { 'a.link': text });
    expect(await references({ context: { includeDeclaration: false } })).to.have.length(COUNT + 1);
  });

  it('resolve 100,000 hints in the library', async () => {
    const text = repeat((index) => `type T${index} { value x value y${index} } o.x o.y${index}`, COUNT / 2);
    const { engine, file } = await searchEngineFor('hints', text);
    expect(await engine.declarationsUsedBy(file)).to.have.length(COUNT);
  });

  it('follow a chain of 100,000 supertypes', async () => {
    const text = repeat((index) => `type T${index} { extends T${index + 1} }`);
    const { engine, file } = await searchEngineFor('imports', text);
    expect(await engine.hierarchyOf(file.children[COUNT / 2])).to.have.length(COUNT);
  });

  it('rename a name that 4,000 files of 20 kB use, under a heap of 512 MiB', async function () {
    this.timeout(600_000);
    const text = `import "a.link" T\n${repeat((index) => `type Other${index} { value some_field # ${'é…'.repeat(10)}\n}`, 350)}`;
    expect(Buffer.byteLength(text)).to.be.above(20_000);
    const users = Object.fromEntries(Array.from({ length: 4000 }, (_, index) => [`u${index}.link`, text]));
    const env = { NODE_OPTIONS: '--max-old-space-size=512' };
    const { ask } = await serve('imports', { 'a.link': 'type |T', ...users }, {}, env);
    expect(Object.keys((await ask('rename', { newName: 'U' })).changes)).to.have.length(4001);
  });

  for (const [title, use] of [
    ['only the first', ''],
    ['each', 'T'],
  ]) {
    it(`follow a chain of 1,000 reexports in which ${title} file uses the last`, async () => {
      const link = (index) => `import "f${index + 1}.link" reexport ${index === 0 ? '|T' : use}`;
      const chain = Object.fromEntries(Array.from({ length: CHAIN }, (_, index) => [`f${index}.link`, link(index)]));
      const { root, ask, definition, references, expected } = await serve('imports', {
        ...chain,
        [`f${CHAIN}.link`]: 'type ^T',
      });
      const places = use ? CHAIN + 1 : 2;
      expect(await definition()).to.eql(expected);
      expect(await ask('completion')).to.have.length(3);
      expect(await references()).to.have.length(places);
      expect(Object.keys((await ask('rename', { newName: 'U' })).changes)).to.have.length(places);
      expect(command('imports', root, 'check')).to.include({ status: 0, stdout: '' });
    });
  }
});

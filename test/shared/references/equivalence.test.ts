// Two ways to an answer must agree, in workspaces of any shape.
import { join, relative } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { REFERENCE_FEATURES } from '../../../server/features/references.js';
import { openWorkspace } from '../../../server/language.js';
import { analyze } from '../../../server/language/layout.js';
import { folder, linkTo } from '../../support/folders.js';
import { afterTest, cleanUp, lowerThresholds, runs } from '../../support/hooks.js';
import { LINK } from './link.js';
import { positionAt, sharedServers } from './run-link.js';

const NAMES = ['a.link', 'b.link', 'd/b.link', 'd/c.link', 'e/f.link', 'e/g/h.link'];
const IMPORTS = ['a.link', 'b.link', './b.link', 'c.link', 'via/c.link', 'f.link', 'g/h.link', 'std.link'].flatMap(
  (path) => ['', ' reexport', ' as p', ' as q reexport', ' beside'].map((rest) => `import "${path}"${rest}`),
);
const PARTS = ['package p', 'type A { value x }', 'type B { extends A }', 'enum E { value x }', '{ let A A }'];
const USES = ['A', 'A.x', 'p.A', 'q.A', 'p.q.B', '@B', 'x', '.p.B', 'p.E.x', 'type C { extends q.B }'];

const text = fc
  .tuple(
    fc.subarray(IMPORTS, { minLength: 1, maxLength: 4 }),
    fc.subarray(PARTS),
    fc.constantFrom('', '', '', '', '!'),
    fc.shuffledSubarray(USES, { minLength: 3 }),
  )
  .map((parts) => parts.flat().join('\n'));

const workspace = fc
  .tuple(
    fc.array(text, { minLength: NAMES.length, maxLength: NAMES.length }),
    fc.constantFrom({}, {}, { sourceRoots: ['e', 'd'] }, { sourceRoots: ['.'] }),
    fc.constantFrom({}, { 'd/link.json': {} }, { 'e/link.json': { requires: ['..'] } }),
  )
  .map(([texts, config, nested]) => ({
    ...Object.fromEntries(NAMES.map((name, index) => [name, texts[index]])),
    ...nested,
    'link.json': { ...config, libraries: ['../include'] },
    '../include/std.link': 'type A { value x }',
    via: linkTo('d'),
  }));

describe('find references', () => {
  const serve = sharedServers();

  for (const variant of ['imports', 'project']) {
    it(`equals asking for the definition of every mention (${variant})`, async () => {
      let count = 0;
      const check = async (files) => {
        const { client, uri, places } = await serve(variant, files);
        const listed = NAMES.filter((name) => !files['link.json'].sourceRoots?.includes('d') || name.includes('/'));
        const usesByTarget = new Map();
        for (const name of listed) {
          const { references } = LINK.imports.parse(files[name]);
          for (const { range } of references.flatMap((each) => [...each.qualifiers, each])) {
            const position = positionAt(files[name], range.start);
            // A namespace leads to the starts of files, which have no uses.
            const targets = (await client.ask('definition', uri(name), { position })) ?? [];
            for (const target of targets.filter((each) => each.range.end.character > 0)) {
              const key = JSON.stringify([target.uri, target.range.start]);
              usesByTarget.set(key, [...(usesByTarget.get(key) ?? []), { uri: uri(name), range: { start: position } }]);
            }
          }
        }
        for (const [key, uses] of usesByTarget) {
          const [target, position] = JSON.parse(key);
          const found = await client.ask('references', target, { position, context: { includeDeclaration: false } });
          expect(places(found), key).to.eql(places(uses));
          count += uses.length;
        }
      };
      await fc.assert(fc.asyncProperty(workspace, check).afterEach(cleanUp), { ...runs(25), endOnFailure: true });
      expect(count).to.be.above(300);
    });
  }
});

describe('every answer', () => {
  async function answers(variant, root, cacheBytes) {
    const model = await openWorkspace(LINK[variant], [root], { watch: false, cacheBytes });
    afterTest(() => model.dispose());
    const engine = model.searchEngine;
    const show = (elements) => elements.map(({ memento }) => memento);
    const all = [];
    for (const { element } of await model.search('')) {
      const uses = await engine.referencesTo(element);
      all.push(
        uses.map(({ element: user, range }) => [relative(root, user.file.path), range.start]),
        show(await engine.hierarchyOf(element)),
        show(await engine.declarationsUsedBy(element.file)),
      );
    }
    // The server has no setting for its cache, so this calls its features directly.
    const { references, rename } = REFERENCE_FEATURES;
    const place = ({ element }, range) => [element.memento, range.start];
    const change = ({ file, edits }) => [file.memento, edits];
    for (const file of NAMES.map((name) => model.fileAt(join(root, name))).filter((each) => each.exists())) {
      all.push(await analyze(model).problemsOf(file.body));
      for (const { range } of LINK.imports.parse(file.body.snapshot.text).references) {
        all.push(await references(file.body, range.start, true, {}, place));
        all.push(await rename(file.body, range.start, 'Z', {}, change).catch(({ message }) => message));
      }
    }
    return all;
  }

  for (const variant of ['imports', 'project', 'hints']) {
    it(`is the same with a tiny cache (${variant})`, async () => {
      const check = async (files) => {
        const root = folder(files);
        const expected = await answers(variant, root, undefined);
        expect(await answers(variant, root, 1)).to.eql(expected);
      };
      await fc.assert(fc.asyncProperty(workspace, check).afterEach(cleanUp), { ...runs(5), endOnFailure: true });
    });

    it(`is the same, apart from its order, if few files count as many (${variant})`, async () => {
      const sorted = (all) =>
        all.map((each) => (Array.isArray(each) ? each.map((item) => JSON.stringify(item)).sort() : typeof each));
      const check = async (files) => {
        const root = folder(files);
        const expected = await answers(variant, root, undefined);
        lowerThresholds();
        expect(sorted(await answers(variant, root, undefined))).to.eql(sorted(expected));
      };
      await fc.assert(fc.asyncProperty(workspace, check).afterEach(cleanUp), { ...runs(15), endOnFailure: true });
    });
  }
});

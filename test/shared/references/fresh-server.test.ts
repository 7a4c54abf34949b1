import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { eventually } from '../../support/checks.js';
import { write } from '../../support/folders.js';
import { cleanUp, runs } from '../../support/hooks.js';
import { positionAt, serve, start, stop, view } from './run-link.js';

const NAMES = ['a.link', 'b.link', 'd/b.link', 'd/c.link'];
const PARAMS = { initializationOptions: { workspaceDiagnostics: true } };
const IMPORTS = ['a.link', 'b.link', './b.link', 'd/c.link'].flatMap((path) =>
  ['', ' reexport', ' as p'].map((rest) => `import "${path}"${rest}`),
);
const PARTS = ['package p', 'type A { value x }', 'type B { extends A }', 'enum E { value x }', '{ let A A }'];
const USES = ['A', 'A.x', 'p.A', '@B', 'x', '.p.B'];

const text = fc
  .tuple(
    fc.subarray(IMPORTS, { maxLength: 2 }),
    fc.subarray(PARTS, { maxLength: 3 }),
    fc.constantFrom('', '', '', '', '', '', '!', 'CRASH'),
    fc.shuffledSubarray(USES, { minLength: 1, maxLength: 3 }),
  )
  .map((parts) => parts.flat().join('\n'));
const step = fc.record({
  action: fc.constantFrom('edit', 'edit', 'close', 'write', 'write', 'delete', 'configure'),
  name: fc.constantFrom(...NAMES),
  text,
});

/** Asks about the last name in each file. */
function answers({ client, uri, pulled }, texts) {
  const about = ([name, contents]) => {
    const ask = (feature, params) =>
      client
        .ask(feature, uri(name), { position: positionAt(contents, contents.length), ...params })
        .catch(({ message }) => message);
    const references = ask('references', { context: { includeDeclaration: true } });
    return Promise.all([
      name,
      ask('definition'),
      references,
      ask('completion'),
      ask('rename', { newName: 'B' }),
      pulled(name),
    ]);
  };
  return Promise.all(Object.entries(texts).map(about));
}

describe('a server that has seen edits and changes on disk', () => {
  for (const variant of ['imports', 'project']) {
    it(`answers as a new one does (${variant})`, async () => {
      const check = async (first, steps) => {
        const [stored, open] = [Object.fromEntries(NAMES.map((name, index) => [name, first[index]])), {}];
        const used = await serve(variant, stored, PARAMS);
        const { client, root, uri } = used;
        for (const [index, { action, name, text: contents }] of steps.entries()) {
          if (index % 2 === 0) await answers(used, { ...stored, ...open });
          if (action === 'edit') {
            if (name in open) client.change(uri(name), index + 2, { text: contents });
            else client.open(uri(name), contents);
            open[name] = contents;
          } else if (action === 'close') {
            if (name in open) client.close(uri(name));
            delete open[name];
          } else if (action === 'write') write(root, { [name]: (stored[name] = contents) });
          else if (action === 'delete') {
            rmSync(join(root, name), { force: true });
            delete stored[name];
          } else if (name.startsWith('d/'))
            write(root, { 'd/link.json': name === 'd/b.link' ? { requires: ['..'] } : {} });
          else rmSync(join(root, 'd/link.json'), { force: true });
        }

        const fresh = view(await start(variant).initialize(root, PARAMS), root);
        for (const [name, contents] of Object.entries(open)) fresh.client.open(uri(name), contents);
        const texts = { ...stored, ...open };
        const expected = await answers(fresh, texts).finally(() => stop(fresh.client));
        const diagnostics = NAMES.map((name) => expected.find(([each]) => each === name)?.at(-1) ?? []);
        // The pushes come first, because a request could make the server notice what it has missed.
        await eventually(() => expect(NAMES.map((name) => used.pushed(name) ?? [])).to.eql(diagnostics));
        await eventually(async () => expect(await answers(used, texts)).to.eql(expected));
      };
      const property = fc.asyncProperty(
        fc.tuple(...NAMES.map(() => text)),
        fc.array(step, { minLength: 4, maxLength: 14 }),
        check,
      );
      await fc.assert(property.afterEach(cleanUp), { ...runs(4), endOnFailure: true, includeErrorInReport: true });
    });
  }
});

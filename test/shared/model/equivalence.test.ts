import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { selectionRanges } from '../../../server/features/selection-ranges.js';
import { Documents } from '../../../server/lsp/documents.js';
import { Snapshot } from '../../../shared/index.js';
import { anyText, fragment } from '../../support/arbitraries.js';
import { uriOf } from '../../support/client.js';
import { folder } from '../../support/folders.js';
import { cleanUp, itAtAnySize, runs } from '../../support/hooks.js';
import { everything, modelOn } from '../../support/models.js';

const NAMES = ['a.foo', 'lib/b.foo', 'lib/c.foo'];

function open(root, options) {
  const { model } = modelOn([root], options);
  const documents = new Documents(model, { report: (error) => expect.fail(error.message) });
  const uri = (name) => uriOf(join(root, name));
  const answers = async () => [
    ...NAMES.map((name) =>
      documents.read(uri(name), ({ body }) => ({
        outline: body.childBodies.map(({ element, fullRange, identifyingRange, properties }) => [
          element.memento.slice(5),
          fullRange,
          identifyingRange,
          properties,
        ]),
        selections: [0, 7, 19, 40].map((offset) => selectionRanges(body, Math.min(offset, body.fullRange.end))),
        problems: body.problems,
        comments: body.properties.comments,
      })),
    ),
    await everything(model),
  ];
  return { model, documents, uri, answers };
}

describe('after any opens, edits, closes and evictions', () => {
  itAtAnySize('every answer equals that of a fresh model on the same texts', async () => {
    const name = fc.constantFrom(...NAMES);
    const step = fc.oneof(
      { weight: 2, arbitrary: fc.tuple(fc.constant('open'), name, anyText) },
      {
        weight: 6,
        arbitrary: fc.tuple(fc.constant('edit'), name, fc.oneof(fragment, fc.constant('')), fc.nat(200), fc.nat(8)),
      },
      fc.tuple(fc.constantFrom('close', 'evict', 'compare', 'compare'), name),
    );
    await fc.assert(
      fc.asyncProperty(
        anyText,
        anyText,
        anyText,
        fc.array(step, { maxLength: 25, size: 'max' }),
        fc.constantFrom(1, 4000, undefined),
        async (a, b, c, steps, cacheBytes) => {
          const disk = { [NAMES[0]]: a, [NAMES[1]]: b, [NAMES[2]]: c };
          const texts = { ...disk };
          const { model, documents, uri, answers } = open(folder(disk), { cacheBytes });
          for (const [kind, file, text, at, length] of [...steps, ['compare', NAMES[0]]]) {
            const document = documents.get(uri(file));
            if (kind === 'open' && !document) {
              documents.open({ uri: uri(file), version: 1, text: (texts[file] = text) });
            } else if (kind === 'edit' && document) {
              const boundaries = [...new Intl.Segmenter().segment(texts[file])]
                .map(({ index }) => index)
                .concat(texts[file].length);
              const first = at % boundaries.length;
              const [start, end] = [boundaries[first], boundaries[first + length] ?? texts[file].length];
              document.change([{ range: new Snapshot(texts[file]).positionsOf({ start, end }), text }], 2);
              texts[file] = texts[file].slice(0, start) + text + texts[file].slice(end);
            } else if (kind === 'close' && document) {
              documents.close(document);
              texts[file] = disk[file];
            } else if (kind === 'evict') {
              model.close();
            } else if (kind === 'compare') {
              expect(await answers()).to.eql(await open(folder(texts)).answers());
            }
          }
          await cleanUp();
        },
      ),
      runs(100),
    );
  });
});

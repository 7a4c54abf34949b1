import { expect } from 'chai';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { EditorBuffer } from '../../server/lsp/editor-buffer.js';
import { composeEdits } from '../../shared/text/compose.js';
import { applyEdits } from '../../shared/text/edit.js';
import { runs } from '../support/hooks.js';
import { range } from '../support/server.js';

const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((all) => all.join(''));

/** Each change starts a few characters from the last, mostly in one direction. `past` puts its end past the line's. */
const STORY = fc.constantFrom(['a', 'bc', '\n', '\r\n'], ['a', 'bc', '\n', '\r']).chain((pieces) => {
  const step = fc.record({
    distance: fc.integer({ min: -1, max: 6 }),
    length: fc.nat(3),
    past: fc.constantFrom(0, 0, 0, 50),
    text: textOf(pieces, 2),
  });
  return fc.tuple(textOf(pieces, 120), fc.boolean(), fc.array(step, { minLength: 20, maxLength: 50, size: 'max' }));
});

/** Gives the changes one at a time to a buffer, and returns them with that buffer's last text. */
function play([start, isForwards, steps]) {
  const buffer = bufferWith(start);
  let offset = isForwards ? 0 : start.length;
  const changes = steps.map(({ distance, length, past, text }) => {
    const document = TextDocument.create('', '', 0, buffer.text);
    offset += isForwards ? distance : -distance;
    const [from, to] = [document.positionAt(offset), document.positionAt(offset + length)];
    const change = { range: range(from.line, from.character, to.line, to.character + past), text };
    if (isForwards) offset += text.length;
    buffer.update([change], 1);
    return change;
  });
  return { changes, text: buffer.text };
}

function bufferWith(text) {
  const buffer = new EditorBuffer('untitled:1');
  buffer.update([{ text }], 0);
  return buffer;
}

function editsHeard(buffer, changes) {
  const lists = [];
  buffer.onChange((_snapshot, edits) => lists.push(edits));
  buffer.update(changes, 1);
  return lists;
}

describe('a didChange with many changes', () => {
  it('gives the text that they give one at a time, and edits that lead to it, also when those are composed', () => {
    const property = fc.property(STORY, (story) => {
      const [[start], { changes, text }] = [story, play(story)];
      const buffer = bufferWith(start);
      const lists = editsHeard(buffer, changes);
      expect(buffer.text).to.equal(text);
      expect(lists.reduce((each, edits) => applyEdits(each, edits).text, start)).to.equal(text);
      expect(applyEdits(start, composeEdits(lists, text)).text).to.equal(text);
    });
    fc.assert(property, runs(1000));
  });

  const REPLACE_ALL = {
    'from the top': (lines) => lines.map((line) => ({ range: range(2 * line, 0, 2 * line, 1), text: 'x\ny' })),
    'from the bottom': (lines) => lines.map((line) => ({ range: range(line, 0, line, 1), text: 'x\ny' })).reverse(),
    'as deletions and insertions': (lines) =>
      lines.flatMap((line) => [
        { range: range(2 * line, 0, 2 * line, 1), text: '' },
        { range: range(2 * line, 0, 2 * line, 0), text: 'x\ny' },
      ]),
  };

  for (const [title, changesFor] of Object.entries(REPLACE_ALL)) {
    it(`copies the text no more often for more replacements ${title}`, () => {
      const copiesFor = (count) => {
        const buffer = bufferWith('a;\r\n'.repeat(count));
        const { length } = editsHeard(buffer, changesFor([...Array(count).keys()]));
        expect(buffer.text).to.equal('x\ny;\r\n'.repeat(count));
        return length;
      };
      expect(copiesFor(400)).to.equal(copiesFor(100));
    });
  }
});

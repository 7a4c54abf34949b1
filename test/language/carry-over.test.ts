import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { openWorkspace } from '../../server/language.js';
import { Snapshot } from '../../shared/text/snapshot.js';
import { eventually, names } from '../support/checks.js';
import { folder } from '../support/folders.js';
import { afterTest, runs } from '../support/hooks.js';
import { at, range } from '../support/server.js';
import { NEST } from './nest.js';
import { command, serve } from './run-variant.js';
import { parseStrictly } from './variants.js';

const START = 'box shop {\r\n  # 😀\r\n  item alpha : int;\n  box inner { item beta; item gamma; }\n}\nitem omega;\n';
// Each `@` becomes a new name, so that no two declarations look alike to a diff.
const PIECES = [
  '',
  '',
  '!',
  '!',
  ' ',
  '\n',
  '\r\n',
  '😀',
  'x',
  ';',
  '}',
  'item ',
  'item @;',
  'box @ {',
  'box @ { item @; }\n',
];

const EDIT = fc.record({
  place: fc.nat(1000),
  length: fc.constantFrom(0, 0, 0, 1, 1, 3, 12),
  piece: fc.constantFrom(...PIECES),
  mendsError: fc.constantFrom(false, false, false, true),
  isWhole: fc.boolean(),
  next: fc.constantFrom('same message', 'next message', 'request'),
});
const EDITS = fc.array(EDIT, { minLength: 1, maxLength: 18, size: 'max' });

const flatten = (list) => list.flatMap((item) => [item, ...flatten(item.children ?? [])]);
const documentOf = (text) => TextDocument.create('', '', 0, text);

/** Edits a text, and tracks the declarations of its last complete version that no edit has touched. */
class Typist {
  #names = 0;

  constructor() {
    this.#take(START);
  }

  edit({ place, length, piece, mendsError }) {
    const { text } = this;
    const whole = (offset) => (/^(\r\n|😀)$/.test(text.slice(offset - 1, offset + 1)) ? offset + 1 : offset);
    const error = mendsError ? text.indexOf('!') : -1;
    const start = error >= 0 ? error : whole(place % (text.length + 1));
    const end = error >= 0 ? error + 1 : whole(Math.min(start + length, text.length));
    const inserted = error >= 0 ? '' : piece.replaceAll('@', () => `n${this.#names++}n`);
    const shift = (offset) => (offset > end ? offset + inserted.length - (end - start) : offset);
    this.untouched = this.untouched
      .filter((each) => each.end < start || each.start > end)
      .map((each) => ({ ...each, start: shift(each.start), end: shift(each.end) }));
    this.#take(text.slice(0, start) + inserted + text.slice(end));
    return { start, end, text: inserted };
  }

  #take(text) {
    this.text = text;
    const { declarations } = parseStrictly(text);
    if (declarations) this.untouched = flatten(declarations).map(({ name, fullRange }) => ({ name, ...fullRange }));
  }

  expectTrue(outline, parent = { start: 0, end: this.text.length }) {
    for (const { name, fullRange: full, identifyingRange: own, children } of outline) {
      expect(this.text.slice(own.start, own.end), this.text).to.equal(name);
      const offsets = [parent.start, full.start, own.start, own.end, full.end, parent.end];
      expect(offsets, this.text).to.eql(offsets.toSorted((a, b) => a - b));
      this.expectTrue(children, full);
    }
  }

  expectComplete(outline) {
    expect(names(flatten(outline)), JSON.stringify(this.text)).to.include.members(names(this.untouched));
  }
}

async function open(files) {
  const root = folder(files);
  const workspace = await openWorkspace({ ...NEST, parse: parseStrictly }, [root], { watch: false });
  afterTest(() => workspace.dispose());
  return { workspace, file: workspace.fileAt(join(root, 'a.nest')) };
}

describe('the outline of a text at which the parser gives up', () => {
  for (const [title, check] of [
    ['has each name in its range, and ranges that nest', 'expectTrue'],
    ['keeps every declaration that no edit touches', 'expectComplete'],
  ]) {
    it(`${title}, in the editor`, async () => {
      const { client, uri } = await serve('strict');
      const property = fc.asyncProperty(EDITS, async (edits) => {
        const [typist, document, changes] = [new Typist(), uri('a.nest'), []];
        client.close(document);
        client.open(document, START);
        for (const [index, edit] of edits.entries()) {
          const before = documentOf(typist.text);
          const { start, end, text } = typist.edit(edit);
          const replaced = { start: before.positionAt(start), end: before.positionAt(end) };
          changes.push(edit.isWhole ? { text: typist.text } : { range: replaced, text });
          const next = index === edits.length - 1 ? 'request' : edit.next;
          if (next !== 'same message') client.change(document, index + 2, ...changes.splice(0));
          if (next !== 'request') continue;
          const after = documentOf(typist.text);
          const offsets = (each) => ({ start: after.offsetAt(each.start), end: after.offsetAt(each.end) });
          const convert = (symbol) => ({
            name: symbol.name,
            fullRange: offsets(symbol.range),
            identifyingRange: offsets(symbol.selectionRange),
            children: (symbol.children ?? []).map(convert),
          });
          typist[check]((await client.ask('documentSymbol', document)).map(convert));
        }
      });
      await fc.assert(property, runs(60));
    });

    it(`${title}, in a working copy`, async () => {
      const { file } = await open({ 'a.nest': START });
      const convert = ({ element, fullRange, identifyingRange, childBodies }) => ({
        name: element.name,
        fullRange,
        identifyingRange,
        children: childBodies.map(convert),
      });
      const property = fc.property(EDITS, (edits) => {
        const typist = new Typist();
        file.becomeWorkingCopy();
        try {
          for (const [index, edit] of edits.entries()) {
            const change = typist.edit(edit);
            if (edit.isWhole) file.buffer.setText(typist.text);
            else file.buffer.replace(change, change.text);
            // A working copy knows the single edits only after its first reconcile.
            if (index > 0 && edit.next !== 'request') continue;
            file.reconcile();
            typist[check](file.body.childBodies.map(convert));
          }
        } finally {
          file.releaseWorkingCopy();
        }
      });
      fc.assert(property, runs(150));
    });
  }

  it('comes from the stored file, serves search and hover, and ends with the document', async () => {
    const stored = '# Sells.\nbox shop { item a; }\n';
    const { client, uri, diagnostics } = await serve('strict', { 'a.nest': stored, 'broken.nest': 'item b; !' });
    client.open(uri('a.nest'), `!\n\n${stored}`);
    expect(names(flatten(await client.ask('documentSymbol', uri('a.nest'))))).to.eql(['shop', 'a']);
    expect((await client.search('shop'))[0].location.range).to.eql(range(3, 4, 3, 8));
    expect((await client.ask('hover', uri('a.nest'), { position: at(3, 5) })).contents.value).to.contain('Sells.');
    await eventually(() => expect(diagnostics('a.nest').map(({ code }) => code)).to.eql(['bang']));

    client.open(uri('broken.nest'), 'item b;');
    client.change(uri('broken.nest'), 2, { text: 'item b; !' });
    expect(names(await client.search('b'))).to.eql(['b']);
    client.close(uri('broken.nest'));
    expect(await client.search('b')).to.eql([]);
    client.open(uri('broken.nest'), 'item b; !');
    expect(await client.ask('documentSymbol', uri('broken.nest'))).to.eql([]);
  });

  it('drops a name that was edited or has grown, and moves its children up', async () => {
    const { client, uri } = await serve('strict');
    const a = uri('a.nest');
    client.open(a, 'box shop { item a; }\n');
    const after = async (version, replaced, text) => {
      client.change(a, version, { range: replaced, text });
      return names(await client.ask('documentSymbol', a));
    };
    expect(await after(2, range(1, 0, 1, 0), '!')).to.eql(['shop']);
    expect(await after(3, range(0, 8, 0, 8), 's')).to.eql(['a']);
    expect(await after(4, range(0, 8, 0, 9), '')).to.eql(['shop']);
    expect(await after(5, range(0, 5, 0, 6), 't')).to.eql(['a']);
    expect(await after(6, range(1, 0, 1, 1), '')).to.eql(['stop']);
  });

  it('survives a burst of any length', async () => {
    const { client, uri } = await serve('strict');
    const a = uri('a.nest');
    const typed = [...`item typed;!${' '.repeat(100)}`];
    client.atOnce(() => {
      client.open(a, 'item first;\n');
      for (const [index, text] of typed.entries())
        client.change(a, index + 2, { range: range(1, index, 1, index), text });
    });
    expect(names(await client.ask('documentSymbol', a))).to.include('first');
  });

  it('is true also if a listener of the buffer reconciles at each edit', async () => {
    const { file } = await open({ 'a.nest': 'item a;' });
    file.becomeWorkingCopy();
    file.buffer.onChange(() => file.reconcile());
    for (const text of [' ', '!', '\n']) {
      file.buffer.replace({ start: 0, end: 0 }, text);
      expect(file.children.map(({ body }) => body.snapshot.slice(body.identifyingRange))).to.eql(['a']);
    }
  });

  it('comes from the stored file in a working copy whose buffer is broken from the start', async () => {
    const { workspace, file } = await open({ 'a.nest': 'item a;' });
    const buffer = file.openBuffer();
    buffer.append(' !');
    file.becomeWorkingCopy();
    buffer.append(' ');
    buffer.release();
    file.reconcile();
    expect([names(file.children), names(await workspace.search('a'))]).to.eql([['a'], ['a']]);
  });

  it('comes from a complete text in the middle of a burst, also if there was none before', async () => {
    const { client, uri } = await serve('strict');
    client.open(uri('a.nest'), '!');
    client.change(uri('a.nest'), 2, { text: 'item a;' }, { text: 'item a; !' });
    expect(names(await client.ask('documentSymbol', uri('a.nest')))).to.eql(['a']);
  });

  it('comes from a complete text near the end of a message with many keystrokes', async () => {
    const { client, uri } = await serve('strict');
    client.open(uri('a.nest'), '');
    const typed = [...`${' '.repeat(30)}item a;!`].map((text, index) => ({ range: range(0, index, 0, index), text }));
    client.change(uri('a.nest'), 2, ...typed);
    expect(names(await client.ask('documentSymbol', uri('a.nest')))).to.eql(['a']);
  });

  it('is not replaced by the outline of another text that a program has parsed', async () => {
    const { file } = await open({ 'a.nest': '' });
    file.becomeWorkingCopy();
    file.buffer.setText('item a;');
    file.reconcile();
    file.bodyFor(new Snapshot(''), file.body);
    file.buffer.append(' !');
    file.reconcile();
    expect(names(file.children)).to.eql(['a']);
  });

  it('is empty for the commands', () => {
    const root = folder({ 'a.nest': 'item a;', 'b.nest': 'item a; !' });
    expect(command('strict', root, 'symbols').stdout).to.equal('a.nest:1:6: item a\n');
    expect(command('strict', root, 'symbols -', 'item a; !').stdout).to.equal('');
  });
});

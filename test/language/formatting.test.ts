import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { smallEdits } from '../../shared/text/diff.js';
import { expectWholePairs, rejection } from '../support/checks.js';
import { diskOf, folder } from '../support/folders.js';
import { itAtAnySize, runs } from '../support/hooks.js';
import { edited, range } from '../support/server.js';
import { command, serve } from './run-variant.js';
import { FAILURES } from './variants.js';

const options = { tabSize: 8, insertSpaces: false };
const WRONG = [...Object.keys(FAILURES), 'null', 'number', 'buffer', 'promise', 'rejection'];
const textOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 14, size: 'max' }).map((all) => all.join(''));

describe("a defined language's format", () => {
  it('answers the request with small edits', async () => {
    const { client, uri } = await serve('formatting', { 'closed.nest': 'item  a;' });
    expect(client.capabilities.documentFormattingProvider).to.equal(true);
    expect(client.capabilities).not.to.have.property('documentRangeFormattingProvider');
    const format = (text) => {
      client.close(uri('a.nest'));
      client.open(uri('a.nest'), text);
      return client.ask('formatting', uri('a.nest'), { options });
    };
    expect(await format('ITEM 😀;\r\nitem b;\r\nitem 😀  ;')).to.eql([
      { range: range(0, 0, 0, 4), newText: 'item' },
      { range: range(2, 8, 2, 9), newText: '' },
    ]);
    expect([await format('item a;'), await format('leave'), await format('')]).to.eql([[], [], []]);
    expect(JSON.parse(edited('options', await format('options')))).to.eql(options);
    expect(edited('item  a;', await client.ask('formatting', uri('closed.nest'), { options }))).to.equal('item a;');
  });

  it('ends an edit past the last line only for Neovim', async () => {
    for (const [name, expected] of Object.entries({ Neovim: range(0, 7, 1, 0), helix: range(0, 7, 0, 7) })) {
      const { client, uri } = await serve('crlf', {}, { clientInfo: { name } });
      client.open(uri('a.nest'), 'item a;');
      expect(await client.ask('formatting', uri('a.nest'), { options })).to.eql([{ range: expected, newText: '\r\n' }]);
    }
  });

  it('fails only its own request if it throws or returns no string', async () => {
    const { root, client, uri } = await serve('formatting');
    for (const how of WRONG) {
      client.open(uri(`${how}.nest`), how);
      const { message } = await rejection(client.ask('formatting', uri(`${how}.nest`), { options }));
      expect(message).to.contain(`The formatter failed on ${join(root, `${how}.nest`)}: `);
    }
    expect(await client.stop()).to.equal(0);
  });

  itAtAnySize('gives edits that lead to the text, and that split no line end or character', () => {
    const anything = textOf('a', 'bc', ' ', '\t', '\n', '\r', '\r\n', '😀', '😁', '🈀', 'é', ';');
    const space = textOf(' ', '\n', '\r', '\r\n');
    const respaced = fc.tuple(space, space, space, space).map(([a, b, c, d]) => [`${a}😀${b}x`, `${c}😀${d}x`]);
    const property = fc.property(fc.oneof(fc.tuple(anything, anything), respaced), ([before, after]) => {
      const document = TextDocument.create('', '', 0, before);
      expectWholePairs(before, smallEdits(before, after));
      const edits = smallEdits(before, after).map(({ start, end, text }) => {
        return { range: { start: document.positionAt(start), end: document.positionAt(end) }, newText: text };
      });
      expect(edited(before, edits)).to.equal(after);
    });
    fc.assert(property, runs(2000));
  });

  it('is a command, which rewrites only what changes', () => {
    const files = { 'a.nest': 'ITEM  a;\r\n', 'b.nest': 'item b;', 'c.nest': 'leave' };
    const root = folder(files);
    expect(command('formatting', root, 'format --check')).to.include({ status: 1, stdout: 'a.nest\n' });
    expect(diskOf(root)).to.eql(files);
    expect(command('formatting', root, 'format')).to.eql({ status: 0, stdout: 'a.nest\n', stderr: '' });
    expect(diskOf(root)).to.eql({ ...files, 'a.nest': 'item a;\r\n' });
    expect(command('formatting', root, 'format -', 'options').stdout).to.equal('{"tabSize":2,"insertSpaces":true}');
    expect(command('formatting', root, 'format -', 'error')).to.include({ status: 2, stdout: 'error' });
  });

  it('never writes a file for which it threw or returned no string', () => {
    const files = Object.fromEntries(WRONG.map((how) => [`${how}.nest`, how]));
    const root = folder({ ...files, 'z.nest': 'ITEM z;' });
    const { status, stdout, stderr } = command('formatting', root, 'format');
    expect([status, stdout, diskOf(root)]).to.eql([2, 'z.nest\n', { ...files, 'z.nest': 'item z;' }]);
    for (const name of Object.keys(files)) expect(stderr).to.contain(`The formatter failed on ${join(root, name)}: `);
  });
});

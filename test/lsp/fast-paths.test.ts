import { expect } from 'chai';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { ByteList } from '../../server/io/byte-list.js';
import { openWorkspace } from '../../server/language.js';
import { SymbolConverter } from '../../server/lsp/symbol-converter.js';
import { kindNumbersFor } from '../../server/lsp/symbol-kinds.js';
import { TextBuffer } from '../../shared/index.js';
import { finishNow } from '../../shared/time-slices.js';
import { itAtAnySize, runs } from '../support/hooks.js';
import {} from '../support/server.js';

const anyString = fc.oneof(
  fc.string(),
  fc.string({ unit: 'binary' }),
  fc.constantFrom('"', '\\', '\n', '\x7f', '\x80'),
);

describe('a list of bytes', () => {
  it('holds what joining strings gives', () => {
    const part = fc.oneof(
      anyString.map((text) => ['addText', text, text]),
      anyString.map((text) => ['addBytes', Buffer.from(text), text]),
      fc.oneof(anyString, fc.constant('\ud800')).map((text) => ['addJsonString', text, JSON.stringify(text)]),
      fc.oneof(fc.nat(101), fc.nat()).map((number) => ['addNumber', number, String(number)]),
    );
    fc.assert(
      fc.property(fc.array(part), (parts) => {
        const list = new ByteList(1);
        for (const [method, value] of parts) list[method](value);
        expect(list.bytes.toString()).to.equal(parts.map(([, , text]) => text).join(''));
      }),
      runs(300),
    );
  });
});

describe('an outline that is written straight from the table', () => {
  // The server joins the lines of a name or a detail, which another test covers.
  const anyLine = anyString.map((text) => text.replace(/[\r\n]/g, '\t'));
  const { forest } = fc.letrec((tie) => ({
    forest: fc.array(tie('tree'), { maxLength: 3 }),
    tree: fc.record({
      name: anyLine.map((text) => `n${text}`),
      kind: fc.constantFrom('class', 'field'),
      detail: fc.option(
        anyLine.map((text) => `d${text}`),
        { nil: undefined },
      ),
      gap: fc.constantFrom('', ' ', '\n', '\r\n'),
      children: fc.oneof({ maxDepth: 3 }, fc.constant([]), tie('forest')),
    }),
  }));

  /** A text like `(a(b))`, with its declarations. */
  function layOut(trees) {
    let text = '';
    const place = ({ name, kind, detail, gap, children }) => {
      const start = (text += gap).length;
      const identifyingRange = { start: start + 1, end: (text += `(${gap}x`).length };
      const placed = children.map(place);
      return {
        name,
        kind,
        detail,
        identifyingRange,
        children: placed,
        fullRange: { start, end: (text += ')').length },
      };
    };
    const declarations = trees.map(place);
    return { text, declarations };
  }

  itAtAnySize('is the one that plain objects give', async () => {
    let declarations = [];
    const kinds = { class: 'Class', field: 'Field' };
    const language = { id: 'x', version: '1', extensions: ['.x'], kinds, parse: () => ({ declarations }) };
    const workspace = await openWorkspace(language, [], { watch: false });
    fc.assert(
      fc.property(forest, (trees) => {
        const laidOut = layOut(trees);
        ({ declarations } = laidOut);
        const document = TextDocument.create('', '', 0, laidOut.text);
        const positions = ({ start, end }) => ({ start: document.positionAt(start), end: document.positionAt(end) });
        const toSymbol = ({ name, kind, detail, fullRange, identifyingRange, children }) => ({
          name,
          detail,
          kind: kind === 'class' ? 5 : 8,
          range: positions(fullRange),
          selectionRange: positions(identifyingRange),
          children: children.length > 0 ? children.map(toSymbol) : undefined,
        });
        const body = workspace.externalFile('a.x').$bodyFor(new TextBuffer(laidOut.text).snapshot);
        const { chunks } = finishNow(new SymbolConverter(body, false, kindNumbersFor(undefined)).toTree().encode());
        expect(Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))).toString()).to.equal(
          JSON.stringify(declarations.map(toSymbol)),
        );
      }),
      runs(200),
    );
    workspace.dispose();
  });
});

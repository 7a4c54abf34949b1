import { Writable } from 'node:stream';
import { expect } from 'chai';
import fc from 'fast-check';
import { identifyMessage } from '../../server/lsp/wire/dropped-message.js';
import { findExceededLimit } from '../../server/lsp/wire/message-limits.js';
import { eventually } from '../support/checks.js';
import { frame } from '../support/client.js';
import { itAtAnySize, lowerThresholds } from '../support/hooks.js';
import {} from '../support/server.js';
import { FrameWriter } from '../../server/lsp/wire/frame-writer.js';
import { FrameSplitter, toFrame } from '../../server/lsp/wire/frames.js';
import { JsonText } from '../../server/lsp/wire/json-text.js';
import { finishNow } from '../../shared/time-slices.js';

const bytesOf = (result) =>
  Buffer.concat([...toFrame({ jsonrpc: '2.0', id: 1, result })].map((piece) => Buffer.from(piece)));
const expectSameBytes = (json, plain) =>
  expect(bytesOf(finishNow(json.encode())).equals(bytesOf(plain))).to.equal(true);

describe('JSON that is made in pieces', () => {
  itAtAnySize('has the very bytes of a plain list', () => {
    fc.assert(
      fc.property(fc.constantFrom(0, 1, 249, 250, 251, 700), fc.string({ unit: 'grapheme' }), (length, text) => {
        const sources = Array.from({ length }, (_, index) => index);
        const convert = (index) => ({ index, text });
        expectSameBytes(JsonText.map(sources, convert), sources.map(convert));
      }),
    );
  });

  itAtAnySize('has the very bytes of a plain list of numbers', () => {
    for (const length of [0, 1, 20_000, 20_001]) {
      const data = Array.from({ length }, (_, index) => index * 7);
      expectSameBytes(JsonText.numbers(Int32Array.from(data)).asField('data'), { data });
    }
  });

  it('has the very bytes of a plain list when it is too long to be kept', () => {
    const items = Array.from({ length: 3000 }, (_, index) => `${index}${'é'.repeat(2000)}`);
    expectSameBytes(JsonText.map(items, String), items);
  });
});

describe('outgoing messages', () => {
  it('wait for a slow reader, and then reach it whole and in order', async () => {
    lowerThresholds();
    let received = '';
    const output = new Writable({
      write(chunk, _encoding, done) {
        received += chunk;
        setImmediate(done);
      },
    });
    const writer = new FrameWriter(output);
    const messages = ['a', 'b'].map((letter) => Array.from({ length: 100 }, (_, index) => `${letter}${index},`));
    const sent = messages.map((pieces) => writer.send(pieces.values()));
    expect(output.writableLength).to.be.below(100);
    await eventually(() => expect(received).to.equal(messages.flat().join('')));
    await Promise.all(sent);
  });
});

describe('incoming bytes', () => {
  it('give the same bodies wherever they are cut, also after a length that is wrong', () => {
    const texts = fc.array(fc.string({ unit: 'grapheme' }), { minLength: 1 });
    fc.assert(
      fc.property(texts, fc.integer({ min: 1, max: 80 }), (bodies, size) => {
        const skipped = JSON.stringify(`é${frame('1')}`);
        const bytes = Buffer.from(`Content-Length: 99999999999\r\n\r\n${skipped}${bodies.map(frame).join('')}`);
        const seen = [];
        const note = (...args) => seen.push(...args);
        const splitter = new FrameSplitter({ onBody: note, onGarbage: note, onTooLong: note, onSkipped: note });
        for (let at = 0; at < bytes.length; at += size) splitter.push(bytes.subarray(at, at + size));
        splitter.end();
        expect(seen).to.eql([99999999999, 99999999999, skipped, skipped, ...bodies]);
      }),
    );
  });

  it('are measured by their structure, whatever their strings hold', () => {
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...'"\\[]{},') }), (text) => {
        const nested = (depth) => `[${JSON.stringify(text)},`.repeat(depth) + `0${']'.repeat(depth)}`;
        expect(findExceededLimit(nested(500))).to.equal(undefined);
        expect(findExceededLimit(nested(501))).to.contain('deeper');
      }),
    );
  });

  it('are identified by their ends, in any order of fields', () => {
    const shuffled = (fields) => fc.shuffledSubarray(Object.entries(fields), { minLength: 4 }).map(Object.fromEntries);
    const text = ',"id":9,"uri":"decoy"}'.repeat(100);
    const messages = shuffled({ uri: 'file:///é"', version: 3, id: 8, text }).chain((textDocument) =>
      shuffled({ jsonrpc: '2.0', id: 'x', method: 'a/b', params: { textDocument } }),
    );
    fc.assert(
      fc.property(messages, fc.constantFrom(0, 1), (message, indent) => {
        const json = JSON.stringify(message, undefined, indent).replaceAll('/', '\\/');
        const expected = { id: 'x', method: 'a/b', uri: 'file:///é"', version: 3 };
        expect(identifyMessage(json.slice(0, 300), json.slice(-300))).to.eql(expected);
      }),
    );
  });
});

import { expect } from 'chai';
import fc from 'fast-check';
import { toFrame } from '../../server/lsp/frames.js';
import { JsonText } from '../../server/lsp/json-text.js';
import { finishNow } from '../../shared/time-slices.js';

const bytesOf = (result) =>
  Buffer.concat([...toFrame({ jsonrpc: '2.0', id: 1, result })].map((piece) => Buffer.from(piece)));
const expectSameBytes = (json, plain) =>
  expect(bytesOf(finishNow(json.encode())).equals(bytesOf(plain))).to.equal(true);

describe('JSON that is made in pieces', () => {
  it('has the very bytes of a plain list', () => {
    fc.assert(
      fc.property(fc.constantFrom(0, 1, 249, 250, 251, 700), fc.string({ unit: 'grapheme' }), (length, text) => {
        const sources = Array.from({ length }, (_, index) => index);
        const convert = (index) => ({ index, text });
        expectSameBytes(JsonText.map(sources, convert), sources.map(convert));
      }),
    );
  });

  it('has the very bytes of a plain list of numbers', () => {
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

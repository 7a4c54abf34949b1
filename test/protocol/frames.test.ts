import { expect } from 'chai';
import fc from 'fast-check';
import { toFrame } from '../../server/lsp/frames.js';
import { SerializedList } from '../../server/lsp/serialized-list.js';

describe('a list that is serialized in pieces', () => {
  it('gives the very bytes of a plain one', () => {
    fc.assert(
      fc.property(fc.constantFrom(0, 1, 249, 250, 251, 700), fc.string({ unit: 'grapheme' }), (length, text) => {
        const sources = Array.from({ length }, (_, index) => index);
        const convert = (index) => ({ index, text });
        const bytes = (result) => Buffer.concat(toFrame({ jsonrpc: '2.0', id: 1, result }));
        expect(bytes(SerializedList.of(sources, convert)).equals(bytes(sources.map(convert)))).to.equal(true);
      }),
    );
  });
});

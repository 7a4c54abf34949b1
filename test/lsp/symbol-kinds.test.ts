import { expect } from 'chai';
import fc from 'fast-check';
import { kindNumbersFor } from '../../server/lsp/symbol-kinds.js';
import { SYMBOL_KINDS } from '../../server/language/symbol-kinds.js';
import { serve } from '../support/server.js';

describe('the kind of a symbol', () => {
  it('is one of the first 18 for a client that lists none', () => {
    for (const valueSet of [undefined, null, [], 'all']) {
      const given = [...kindNumbersFor(valueSet).values()].map((number) => SYMBOL_KINDS[number - 1]);
      const standIns = ['Class', 'Property', 'Constant', 'Constant', 'Class', 'Property', 'Function', 'Class'];
      expect(given).to.eql([...SYMBOL_KINDS.slice(0, 18), ...standIns]);
    }
  });

  it('is always one that the client lists, and its own if possible', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 26 }), { minLength: 1 }), (valueSet) => {
        const given = [...kindNumbersFor(valueSet).values()];
        expect([valueSet.map((number) => given[number - 1]), new Set(given)]).to.eql([valueSet, new Set(valueSet)]);
      }),
    );
  });

  it('follows the list for each request', async () => {
    for (const hierarchicalDocumentSymbolSupport of [true, false]) {
      const capabilities = {
        textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport, symbolKind: { valueSet: [6, 8] } } },
        workspace: { symbol: { symbolKind: { valueSet: [12, 14] } } },
      };
      const { client, uri } = await serve({ 'a.foo': 'var a; def f() {}' }, { capabilities });
      const replies = [await client.ask('documentSymbol', uri('a.foo')), await client.search()];
      expect(replies.flat().map(({ kind }) => kind)).to.eql([8, 6, 14, 12]);
    }
  });
});

import { join } from 'node:path';
import { expect } from 'chai';
import { Client, uriOf } from '../support/client.js';
import { folder, REPOSITORY } from '../support/folders.js';
import { afterTest } from '../support/hooks.js';
import { at, range } from '../support/server.js';

const TEXT = 'var abcdef;      \n';
const [FULL, NAME] = [range(0, 0, 0, 14), range(0, 5, 0, 8)];

for (const state of ['open', 'closed']) {
  describe(`the ranges in the cached body of a file that is ${state}`, () => {
    it('are those of documentSymbol, workspace/symbol and selectionRange', async () => {
      const root = folder({ 'a.foo': TEXT });
      const uri = uriOf(join(root, 'a.foo'));
      const server = join(REPOSITORY, 'test/lsp/tampering-server.js');
      const client = new Client([process.execPath, '--import', 'tsx/esm', server, '--stdio']);
      afterTest(() => client.stop());
      await client.initialize(root);
      if (state === 'open') client.open(uri, TEXT);
      expect((await client.search('abc'))[0].location.range).to.eql(range(0, 4, 0, 10));
      await client.ask('tamper', uri, { fullRange: { start: 0, end: 14 }, identifyingRange: { start: 5, end: 8 } });

      const [symbol] = await client.ask('documentSymbol', uri);
      expect([symbol.range, symbol.selectionRange]).to.eql([FULL, NAME]);
      expect((await client.search('abc'))[0].location.range).to.eql(NAME);
      const [selection] = await client.ask('selectionRange', uri, { positions: [at(0, 6)] });
      expect([selection.range, selection.parent.range]).to.eql([NAME, FULL]);
    });
  });
}

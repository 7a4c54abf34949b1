import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { eventually } from '../../support/checks.js';
import { frame, unframe, uriOf } from '../../support/client.js';
import { folder, write } from '../../support/folders.js';
import { command, serve } from './run-link.js';

const UNKNOWN = ["unknown-name: Unknown name 'T'"];
const MISSING = ["unknown-import: Cannot find the file 'd/c.link'"];
const USER = 'import "b.link" T';

describe('unknown names and imports', () => {
  for (const variant of ['imports', 'project']) {
    it(`follow other files, in open and in closed files (${variant})`, async () => {
      const files = { 'open.link': '', 'closed.link': USER, 'b.link': 'import "d/c.link" reexport', 'd/c.link': '' };
      const params = { initializationOptions: { workspaceDiagnostics: true } };
      const { client, root, uri, pushed, pulled } = await serve(variant, files, params);
      const shows = (expected, names = ['open.link', 'closed.link']) =>
        eventually(async () => {
          for (const name of names) expect([pushed(name) ?? [], await pulled(name)]).to.eql([expected, expected]);
          const { items } = await client.request('workspace/diagnostic', { previousResultIds: [] });
          expect(items.filter((item) => names.map(uri).includes(item.uri))).to.have.length(
            expected.length * names.length,
          );
        });
      client.open(uri('open.link'), USER);
      await shows(UNKNOWN);
      client.open(uri('d/c.link'), 'type T');
      await shows([]);
      client.change(uri('d/c.link'), 2, { text: 'type U' });
      await shows(UNKNOWN);
      client.change(uri('d/c.link'), 3, { text: 'type T' });
      await shows([]);
      client.close(uri('d/c.link'));
      await shows(UNKNOWN);
      write(root, { 'd/c.link': 'type T' });
      await shows([]);
      rmSync(join(root, 'd'), { recursive: true });
      await (variant === 'imports' ? shows(MISSING, ['b.link']) : shows(UNKNOWN));
      write(root, { 'd/c.link': 'type V' });
      await shows([], ['b.link']);
      await shows(UNKNOWN);
    });

    it(`arrive when a job pipes in a whole session (${variant})`, () => {
      const root = folder({ 'b.link': 'type Known' });
      const textDocument = { uri: uriOf(join(root, 'a.link')), languageId: 'link', version: 1, text: `${USER} Known` };
      const session = [
        { id: 1, method: 'initialize', params: { processId: null, rootUri: uriOf(root), capabilities: {} } },
        { method: 'initialized', params: {} },
        { method: 'textDocument/didOpen', params: { textDocument } },
        { id: 2, method: 'shutdown' },
        { method: 'exit' },
      ];
      const { status, stdout } = command(variant, root, '--stdio', session.map(frame).join(''));
      const pushes = unframe(Buffer.from(stdout)).messages.filter(({ method }) => method?.endsWith('Diagnostics'));
      expect([status, pushes.at(-1).params.diagnostics.map(({ message }) => message)]).to.eql([
        0,
        ["Unknown name 'T'"],
      ]);
    });
  }

  for (const [how, create] of Object.entries({
    saved: ({ root }) => write(root, { 'b.link': 'type T' }),
    'opened without being saved': ({ client, uri }) => client.open(uri('b.link'), 'type T'),
  })) {
    it(`go when a missing file is ${how}`, async () => {
      // With source roots, no file is found by the ending of its path.
      const server = await serve('imports', { 'link.json': { sourceRoots: ['.'] }, 'a.link': USER });
      server.client.open(server.uri('a.link'), USER);
      await eventually(() => expect(server.pushed('a.link')).to.eql(["unknown-import: Cannot find the file 'b.link'"]));
      create(server);
      await eventually(() => expect(server.pushed('a.link')).to.eql([]));
    });
  }

  it('depend on `beside`, also if two files in a folder import the same path', () => {
    const root = folder({
      'link.json': { sourceRoots: ['.'] },
      'types.link': 'type Top',
      'svc/types.link': 'type Near',
      'svc/a.link': 'import "types.link" beside Near',
      'svc/b.link': 'import "types.link" Top',
    });
    expect(command('imports', root, 'check')).to.include({ status: 0, stdout: '' });
  });

  it('make the server ask a client that pulls to pull again', async () => {
    const capabilities = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };
    const { client, uri, pulled } = await serve('imports', { 'a.link': USER, 'b.link': '' }, { capabilities });
    client.open(uri('a.link'), USER);
    client.open(uri('b.link'), '');
    expect(await pulled('a.link')).to.eql(UNKNOWN);
    await client.search();
    const refreshes = () => client.all('workspace/diagnostic/refresh').length;
    const before = refreshes();
    client.change(uri('b.link'), 2, { text: 'type T' });
    await eventually(() => expect(refreshes()).to.be.above(before));
    expect(await pulled('a.link')).to.eql([]);
  });

  it('are not reported for a file in a nested project that the scan has not reached', async () => {
    const root = folder({ 'a.link': 'import "d/e/b.link" T', 'd/link.json': {}, 'd/e/b.link': 'type T' });
    expect(command('imports', root, 'check a.link')).to.include({ status: 0, stdout: '' });
  });
});

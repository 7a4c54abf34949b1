import { expect } from 'chai';
import { eventually, rejection } from '../../support/checks.js';
import { range } from '../../support/server.js';
import { serve, sharedServers } from './run-link.js';

/** Shows each token as its text and type, with a `!` if it is a declaration. */
function decoded({ client, files }, { data }) {
  const { tokenTypes } = client.capabilities.semanticTokensProvider.legend;
  const [tokens, lines] = [[], files['a.link'].split('\n')];
  for (let index = 0, line = 0, column = 0; index < data.length; index += 5) {
    const [down, right, length, type, modifiers] = data.slice(index, index + 5);
    [line, column] = [line + down, down > 0 ? right : column + right];
    tokens.push(`${lines[line].slice(column, column + length)} ${tokenTypes[type]}${modifiers ? '!' : ''}`);
  }
  return tokens.join(', ');
}

describe('the semantic tokens of a language with references', () => {
  const serveShared = sharedServers();
  const FILES = {
    'a.link': '|import "b.link"\nfunc f { let v:p.T # 😀\nv.x Missing }\nenum E',
    'b.link': 'package p type T { value x }',
  };

  it('mark the declarations and the resolved references', async () => {
    const server = await serveShared('typed', FILES);
    expect(decoded(server, await server.ask('semanticTokens/full'))).to.equal(
      'f function!, v variable!, p namespace, T class, v variable, x property, E enum!',
    );
    expect(decoded(server, await server.ask('semanticTokens/range', { range: range(2, 2, 2, 9) }))).to.equal(
      'x property',
    );
  });

  it('mark a place once', async () => {
    const server = await serveShared('shared', { 'a.link': '|type T {} T' });
    expect(decoded(server, await server.ask('semanticTokens/full'))).to.equal('T class, T class');
  });

  it('have only the types that the client knows', async () => {
    const semanticTokens = { tokenTypes: ['property', 'enum'], tokenModifiers: [] };
    const server = await serve('typed', FILES, { capabilities: { textDocument: { semanticTokens } } });
    expect(decoded(server, await server.ask('semanticTokens/full'))).to.equal('x property, E enum');
  });

  it('are refreshed when another file changes what a name means', async () => {
    const capabilities = { workspace: { semanticTokens: { refreshSupport: true } } };
    const server = await serve('typedHints', FILES, { capabilities });
    const { client, uri, files } = server;
    client.open(uri('a.link'), files['a.link']);
    await server.ask('semanticTokens/full');
    client.open(uri('b.link'), 'package p type T { func x }');
    await eventually(() => expect(client.all('workspace/semanticTokens/refresh')).to.have.length(1));
    expect(decoded(server, await server.ask('semanticTokens/full'))).to.contain('x function');
  });

  it('give way to those of the definition', async () => {
    const announcing = await serve('announcesTokens', FILES);
    expect(announcing.client.capabilities.semanticTokensProvider).to.eql({
      legend: { tokenTypes: ['own'] },
      full: true,
    });
    expect((await rejection(announcing.ask('semanticTokens/full'))).code).to.equal(-32601);
    const answering = await serve('answersTokens', FILES);
    expect(answering.client.capabilities).not.to.have.property('semanticTokensProvider');
    expect(await answering.ask('semanticTokens/full')).to.eql({ data: [0, 0, 1, 0, 0] });
  });
});

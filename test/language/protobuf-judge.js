// Compares a server's answers on Protobuf files with those of protoc.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { uriOf } from '../support/client.js';

export const PROTOBUF_SERVER = [
  process.execPath,
  fileURLToPath(new URL('../../docs/protobuf-server.mjs', import.meta.url)),
];

/** Whether definition gives the reference's target and nothing else. */
export async function isDefinitionExact(client, root, { file, position, target }) {
  const found = [(await client.ask('definition', uriOf(join(root, file)), { position })) ?? []].flat();
  return isDeepStrictEqual(
    found.map((each) => [each.targetUri ?? each.uri, (each.targetSelectionRange ?? each.range).start]),
    [[uriOf(join(root, target.file)), target.position]],
  );
}

/** The references for which definition does not give what protoc says. */
export async function wrongDefinitions(client, root, references) {
  const wrong = [];
  for (const reference of references) if (!(await isDefinitionExact(client, root, reference))) wrong.push(reference);
  return wrong;
}

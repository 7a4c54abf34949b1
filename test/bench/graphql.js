// An editing session in an operation, with GitHub's schema closed. Both servers get the same messages.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { uriOf } from '../support/client.js';
import { initializeAsVsCode, median, timed, verify, withServer } from './measure.js';

const REPEATS = 21;
const GIVE_UP_MS = 60_000;

const operation = (owner) => `query Find {
  repository(owner: "${owner}", name: "shop") {
    stargazerCount
    issues(first: 10) { nodes { title author { login } } }
  }
}
`;
const AT_FIELD = { position: { line: 2, character: 8 } };
const IN_SELECTION = { position: { line: 2, character: 4 } };

export function writeGraphqlProject(root, schema) {
  writeFileSync(join(root, 'schema.graphql'), schema);
  writeFileSync(join(root, 'find.graphql'), operation('first'));
  writeFileSync(join(root, 'graphql.config.yml'), 'schema: schema.graphql\ndocuments: find.graphql\n');
}

export function editingOperation(command, root, schema) {
  const uri = uriOf(join(root, 'find.graphql'));
  const lines = schema.split('\n');
  const typeLine = lines.findIndex((text) => text.startsWith('type Repository '));
  const line = lines.findIndex((text, index) => index > typeLine && text.startsWith('  stargazerCount:'));
  const start = performance.now();
  return withServer(
    command,
    async (client) => {
      const isDefined = async () => {
        const [found] = (await client.ask('definition', uri, AT_FIELD)) ?? [];
        const range = found?.targetRange ?? found?.range;
        return range !== undefined && range.start.line <= line && line <= range.end.line;
      };
      await initializeAsVsCode(client, root);
      const textDocument = { uri, languageId: 'graphql', version: 1, text: operation('first') };
      client.notify('textDocument/didOpen', { textDocument });
      // The other server answers with nothing until it has loaded the schema.
      while (!(await isDefined())) {
        verify(performance.now() - start < GIVE_UP_MS, 'the first definition');
        await pause(10);
      }
      const first = performance.now() - start;

      const [edits, completions] = [[], []];
      for (let count = 0; count < REPEATS; count++) {
        const change = () => client.change(uri, count + 2, { text: operation(`owner${count}`) });
        edits.push(await timed(async () => (change(), verify(await isDefined(), 'the definition after an edit'))));
      }
      for (let count = 0; count < REPEATS; count++) {
        let list;
        completions.push(await timed(async () => (list = await client.ask('completion', uri, IN_SELECTION))));
        const labels = (list.items ?? list).map(({ label }) => label);
        verify(labels.includes('forkCount') && !labels.includes('login'), 'the fields of Repository');
      }
      return {
        'start to the first definition (ms)': first,
        'an edit, then a definition, median (ms)': median(edits),
        'completion in a selection, median (ms)': median(completions),
        'peak memory of the server (MiB)': client.memory(),
      };
    },
    root,
  );
}

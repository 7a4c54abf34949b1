// An editing session in an operation, with GitHub's schema closed. Both servers get the same messages.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { uriOf } from '../support/client.js';
import { initializeAsVsCode, median, timed, verify, withServer } from './measure.js';

const REPEATS = 101;
const GIVE_UP_MS = 60_000;

const selection = (index, owner) => `  r${index}: repository(owner: "${owner}", name: "shop") {
    stargazerCount
    issues(first: 10, states: [OPEN]) {
      nodes { title author { login } }
    }
  }
`;
/** It has 62 lines, and the cursor is in the fifth of its ten selections. */
const operation = (owner) =>
  `query Find {\n${Array.from({ length: 10 }, (_, index) => selection(index, owner)).join('')}}\n`;
const AT_FIELD = { position: { line: 26, character: 8 } };
const IN_SELECTION = { position: { line: 26, character: 4 } };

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

      let version = 1;
      const edit = () => client.change(uri, ++version, { text: operation(`owner${version}`) });
      const complete = async () => {
        const list = await client.ask('completion', uri, IN_SELECTION);
        const labels = (list.items ?? list).map(({ label }) => label);
        verify(labels.includes('forkCount') && !labels.includes('login'), 'the fields of Repository');
      };
      const medianOf = async (work) => {
        const times = [];
        while (times.length < REPEATS) times.push(await timed(work));
        return median(times);
      };
      const define = async () => verify(await isDefined(), 'the definition after an edit');
      return {
        'start to the first definition (ms)': first,
        'an edit, then a definition (ms)': await medianOf(() => (edit(), define())),
        'an edit, then completion (ms)': await medianOf(() => (edit(), complete())),
        'completion without an edit (ms)': await medianOf(complete),
        'peak memory of the server (MiB)': client.memory(),
      };
    },
    root,
  );
}

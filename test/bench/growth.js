// Work that would grow with the square of its size if a loop over files, imports or changes had a sort or a copy in it.
// The benchmark times these cases, and `test/shared/references/growth.slow.ts` counts their steps.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { VARIANTS_PROGRAM } from '../language/variants.js';
import { PROGRAM as LINK_PROGRAM } from '../shared/references/link.js';
import { Client, uriOf } from '../support/client.js';
import { timed, verify, withFolder } from './measure.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const lines = (count, line) => times(count, (index) => `${line(index)}\n`).join('');
const numbered = (count, text, name = (index) => `f${index}.link`) =>
  Object.fromEntries(times(count, (index) => [name(index), text(index)]));

function withFiles(files, use) {
  return withFolder((root) => {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), text);
    }
    return use(root);
  });
}

/** Makes a case that runs `check`. With the variant `project`, the files have no imports. */
function checking(variant, filesFor, { problemsFor = () => 0, pathsIn = () => [] } = {}) {
  return (count, env) => {
    const files = filesFor(count);
    return withFiles(files, (cwd) =>
      timed(() => {
        const options = { cwd, env: { ...process.env, ...env, LINK_VARIANT: variant }, maxBuffer: 1 << 30 };
        const { stdout } = spawnSync(
          process.execPath,
          [LINK_PROGRAM, 'check', '--format', 'json', ...pathsIn(files)],
          options,
        );
        const { length } = JSON.parse(stdout);
        verify(length === problemsFor(count), `check found ${length} problems`);
      }),
    );
  };
}

/** Makes a case that starts a server. Only `work` is timed. */
function serving(program, variant, filesFor, work) {
  return (count, env) =>
    withFiles(filesFor(count), async (root) => {
      const client = new Client([process.execPath, program, '--stdio'], {
        ...env,
        LINK_VARIANT: variant,
        NEST_VARIANT: variant,
      });
      try {
        await (await client.initialize(root, { capabilities: { textDocument: { diagnostic: {} } } })).search('nothing');
        return await timed(() => work(client, (name) => uriOf(join(root, name)), count));
      } finally {
        await client.stop();
      }
    });
}

/** The text has an error at its end, so its outline is carried over the changes. */
function replacingAll(send) {
  return serving(
    VARIANTS_PROGRAM,
    'strict',
    () => ({}),
    async (client, uri, count) => {
      const document = uri('a.nest');
      const text = lines(count, (index) => `box Box${index} { item first : Old; item second : Other; }`);
      client.open(document, text);
      client.change(document, 2, { text: `${text}!` });
      const changes = text
        .trimEnd()
        .split('\n')
        .map((content, line) => {
          const character = content.indexOf('Old');
          return { range: { start: { line, character }, end: { line, character: character + 3 } }, text: 'Newer' };
        });
      client.atOnce(() => send(changes).forEach((batch, index) => client.change(document, index + 3, ...batch)));
      verify((await client.ask('documentSymbol', document)).length === 3 * count, 'the outline after the changes');
    },
  );
}

/** Finds the uses of `T`, which `a.link` declares, and renames it. */
function renaming(variant, filesFor) {
  const files = (count) => ({ ...filesFor(count), 'a.link': 'type T {}' });
  return serving(LINK_PROGRAM, variant, files, async (client, uri, count) => {
    const params = { position: { line: 0, character: 5 }, context: { includeDeclaration: false }, newName: 'U' };
    verify((await client.ask('references', uri('a.link'), params)).length === count, 'the references');
    const { changes } = await client.ask('rename', uri('a.link'), params);
    verify(Object.keys(changes).length === count + 1, 'the rename');
  });
}

const inNamespaces = (count) =>
  numbered(count, (index) => `package com.p${index} type Request {} type T${index} { Request com.p0.T0 }`);
const withUnknownNames = (count) => numbered(count, (index) => `type T${index} { Unknown${index} }`);
const chain = (count, text) =>
  numbered(count, (index) => `import "${index > 0 ? `f${index - 1}` : 'a'}.link" reexport ${text(index)}`);
/** At every size, a chain of this many links is within the limit of depth. Its title says `N/4`. */
const links = (count) => count / 4;
const each = (count) => count;

/** Each case takes a size and the environment of its program, and returns the time. `N` stands for the size. */
export const GROWTH_CASES = {
  'replace all in a broken text, N changes from the bottom': replacingAll((changes) => [changes.reverse()]),
  'replace all in a broken text, N changes from the top': replacingAll((changes) => [changes]),
  'N keystrokes at once, in a broken text of N lines': replacingAll(({ length: line }) =>
    times(line, (character) => [{ range: { start: { line, character }, end: { line, character } }, text: '!' }]),
  ),
  'check N files in namespaces with one first part': checking('project', inNamespaces),
  'check N files that each declare and use one name': checking('project', (count) =>
    numbered(count, () => 'type Date { value day } Date Date.day'),
  ),
  'check N files with an unknown name each': checking('project', withUnknownNames, { problemsFor: each }),
  'check N files with an error and an unknown name each': checking(
    'project',
    (count) => numbered(count, (index) => `! Unknown${index}`),
    { problemsFor: (count) => 2 * count },
  ),
  'check N ignored files by name': checking(
    'project',
    (count) => ({ 'link.json': '{ "exclude": ["f*"] }', ...numbered(count, (index) => `type T${index} { T0 }`) }),
    { pathsIn: (files) => Object.keys(files).slice(1) },
  ),
  'check N projects': checking('project', (count) => ({
    ...numbered(
      count,
      (index) => `type T${index} { T${index} }`,
      (index) => `p${index}/a.link`,
    ),
    ...numbered(
      count,
      () => '{}',
      (index) => `p${index}/link.json`,
    ),
  })),
  'check a file with N imports': checking('imports', (count) => ({
    ...numbered(count, (index) => `package com.p${index} type T${index} {}`),
    'a.link': lines(count, (index) => `import "f${index}.link" com.p${index}.T${index}`),
  })),
  'check a file with N missing imports': checking('imports', (count) => ({
    'a.link': lines(
      count,
      (index) => `import "f${index}.link" external in std type T${index} {} T${index} std.U${index}`,
    ),
  })),
  'check N files with an import that fits N others': checking(
    'imports',
    (count) => ({
      ...numbered(
        count,
        () => '',
        (index) => `lib${index}/types.link`,
      ),
      ...numbered(
        count,
        () => 'import "types.link"',
        (index) => `app${index}/a.link`,
      ),
    }),
    { problemsFor: each },
  ),
  'check N files that import one which reexports N': checking('imports', (count) => ({
    ...numbered(count, (index) => `type T${index} {}`),
    'all.link': lines(count, (index) => `import "f${index}.link" reexport`),
    ...numbered(
      count,
      (index) => `import "all.link" T${index}`,
      (index) => `user${index}.link`,
    ),
  })),
  'check a file that reexports each link of a chain of N': checking('imports', (count) => ({
    ...chain(count, () => ''),
    'a.link': 'type T {}',
    'all.link': lines(count, (index) => `import "f${index}.link" reexport`),
    '0.link': 'import "all.link" T',
  })),
  'check a file with N ambiguous imports': checking('imports', (count) => ({
    ...numbered(count, (index) => `type T${index} {}`),
    ...numbered(
      count,
      () => '',
      (index) => `d/f${index}.link`,
    ),
    'd/a.link': lines(count, (index) => `import "f${index}.link" T${index}`),
  })),
  'check a chain of N reexports': checking('imports', (count) => ({
    ...chain(count, (index) => `type T${index} { T T${index >> 1} }`),
    'a.link': 'type T {}',
  })),
  'references and rename along a chain of N reexports': renaming('imports', (count) => chain(count, () => 'T')),
  'references and rename in N files in namespaces': renaming('project', (count) =>
    numbered(count, (index) => `package com.p${index} type Own {} T`),
  ),
  'references and rename in N files with a missing import each': renaming('imports', (count) =>
    numbered(count, (index) => `package com.p${index} import "a.link" import "gone${index}.link" .T`),
  ),
  'workspace diagnostics of N files in namespaces, N with errors': serving(
    LINK_PROGRAM,
    'project',
    (count) => ({
      ...inNamespaces(count),
      ...numbered(
        count,
        (index) => `! Unknown${index}`,
        (index) => `broken${index}.link`,
      ),
    }),
    async (client, _uri, count) => {
      const { items } = await client.request('workspace/diagnostic', { previousResultIds: [] });
      verify(items.length === count, 'the diagnostics');
    },
  ),
  'check a chain of N/4 supertypes, each of which uses a member of the first': checking('typed', (count) => ({
    'a.link': `type T0 { value first }\n${lines(links(count), (at) => `type T${at + 1} { extends T${at} first $T${at + 1}>first }`)}`,
  })),
  'check a chain of N/4 subtypes, each of which uses a member of the last': checking('typed', (count) => ({
    'a.link': `${lines(links(count), (at) => `type T${at} { extends T${at + 1} last }`)}type T${links(count)} { value last }`,
  })),
  'check a chain of N/4 members': checking('typed', (count) => ({
    'a.link': `type T { value next:T } T${'>next'.repeat(links(count))}`,
  })),
  'check N variables that each have the type of a member of the next': checking('typed', (count) => ({
    'a.link': `type T { value next:T }\n${lines(count, (at) => `value v${at}:v${at + 1}.next`)}value v${count}:T`,
  })),
  'check N/5 diamonds of types, each of which uses a member of the first': checking(
    'typed',
    (count) => ({
      'a.link': `type T0 { value first }\n${lines(count / 5, (at) => `type L${at} { extends T${at} } type R${at} { extends T${at} } type T${at + 1} { extends L${at} extends R${at} first }`)}T${count / 5}.missing`,
    }),
    { problemsFor: () => 1 },
  ),
  'rename a member of N/4 subtypes in N/4 files': serving(
    LINK_PROGRAM,
    'typed',
    (count) => ({
      'a.link': 'type T { value m }',
      ...numbered(
        count / 4,
        (at) =>
          `import "${at > 0 ? `f${at - 1}` : 'a'}.link" type T${at} { extends T${at > 0 ? at - 1 : ''} value m m }`,
      ),
    }),
    async (client, uri, count) => {
      const { changes } = await client.ask('rename', uri('a.link'), {
        position: { line: 0, character: 15 },
        newName: 'n',
      });
      verify(Object.keys(changes).length === count / 4 + 1, 'the rename');
    },
  ),
};

// Measures the server beside its peers. `npm run bench -- --help` lists the options and sections.
import { readdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { PROTOBUF_SERVER } from '../language/protobuf-judge.js';
import { writeWorkspace } from './corpus.js';
import { editingOperation, writeGraphqlProject } from './graphql.js';
import { GROWTH_CASES } from './growth.js';
import { holding, keystroke, selecting, waitingForIndexing, waitingForOpening } from './large-files.js';
import { alternate, counted, OURS, printTable, withFolder } from './measure.js';
import {
  buf,
  CTAGS,
  graphqlServers,
  langium,
  PROTOBUF_CTAGS,
  protobufPackages,
  protocVerdict,
  release,
  releasedProtobufServer,
} from './peers.js';
import { checkingProtobuf, compareOutlines, copyProtoFiles, searchingProtobuf, taggingProtobuf } from './protobuf.js';
import { compareWithProtoc, defining, findingUses } from './references.js';
import { restingConnected, restingUnwatched, restingWithLinks } from './rest.js';
import { checkingFormat, cycling, editing, outlining, searching, tagging, waiting } from './workloads.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    files: { type: 'string', default: '10000' },
    runs: { type: 'string', default: '5' },
    scale: { type: 'string', default: '1' },
    seconds: { type: 'string', default: '10' },
    help: { type: 'boolean' },
  },
});
const [files, runs, scale, seconds] = [values.files, values.runs, values.scale, values.seconds].map(Number);
const scaled = (declarations) => Math.max(100, Math.round(scale * declarations));
const filesLabel = counted(files, 'files');

/** As many as make about 15 MiB. */
const NEAR_THE_LIMIT = 485_000;

/** A section whose rows can be chosen singly. Each is a function of the contender's command and the corpus. */
function against(peer, headings, rows, times = runs) {
  const section = async (corpus, chosen = Object.keys(rows)) => {
    const measure = (command) => async () => {
      const figures = {};
      for (const row of chosen) Object.assign(figures, await rows[row](command, corpus));
      return figures;
    };
    printTable(headings, await alternate(times, [OURS, peer()].map(measure)));
  };
  return Object.assign(section, { rows: Object.keys(rows) });
}

const SECTIONS = {
  langium: against(langium, [filesLabel, 'ours', 'Langium'], {
    search: (command, corpus) => searching(command, corpus()),
    'small-edit': (command) => editing(command, 200),
    'large-edit': (command) => editing(command, scaled(10_000)),
  }),

  release: against(release, ['work', 'ours', 'the release'], {
    keystroke: (command) => keystroke(command, scaled(10_000)),
    selection: (command) => selecting(command, scaled(100_000)),
    memory: (command) => holding(command, scaled(400_000)),
    format: (command, corpus) => checkingFormat(command, corpus(), files),
  }),

  async ctags(corpus) {
    const commands = [[...OURS.slice(0, 2), 'symbols', '--format', 'ctags'], CTAGS];
    printTable(
      [filesLabel, 'ours', 'Universal Ctags'],
      await alternate(
        runs,
        commands.map((command) => () => tagging(command, corpus(), 20 * files + 1)),
      ),
    );
  },

  protobuf: () =>
    withFolder(async (root) => {
      const packages = protobufPackages();
      const paths = copyProtoFiles(packages.files, root);
      const { counts, symbolCount, leaders } = await compareOutlines(packages.protobuf, root, paths);
      const agreed = Object.entries(counts).map(([kind, count]) => counted(count, `${kind}s`));
      console.log(`Every file's outline agrees with protobufjs: ${agreed.join(', ')}\n`);
      const label = counted(paths.length, 'Protobuf files');
      printTable(
        [label, 'ours', 'the release'],
        await alternate(
          runs,
          [PROTOBUF_SERVER, releasedProtobufServer()].map((command) => () => searchingProtobuf(command, root, leaders)),
        ),
      );
      printTable(
        [label, 'ours', 'Universal Ctags'],
        await alternate(runs, [
          () => taggingProtobuf([...PROTOBUF_SERVER, 'symbols', '--format', 'ctags'], root, symbolCount),
          () => taggingProtobuf(PROTOBUF_CTAGS, root, symbolCount, 0.1),
        ]),
      );
    }),

  check: () =>
    withFolder(async (root) => {
      const label = counted(copyProtoFiles(protobufPackages().files, root).length, 'Protobuf files');
      writeFileSync(join(root, 'buf.yaml'), 'version: v2\n');
      // A few of the files do not compile, which each program shows by its status. The release does not notice them.
      const [released, ours, bufs] = await alternate(runs, [
        () => checkingProtobuf([...releasedProtobufServer(), 'check'], root, 0),
        () => checkingProtobuf([...PROTOBUF_SERVER, 'check'], root, 1),
        () => checkingProtobuf(buf('build'), root, 100),
      ]);
      printTable([label, 'the release', 'ours'], [released, ours]);
      printTable([label, 'our `check`', '`buf build`'], [ours, bufs]);
    }),

  protoc: () =>
    withFolder(async (root) => {
      copyProtoFiles(protobufPackages().files, root);
      const verdict = protocVerdict(root);
      await compareWithProtoc(root, verdict);
      console.log(
        `All ${counted(verdict.references.length, 'references')} resolve as protoc says, and check finds no problem ` +
          `in a file that compiles. ${counted(Object.keys(verdict.errors).length, 'files')} do not compile.\n`,
      );
    }),

  buf: () =>
    withFolder(async (root) => {
      const label = counted(copyProtoFiles(protobufPackages().files, root).length, 'Protobuf files');
      writeFileSync(join(root, 'buf.yaml'), 'version: v2\n');
      const references = protocVerdict(root).references;
      const commands = [[...PROTOBUF_SERVER, '--stdio'], buf('lsp serve')];
      printTable(
        [label, 'ours', 'buf'],
        await alternate(
          runs,
          commands.map((command) => () => defining(command, root, references)),
        ),
      );
      printTable([label, 'our references', 'our workspace/symbol'], await findingUses(root, references));
    }),

  graphql: () =>
    withFolder(async (root) => {
      const { schema, ours, theirs } = graphqlServers();
      writeGraphqlProject(root, schema);
      printTable(
        ["GitHub's schema, closed", 'ours', 'graphql-lsp'],
        await alternate(
          runs,
          [ours, theirs].map((command) => () => editingOperation(command, root, schema)),
        ),
      );
    }),

  scale: (corpus) =>
    withFolder(async (large) => {
      writeWorkspace(large, 10 * files);
      printTable(
        ['growth', filesLabel, counted(10 * files, 'files')],
        await alternate(
          runs,
          [corpus(), large].map((each) => () => searching(OURS, each)),
        ),
      );
    }),

  async waiting(corpus) {
    const [{ scan, search, idle }] = await alternate(runs, [() => waiting(corpus())]);
    const row = (during, all) => ({ 'the first scan (ms)': during, 'a search for all symbols (ms)': all });
    printTable(['longest wait for an outline', 'idle', 'during'], [row(idle, idle), row(scan, search)]);
  },

  blocking: against(release, ['longest wait for a small outline', 'ours', 'the release'], {
    open: (command) => waitingForOpening(command, scaled(NEAR_THE_LIMIT)),
    index: (command) => waitingForIndexing(command, scaled(NEAR_THE_LIMIT)),
  }),

  // One run is enough, since each figure is already an average over time.
  rest: against(
    release,
    [`share of a core over ${seconds} s at rest`, 'ours', 'the release'],
    {
      connected: (command) => restingConnected(command, files, seconds),
      links: (command) => restingWithLinks(command, Math.ceil(files / 2), seconds),
      unwatched: (command) => restingUnwatched(command, files, seconds),
    },
    1,
  ),

  async memory() {
    const heaps = await cycling([1000, 5000]);
    printTable(
      ['open, edit, search, close', '1,000 cycles', '5,000 cycles'],
      heaps.map((heap) => ({ 'heap in use (MiB)': heap })),
    );
  },

  async hostile() {
    printTable(
      ['open to outline', 'that size', '4 times that'],
      await alternate(
        runs,
        [1, 4].map((factor) => () => outlining(factor)),
      ),
    );
    const measure = (count) => async () => {
      const figures = {};
      for (const [title, run] of Object.entries(GROWTH_CASES)) figures[`${title} (ms)`] = await run(count, {});
      return figures;
    };
    const counts = [scaled(1000), 4 * scaled(1000)];
    printTable(
      ['work', ...counts.map((count) => `N = ${count.toLocaleString('en')}`)],
      await alternate(runs, counts.map(measure)),
    );
  },
};

const USAGE = `usage: npm run bench -- [option…] [section | section:row,row…]…

  --files N     files in the generated workspace (10000)
  --runs N      runs to take the median of (5)
  --scale X     multiplies the declarations in the large files (1)
  --seconds N   how long a server is watched at rest (10)

${Object.entries(SECTIONS)
  .map(([name, { rows }]) => `  ${name}${rows ? `:${rows.join(',')}` : ''}`)
  .join('\n')}`;

const chosen = (positionals.length > 0 ? positionals : Object.keys(SECTIONS)).map((argument) => {
  const [name, rows] = argument.split(':');
  return { name, rows: rows?.split(',') };
});
const isKnown = ({ name, rows = [] }) =>
  Object.hasOwn(SECTIONS, name) && rows.every((row) => SECTIONS[name].rows?.includes(row));
if (values.help || !chosen.every(isKnown) || ![files, runs, scale, seconds].every((number) => number > 0)) {
  console.error(USAGE);
  process.exit(values.help ? 0 : 2);
}
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}, medians of ${runs} runs\n`);
await withFolder(async (root) => {
  const corpus = () => {
    if (readdirSync(root).length === 0) writeWorkspace(root, files);
    return root;
  };
  for (const { name, rows } of chosen) await SECTIONS[name](corpus, rows);
});

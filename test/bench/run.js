// Measures the server beside its peers. usage: npm run bench -- [--files N] [--runs N] [section…]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { writeWorkspace } from './corpus.js';
import { alternate, OURS, printTable, withFolder } from './measure.js';
import { CTAGS, langium } from './peers.js';
import { cycling, editing, outlining, searching, tagging, waiting } from './workloads.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { files: { type: 'string', default: '10000' }, runs: { type: 'string', default: '5' } },
});
const [files, runs] = [Number(values.files), Number(values.runs)];
const filesLabel = (count) => `${count.toLocaleString('en')} files`;

const SECTIONS = {
  async langium(root) {
    const all = (command) => async () => ({
      ...(await searching(command, root)),
      ...(await editing(command, 200)),
      ...(await editing(command, 10_000)),
    });
    printTable([filesLabel(files), 'ours', 'Langium'], await alternate(runs, [OURS, langium()].map(all)));
  },

  async ctags(root) {
    const commands = [[...OURS.slice(0, 2), 'symbols', '--format', 'ctags'], CTAGS];
    printTable(
      [filesLabel(files), 'ours', 'Universal Ctags'],
      await alternate(
        runs,
        commands.map((command) => () => tagging(command, root, 20 * files + 1)),
      ),
    );
  },

  scale: (root) =>
    withFolder(async (large) => {
      writeWorkspace(large, 10 * files);
      printTable(
        ['growth', filesLabel(files), filesLabel(10 * files)],
        await alternate(
          runs,
          [root, large].map((each) => () => searching(OURS, each)),
        ),
      );
    }),

  async waiting(root) {
    const [{ scan, search, idle }] = await alternate(runs, [() => waiting(root)]);
    const row = (during, all) => ({ 'the first scan (ms)': during, 'a search for all symbols (ms)': all });
    printTable(['longest wait for an outline', 'idle', 'during'], [row(idle, idle), row(scan, search)]);
  },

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
        [1, 4].map((scale) => () => outlining(scale)),
      ),
    );
  },
};

const chosen = positionals.length > 0 ? positionals : Object.keys(SECTIONS);
if (!chosen.every((name) => Object.hasOwn(SECTIONS, name)) || !(files > 0 && runs > 0)) {
  console.error(`usage: npm run bench -- [--files N] [--runs N] [${Object.keys(SECTIONS).join(' | ')}]…`);
  process.exit(2);
}
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}, medians of ${runs} runs\n`);
await withFolder(async (root) => {
  writeWorkspace(root, files);
  for (const name of chosen) await SECTIONS[name](root);
});

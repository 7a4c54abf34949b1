// What is observed of a build, both to record the release and to test against that recording.
// Answers that the release got wrong are not asked for: etags of CRLF files, the text of GitHub annotations,
// queries such as `gUN` and `^def`, and how the server and the library list a nested project.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Client, HIERARCHICAL, uriOf } from '../support/client.js';
import { createWorkspace } from './workspace.js';

const PROJECTS = 'Test001 Test002 bookshop awkward nested';
const STANDARD_INPUT = 'var  piped;def getUser( key ){ }';

/** The working folder, and the arguments. */
const COMMANDS = [
  ...['text', 'json', 'ctags'].map((format) => ['.', `symbols --format ${format} ${PROJECTS}`]),
  ['.', 'symbols --format etags Test001 Test002 bookshop nested awkward/carets.foo awkward/duplicates.foo'],
  ['bookshop/catalog', 'symbols --format ndjson . ../drafts/gift-cards.foo -'],
  ['awkward', 'symbols --kind def --limit 4'],
  ['awkward', 'symbols --query user'],
  ['awkward', 'symbols --query getUser/2 --format json'],
  ['awkward', 'symbols --query User --match prefix --case-sensitive --kind var'],
  ...['text', 'json', 'github'].map((format) => ['.', `check --format ${format} ${PROJECTS}`]),
  ['bookshop', 'check'],
  ['bookshop', 'check drafts'],
  ['nested', 'check --max-warnings 0'],
  ['bookshop', 'format --check'],
  ['awkward', 'format --check'],
  ['awkward', 'format . left-out.gen.foo'],
  ['.', 'format -'],
  ...['text', 'json'].map((format) => ['.', `diff --format ${format} old new`]),
  ['.', 'diff old/same.foo new/same.foo'],
  ['.', 'diff awkward/names.foo -'],
  ['.', 'diff old'],
  ['.', 'diff old new nested'],
  ['.', 'diff old new/same.foo'],
  ['.', 'check misconfigured'],
  ['.', 'check no-sources no-sources/notes.txt missing.foo nested'],
  ['.', 'symbols --match exact'],
];

const QUERIES = {
  fuzzy: ['', 'u', 'user', 'User', 'USER', 'un', 'gun', 'getUser', 'getUser/1', '/2', 'fb', 'book', 'def', 'zzz'],
  exact: ['user', 'twice', 'var', 'findBook/2'],
  prefix: ['user', 'Get', 'find'],
  wildcard: ['*user*', '?ser', '*Book'],
  regexp: ['^[gs]et.*Name$', 'user\\d', 'Book|Basket'],
  'camel-case': ['gUN', 'fB', 'UN'],
};

/** Each takes the build's `dist` folder and a new workspace. */
export const OBSERVATIONS = {
  ...Object.fromEntries(COMMANDS.map(([cwd, line]) => [`${line} (in ${cwd})`, command(cwd, line.split(' '))])),
  'search orders': searchOrders,
  'replies in bookshop': replies('bookshop', {}),
  'replies in awkward': replies('awkward', HIERARCHICAL),
  'mementos of all elements': (dist, root) => mementos(dist, root, ['Test001', 'Test002', 'bookshop', 'awkward']),
};

/** Runs `observe` on a new workspace. In the result, which is plain JSON, the workspace's path reads `$ROOT`. */
export async function inWorkspace(dist, observe) {
  const root = createWorkspace();
  try {
    const spellings = [uriOf(root).slice('file://'.length), root, root.replace(/[=/{^~@#%&[!\\]/g, '\\$&')];
    const hide = (text) => spellings.reduce((result, spelling) => result.replaceAll(spelling, '$ROOT'), text);
    const json = JSON.stringify(await observe(dist, root));
    return JSON.parse(json, (_, value) => (typeof value === 'string' ? hide(value) : value));
  } finally {
    rmSync(root, { recursive: true });
  }
}

export async function exportedNames(dist) {
  const namesIn = async (file) => Object.keys(await import(uriOf(join(dist, file))));
  return { 'index.js': await namesIn('index.js'), 'model.js': await namesIn('model.js') };
}

export async function withModel(dist, root, folders, use) {
  const { FooModel } = await import(uriOf(join(dist, 'index.js')));
  const paths = folders.map((name) => join(root, name));
  const model = await FooModel.open(paths, { watch: false });
  try {
    return await use(model);
  } finally {
    model.dispose();
  }
}

/** What each element of a model is, by its memento. */
export function mementos(dist, root, folders) {
  const below = ({ children }) => children.flatMap((child) => [child, ...below(child)]);
  return withModel(dist, root, folders, (model) =>
    Object.fromEntries(below(model).map((element) => [element.memento, identify(element, root)])),
  );
}

/** Tells an element from all others without its memento. */
export function identify(element, root) {
  if (!element?.exists()) return 'nothing';
  if (element.kind !== 'var' && element.kind !== 'def') return relative(root, element.path);
  return `${relative(root, element.file.path)}@${element.body.identifyingRange.start} ${element.kind} ${element.name}`;
}

function command(cwd, args) {
  return (dist, root) => {
    const before = sourcesIn(root);
    const { status, stdout, stderr } = spawnSync(process.execPath, [join(dist, 'foo-language-server.cjs'), ...args], {
      cwd: join(root, cwd),
      env: { ...process.env, GITHUB_WORKSPACE: undefined },
      input: STANDARD_INPUT,
      encoding: 'utf8',
    });
    const output = args.includes('github') ? stdout.replace(/(?<=title=[\w-]+::).*/g, '') : stdout;
    const written = Object.entries(sourcesIn(root)).filter(([name, bytes]) => bytes !== before[name]);
    return { status, stdout: output.split('\n'), stderr: stderr.split('\n'), written: Object.fromEntries(written) };
  };
}

function sourcesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.foo$/i.test(name));
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}

function searchOrders(dist, root) {
  return withModel(dist, root, ['bookshop', 'awkward'], async (model) => {
    const orders = {};
    for (const [match, queries] of Object.entries(QUERIES)) {
      for (const query of queries) {
        for (const caseSensitive of [false, true]) {
          const found = await model.search(query, { match, caseSensitive });
          const key = `${match}${caseSensitive ? ', case-sensitive' : ''}: ${query}`;
          orders[key] = found
            .map(({ element, identifyingRange }) => `${element.name}@${identifyingRange.start}`)
            .join(' ');
        }
      }
    }
    return orders;
  });
}

function replies(project, capabilities) {
  return async (dist, root) => {
    const folder = join(root, project);
    const client = new Client([process.execPath, join(dist, 'foo-language-server.cjs'), '--stdio']);
    try {
      await client.initialize(folder, { capabilities });
      const all = {};
      for (const query of ['', 'user', 'book', 'f/1']) all[`workspace/symbol ${query}`] = await client.search(query);
      for (const name of Object.keys(sourcesIn(folder))) {
        const uri = uriOf(join(folder, name));
        all[`documentSymbol ${name}`] = await client.ask('documentSymbol', uri);
        if (/^(books|basket|broken|carets|crlf|duplicates|messy)\.foo$/.test(name.split('/').at(-1))) {
          client.open(uri, readFileSync(join(folder, name), 'utf8'));
          for (const [feature, reply] of Object.entries(await repliesOn(client, uri)))
            all[`${feature} ${name}`] = reply;
        }
      }
      return all;
    } finally {
      await client.stop();
    }
  };
}

async function repliesOn(client, uri) {
  const positions = [0, 3, 4].flatMap((line) => [5, 11].map((character) => ({ line, character })));
  const atEach = (feature) => Promise.all(positions.map((position) => client.ask(feature, uri, { position })));
  return {
    selectionRange: await client.ask('selectionRange', uri, { positions }),
    hover: await atEach('hover'),
    definition: await atEach('definition'),
    documentHighlight: await atEach('documentHighlight'),
    completion: await client.ask('completion', uri, { position: { line: 0, character: 0 } }),
    foldingRange: await client.ask('foldingRange', uri),
    semanticTokens: (await client.ask('semanticTokens/full', uri)).data,
    diagnostic: (await client.ask('diagnostic', uri)).items,
    formatting: await client.ask('formatting', uri, { options: { tabSize: 2, insertSpaces: true } }),
  };
}

// Changes to Nest's definition, by name. As a program, this file serves the one that `NEST_VARIANT` names.
import { once } from 'node:events';
import fs, { writeFileSync, writeSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { NEST } from './nest.js';

export const VARIANTS_PROGRAM = fileURLToPath(import.meta.url);

const span = (start, end) => ({ start, end });
const cycle = {};
cycle.self = cycle;
const revoked = Proxy.revocable({}, {});
revoked.revoke();

/** Each of these fails in another way. */
export const FAILURES = {
  error: () => raise(new Error('a bug')),
  text: () => raise('some text'),
  nothing: () => raise(undefined),
  symbol: () => raise(Symbol('odd')),
  bare: () => raise(Object.create(null)),
  cycle: () => raise(cycle),
  proxy: () => raise(revoked.proxy),
  getter: () => raise(Object.defineProperty(new Error(), 'message', { get: () => raise('again') })),
  stack: () => raise(Object.assign(new Error('a bug'), { stack: 'Error\n    at file://host/a%2Fb:1:1' })),
  realm: () => raise(runInNewContext('new Error("a bug")', {}, '/grammar.js')),
  node: () => fs.readFileSync(new URL('missing', import.meta.url)),
  overflow: () => FAILURES.overflow() + 1,
};

function raise(value) {
  throw value;
}

const { log } = console;

/** Each of these prints its own name. */
export const PRINTERS = {
  console: () => console.log('console'),
  copy: () => log('copy'),
  info: () => console.info('info'),
  stream: () => process.stdout.write('stream\n'),
  bytes: () => process.stdout.write(Buffer.from('bytes\n')),
  descriptor: () => writeSync(1, 'descriptor\n'),
  file: () => writeFileSync(process.stdout.fd, 'file\n'),
  callback: () => fs.write(1, 'callback\n', () => {}),
};

function afterPrinting(result) {
  for (const print of Object.values(PRINTERS)) print();
  return result;
}

/** Like most parsers, this one gives up at the first error, which is a `!`. */
export function parseStrictly(text) {
  const start = text.indexOf('!');
  if (start < 0) return NEST.parse(text);
  const problem = { code: 'bang', severity: 'error', message: 'A bang', range: span(start, start + 1) };
  return { problems: [problem], incomplete: true };
}

/** A rule starts a line and ends with a colon. Its detail is the path that the parser was given. */
function parseRules(text, { path }) {
  const declarations = Array.from(text.matchAll(/^([\w-]+):.*/gm), ({ 0: rule, 1: name, index }) => ({
    kind: 'item',
    name,
    detail: path ?? 'no path',
    fullRange: span(index, index + rule.length),
    identifyingRange: span(index, index + name.length),
  }));
  return { declarations, comments: NEST.parse(text).comments };
}

const FORMAT_RESULTS = {
  leave: () => undefined,
  null: () => null,
  number: () => 7,
  buffer: () => Buffer.from('text'),
  promise: async () => 'text',
  rejection: async () => raise('late'),
};

let waiting = 0;

export const VARIANTS = {
  plain: {},
  strict: { parse: parseStrictly },
  make: {
    extensions: [],
    fileNames: ['Makefile'],
    wordPattern: /[\w-]+/,
    configFile: 'make-ls.json',
    parse: parseRules,
  },
  named: { displayName: 'Nested Boxes', tagKinds: { box: 'b' }, warningCodes: ['doubt'] },
  // The first line of the text is the parser's result, as JSON.
  literal: { parse: (text) => JSON.parse(text.split('\n')[0]) },
  literalExact: { exactKinds: ['box'], parse: (text) => JSON.parse(text.split('\n')[0]) },
  failing: { parse: (text) => FAILURES[text]?.() ?? (text === '' ? raise('it is empty') : NEST.parse(text)) },
  formatting: {
    format(text, options) {
      if (text === 'options') return JSON.stringify(options);
      const special = FAILURES[text] ?? FORMAT_RESULTS[text];
      return special ? special() : text.replaceAll(/ +/g, ' ').replaceAll('ITEM', 'item');
    },
  },
  crlf: { format: (text) => `${text.trimEnd()}\n`.replaceAll(/ +/g, ' ').replaceAll(/ ?\r?\n/g, '\r\n') },
  printing: {
    parse: (text) => afterPrinting(NEST.parse(text)),
    format: (text) => afterPrinting(text.trim()),
    requests: { 'nest/print': () => afterPrinting('printed') },
  },
  extended: {
    capabilities: { codeLensProvider: {}, foldingRangeProvider: false, workspace: { own: true } },
    requests: {
      'nest/echo': (params) => params,
      'nest/settings': (_params, { settings }) => settings,
      'nest/search': async ({ query }, { workspace }) => (await workspace.search(query)).map((hit) => hit.element.name),
      async 'nest/children'(_params, { file }) {
        await setImmediate();
        return file?.children.map(({ name }) => name);
      },
      async 'nest/wait'(_params, { signal }) {
        waiting++;
        await once(signal, 'abort');
        signal.throwIfAborted();
      },
      'nest/waiting': () => waiting,
      'nest/fail': ({ how }) => FAILURES[how](),
      'nest/reject': async ({ how }) => FAILURES[how](),
      'nest/failLater': ({ how }) => void setImmediate().then(FAILURES[how]),
      'nest/return': ({ what }) => ({ cycle, bigint: [1n], function: () => {}, error: { code: 1 } })[what],
      'textDocument/hover': () => ({ contents: 'replaced' }),
    },
  },
  capabilitiesByClient: { capabilities: (client) => ({ experimental: client.experimental }) },
  capabilitiesMissing: { capabilities: () => undefined },
  capabilitiesThrowing: { capabilities: FAILURES.error },
  capabilitiesCyclic: { capabilities: { experimental: cycle } },
};

if (process.argv[1] === VARIANTS_PROGRAM) {
  const { run } = await import('foo-language-server/language');
  await run({ ...NEST, ...VARIANTS[process.env.NEST_VARIANT] });
}

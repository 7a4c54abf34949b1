// docs/protobuf-server.mjs on Google's API definitions, with protobufjs as the judge of its answers.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { PROTOBUF_SERVER } from '../language/protobuf-judge.js';
import { uriOf } from '../support/client.js';
import { median, timed, verify, withServer } from './measure.js';

/** By LSP's SymbolKind. */
const KINDS = {
  23: 'message',
  10: 'enum',
  11: 'service',
  6: 'rpc',
  19: 'oneof',
  8: 'field',
  22: 'value',
  4: 'package',
};

/** What each query must put first, as a pattern for `kind Qualified.name`, and how many those are in the corpus. */
const LEADERS = {
  'Instance.State': [/[ .]Instance\.State$/, 26],
  bucket: [/^message (.*\.)?Bucket$/, 6],
  timestamp: [/^message (.*\.)?Timestamp$/, 3],
};
const OTHER_QUERIES = ['ListInstancesRequest', 'page_token', 'crtClstr', 'GIP', 'e'];

/** Copies the `.proto` files to `root`, since no tool looks below node_modules, and returns their paths. */
export function copyProtoFiles(from, root) {
  cpSync(from, root, { recursive: true, filter: (path) => basename(path) !== 'node_modules' });
  const paths = readdirSync(root, { recursive: true }).filter((path) => path.endsWith('.proto'));
  return paths.map((path) => join(root, path));
}

/** A file's declarations as protobufjs reads them: `[kind, qualified name, detail]`, without package and oneofs. */
function judged(protobuf, path) {
  const { root, package: packageName } = protobuf.parse(readFileSync(path, 'utf8'), { keepCase: true });
  const within = (scope, prefix) =>
    [...(scope.nestedArray ?? []), ...(scope.fieldsArray ?? []), ...(scope.methodsArray ?? [])].flatMap((member) => {
      const name = prefix + member.name;
      if (member instanceof protobuf.OneOf) return [];
      if (member instanceof protobuf.Field) {
        // protobufjs adds a copy of an extension to the message that it extends.
        if (member.declaringField) return [];
        if (scope.nested?.[member.type]?.group) {
          return [
            ['field', prefix + member.name.toLowerCase(), `${member.repeated ? 'repeated ' : ''}group = ${member.id}`],
          ];
        }
        const type = member.map ? `map<${member.keyType}, ${member.type}>` : member.type;
        return [['field', name, `${member.repeated ? 'repeated ' : ''}${type} = ${member.id}`]];
      }
      if (member instanceof protobuf.Method) {
        const side = (isStream, type) => `(${isStream ? 'stream ' : ''}${type})`;
        const { requestStream, requestType, responseStream, responseType } = member;
        return [['rpc', name, `${side(requestStream, requestType)} returns ${side(responseStream, responseType)}`]];
      }
      if (member instanceof protobuf.Enum) {
        return [['enum', name], ...Object.keys(member.values).map((value) => ['value', `${name}.${value}`])];
      }
      return [[member instanceof protobuf.Type ? 'message' : 'service', name], ...within(member, `${name}.`)];
    });
  return within(packageName ? root.define(packageName) : root, '');
}

/** The same from an outline. */
function outlined(symbols = [], prefix = '') {
  return symbols.flatMap(({ kind: number, name, detail, children }) => {
    const kind = KINDS[number];
    if (kind === 'package' || kind === 'oneof') return outlined(children, prefix);
    const compared = kind === 'field' || kind === 'rpc' ? [detail.replace(/^(optional|required) /, '')] : [];
    return [[kind, prefix + name, ...compared], ...outlined(children, `${prefix}${name}.`)];
  });
}

const sizeOf = (symbols = []) => symbols.reduce((size, { children }) => size + 1 + sizeOf(children), 0);

/** Compares every file's outline with protobufjs. Returns the counts, and the hits that must lead each query. */
export function compareOutlines(protobuf, root, paths) {
  return withServer([...PROTOBUF_SERVER, '--stdio'], async (client) => {
    await client.initialize(root);
    const [counts, leaders] = [{}, Object.fromEntries(Object.keys(LEADERS).map((query) => [query, []]))];
    let symbolCount = 0;
    for (const path of paths) {
      const [outline, expected] = [await client.ask('documentSymbol', uriOf(path)), judged(protobuf, path)];
      verify(isDeepStrictEqual(outlined(outline).sort(), expected.sort()), `the outline of ${path}`);
      symbolCount += sizeOf(outline);
      for (const [kind, name] of expected) {
        counts[kind] = (counts[kind] ?? 0) + 1;
        for (const [query, [pattern]] of Object.entries(LEADERS)) {
          if (pattern.test(`${kind} ${name}`)) leaders[query].push(`${kind} ${name.split('.').at(-1)} ${uriOf(path)}`);
        }
      }
    }
    for (const [query, [, count]] of Object.entries(LEADERS)) {
      verify(leaders[query].length === count, `the number of declarations that must lead ${query}`);
    }
    return { counts, symbolCount, leaders };
  });
}

export function searchingProtobuf(command, root, leaders) {
  const start = performance.now();
  return withServer([...command, '--stdio'], async (client) => {
    await client.initialize(root);
    const initialized = performance.now() - start;
    verify((await client.search('noSuchThingXqz')).length === 0, 'the search for nothing');
    const complete = performance.now() - start;
    const times = [];
    for (const query of [...Object.keys(leaders), ...OTHER_QUERIES]) {
      let hits;
      times.push(await timed(async () => (hits = await client.search(query))));
      const expected = leaders[query] ?? [];
      const first = hits
        .slice(0, expected.length)
        .map(({ kind, name, location }) => `${KINDS[kind]} ${name.split('.').at(-1)} ${location.uri}`);
      verify(hits.length > 0 && isDeepStrictEqual(first.sort(), expected.toSorted()), `the first hits of ${query}`);
    }
    return {
      'start to `initialize` reply (ms)': initialized,
      'start to a complete workspace/symbol (ms)': complete,
      'workspace/symbol, median query (ms)': median(times),
      'workspace/symbol, worst query (ms)': Math.max(...times),
      'peak memory of the server (MiB)': client.memory(),
    };
  });
}

/** `tolerance` is for a peer whose idea of a declaration differs a little from ours. */
export async function taggingProtobuf([command, ...args], root, symbolCount, tolerance = 0) {
  let output;
  const time = await timed(() => (output = spawnSync(command, args, { cwd: root, maxBuffer: 1 << 30 }).stdout));
  const tags = output?.toString().match(/^\w/gm)?.length;
  verify(Math.abs(tags - symbolCount) <= tolerance * symbolCount, `the number of tags from ${command}`);
  return { 'a sorted tags file (ms)': time, 'tags in it': tags };
}

/** Node cannot ask for the peak memory of a child process that has ended, so Python starts it. */
const MEASURE = `import resource, subprocess, sys, time
start = time.monotonic()
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
print(status, time.monotonic() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)`;

export function checkingProtobuf(command, root, expectedStatus) {
  const output = execFileSync('python3', ['-c', MEASURE, ...command], { cwd: root, encoding: 'utf8' });
  const [status, seconds, kibibytes] = output.split(' ').map(Number);
  verify(status === expectedStatus, `the status ${status} of ${command.join(' ')}`);
  return { 'all files checked (ms)': 1000 * seconds, 'peak memory (MiB)': kibibytes / 1024 };
}

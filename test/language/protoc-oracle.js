// Asks protoc what each type reference means. The tests and the benchmark judge the Protobuf example by its answers.
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';

/** These are the field numbers of descriptor.proto. */
const FILE = { name: 1, package: 2, messages: 4, enums: 5, services: 6, extensions: 7, sourceInfo: 9 };
const MESSAGE = { fields: 2, messages: 3, enums: 4, extensions: 6, options: 7 };
const FIELD = { extendee: 2, type: 5, typeName: 6 };
const METHOD = { input: 2, output: 3 };
const [NAME, METHODS, MAP_ENTRY, TYPE_GROUP] = [1, 2, 7, 10];

/** The folder of the well-known types that come with protoc. */
export const protocInclude = () => resolve(realpathSync(String(execSync('command -v protoc')).trim()), '../../include');

export const protoFilesIn = (root) =>
  readdirSync(root, { recursive: true })
    .filter((file) => file.endsWith('.proto'))
    .sort();

/**
 * Compiles files by their paths in the import `roots`, which are relative to `root`. It returns the `references` and the `types` of the files
 * that compile, and the first error of each other file. A type is `{ name, file, position }` with its full name.
 * A reference is `{ file, position, text, target }`, where the position is that of its last character and the target
 * is a type. Their `file` is relative to `root`, also for one of protoc's own.
 */
export function askProtoc(root, files = protoFilesIn(root), roots = ['.']) {
  const folders = [...roots, relative(root, protocInclude())];
  const locate = (file) => folders.map((folder) => join(folder, file)).find((path) => existsSync(join(root, path)));
  const output = join(mkdtempSync(join(tmpdir(), 'foo-protoc-')), 'descriptors');
  const result = { references: [], types: [], errors: {} };
  const known = new Map();

  function compile(batch) {
    const args = [
      ...roots.map((folder) => `-I${folder}`),
      '--include_source_info',
      '--include_imports',
      `-o${output}`,
      ...batch,
    ];
    const { status, stderr, error } = spawnSync('protoc', args, { cwd: root, encoding: 'utf8', maxBuffer: 1 << 30 });
    if (error) throw error;
    if (status === 0) return collect(batch);
    const message = stderr.split('\n').find((line) => !/warning/i.test(line));
    const errorCount = Object.keys(result.errors).length;
    if (batch.length > 1) batch.forEach((file) => compile([file]));
    // Files that compile one by one can still clash with each other.
    if (Object.keys(result.errors).length === errorCount) result.errors[batch[0]] = message;
  }

  function collect(batch) {
    const types = new Map();
    for (const descriptor of decode(readFileSync(output))[1].map(decode)) {
      const file = String(descriptor[FILE.name]);
      if (!known.has(file)) known.set(file, readDescriptor(root, locate(file), descriptor));
      for (const type of known.get(file).types) types.set(type.name, type);
    }
    for (const file of batch) {
      result.types.push(...known.get(file).types);
      result.references.push(
        ...known.get(file).references.map((each) => ({ ...each, target: types.get(each.target) })),
      );
    }
  }

  // protoc gets one folder at a time, because unrelated files may declare the same name.
  const batches = {};
  for (const file of files) (batches[dirname(file)] ??= []).push(file);
  try {
    Object.values(batches).forEach(compile);
    return result;
  } finally {
    rmSync(dirname(output), { recursive: true });
  }
}

function readDescriptor(root, file, descriptor) {
  const source = new Source(readFileSync(join(root, file), 'utf8'), descriptor);
  const [types, references] = [[], new Map()];
  const each = (owner, number, path, visit) =>
    owner[number]?.forEach((bytes, index) => visit(decode(bytes), [...path, number, index]));

  function declare(name, path) {
    types.push({ name: name.slice(1), file, position: source.positionAt(source.offsetsOf([...path, NAME])[0]) });
  }

  function refer(target, path, isMapValue = false) {
    if (!target) return;
    let [start, end] = source.offsetsOf(path);
    if (isMapValue) {
      // The span covers all of `map<K, V>`.
      const bare = source.text.slice(start, end).replace(/\/\/.*|\/\*[^]*?\*\//g, (text) => ' '.repeat(text.length));
      [start, end] = /,\s*([^]*?)\s*>$/d.exec(bare).indices[1].map((offset) => start + offset);
    }
    const [text, position] = [source.text.slice(start, end), source.positionAt(end - 1)];
    references.set(start, { file, position, text, target: String(target).slice(1) });
  }

  function readScope(owner, prefix, path, numbers) {
    const mapValues = new Map();
    each(owner, numbers.messages, path, (message, inner) => {
      const name = `${prefix}.${message[NAME]}`;
      if (message[MESSAGE.options] && decode(message[MESSAGE.options][0])[MAP_ENTRY]?.[0]) {
        mapValues.set(name, decode(message[MESSAGE.fields][1])[FIELD.typeName]);
      } else {
        declare(name, inner);
        readScope(message, name, inner, MESSAGE);
      }
    });
    each(owner, numbers.enums, path, (type, inner) => declare(`${prefix}.${type[NAME]}`, inner));
    for (const number of [numbers.extensions, numbers.fields]) {
      each(owner, number, path, (field, inner) => {
        const [typeName, typePath] = [field[FIELD.typeName], [...inner, FIELD.typeName]];
        refer(field[FIELD.extendee], [...inner, FIELD.extendee]);
        if (mapValues.has(String(typeName))) refer(mapValues.get(String(typeName)), typePath, true);
        else if (field[FIELD.type][0] !== TYPE_GROUP) refer(typeName, typePath);
      });
    }
  }

  readScope(descriptor, descriptor[FILE.package] ? `.${descriptor[FILE.package]}` : '', [], FILE);
  each(descriptor, FILE.services, [], (service, path) =>
    each(service, METHODS, path, (method, inner) => {
      for (const number of [METHOD.input, METHOD.output]) refer(method[number], [...inner, number]);
    }),
  );
  return { types, references: [...references].sort(([a], [b]) => a - b).map(([, reference]) => reference) };
}

/** A file's text, with the spans that protoc gives for the parts of its descriptor. */
class Source {
  constructor(text, descriptor) {
    this.text = text;
    this.lines = text.split('\n');
    this.starts = [0];
    for (const line of this.lines) this.starts.push(this.starts.at(-1) + line.length + 1);
    const locations = decode(descriptor[FILE.sourceInfo][0])[1].map(decode);
    this.spans = new Map(locations.map((location) => [unpack(location[1]?.[0]).join(), location[2][0]]));
  }

  offsetsOf(path) {
    const span = unpack(this.spans.get(path.join()));
    return [this.offsetAt(span[0], span[1]), this.offsetAt(span.length > 3 ? span[2] : span[0], span.at(-1))];
  }

  /** protoc counts columns in bytes, and a tab goes to the next multiple of 8. */
  offsetAt(line, column) {
    let [offset, seen] = [this.starts[line], 0];
    for (const character of this.lines[line]) {
      if (seen >= column) break;
      seen += character === '\t' ? 8 - (seen % 8) : Buffer.byteLength(character);
      offset += character.length;
    }
    return offset;
  }

  positionAt(offset) {
    const line = this.starts.findIndex((start) => start > offset) - 1;
    return { line, character: offset - this.starts[line] };
  }
}

/** Reads a message in Protobuf's wire format, and returns the values for each field number. */
function decode(bytes) {
  const [fields, cursor] = [{}, { bytes, at: 0 }];
  while (cursor.at < bytes.length) {
    const tag = readVarint(cursor);
    const type = tag & 7;
    const number = type === 1 ? 8 : type === 5 ? 4 : readVarint(cursor);
    (fields[tag >>> 3] ??= []).push(type === 0 ? number : bytes.subarray(cursor.at, (cursor.at += number)));
  }
  return fields;
}

function unpack(bytes = []) {
  const [numbers, cursor] = [[], { bytes, at: 0 }];
  while (cursor.at < bytes.length) numbers.push(readVarint(cursor));
  return numbers;
}

function readVarint(cursor) {
  for (let value = 0, unit = 1; ; unit *= 128) {
    const byte = cursor.bytes[cursor.at++];
    value += (byte & 127) * unit;
    if (byte < 128) return value;
  }
}

#!/usr/bin/env node
// A language server and command-line tool for Protocol Buffers: proto2, proto3 and editions.
// See protobuf-and-graphql.md to use it, and references.md for its limits.
import { run } from 'foo-language-server/language';

/**
 * @typedef {{ start: number, end: number }} Range
 * @typedef {{ code: string, severity: 'error', message: string, range: Range }} Problem
 * @typedef {'message' | 'group' | 'enum' | 'service' | 'rpc' | 'oneof' | 'field' | 'value' | 'package'} Kind
 * @typedef {{ kind: Kind, name: string, fullRange: Range, identifyingRange: Range, detail?: string,
 *   children?: Declaration[] }} Declaration
 * @typedef {Range & { type: string, text: string, startsLine: boolean }} Token Punctuation is its own type.
 * @typedef {{ name: string, range: Range }} Name
 * @typedef {Name & { qualifiers: Name[], absolute: boolean, kinds?: Kind[], mustBe?: Kind[],
 *   skipScopes?: number }} Reference
 * @typedef {{ type: keyof typeof KEYWORDS, brace: Range, children: Declaration[], owner?: Declaration,
 *   outer?: Block }} Block
 */

/** A comment, a number, a word, or any other character. A string is found by its opening quote. */
const LEXEME = /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|\.?\d[\w.]*(?:(?<=[eE])[+-]\d+)?|\w+|[^\0-\x7f]+|[^]/y;
const INTEGER = /^(?:[1-9]\d*|0[0-7]*|0x[\da-f]+)$/i;
const FLOAT = /^(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** The keywords that start a statement in each type of block. Anywhere else they are ordinary names. */
const KEYWORDS = {
  file: ['syntax', 'edition', 'package', 'import', 'option', 'message', 'enum', 'service', 'extend'],
  message: ['option', 'reserved', 'extensions', 'message', 'enum', 'oneof', 'extend'],
  enum: ['option', 'reserved'],
  service: ['option', 'rpc'],
  rpc: ['option'],
  oneof: ['option'],
  extend: /** @type {string[]} */ ([]),
};
const DECLARING = ['message', 'enum', 'service', 'rpc', 'oneof'];
/** The server reads no deeper than this, so a longer walk outwards would only cost time. */
const MAX_DEPTH = 1000;
const LABELS = ['optional', 'required', 'repeated'];
const SCALARS = [
  ...['double', 'float', 'bool', 'string', 'bytes', 'int32', 'int64', 'uint32', 'uint64'],
  ...['sint32', 'sint64', 'fixed32', 'fixed64', 'sfixed32', 'sfixed64'],
];
const MAP_KEYS = SCALARS.filter((name) => !['double', 'float', 'bytes'].includes(name));
/** `google` is among these because protoc's own files, which the server may not see, declare that package. */
const RESERVED_WORDS = [
  ...Object.values(KEYWORDS).flat(),
  ...LABELS,
  ...SCALARS,
  ...['map', 'group', 'stream', 'returns', 'google'],
];

/** @type {Kind[]} */
const MESSAGES = ['message', 'group'];
/** @type {Kind[]} */
const TYPES = [...MESSAGES, 'enum'];
/** @type {Kind[]} */
const ALL_BUT_PACKAGE = [...TYPES, 'service', 'rpc', 'oneof', 'field', 'value'];

const ESCAPE = /(?:\\[0-7]{1,3}|\\[xX][\da-fA-F]{1,2})+|\\u[\da-fA-F]{4}|\\U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|\\./g;
/** @type {Record<string, string>} */
const CONTROLS = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** @type {(code: string, message: string, range: Range) => Problem} */
const error = (code, message, { start, end }) => ({ code, severity: 'error', message, range: { start, end } });

/**
 * Returns the package of a file that comes with protoc. Such a file may be missing where protoc is not installed.
 * @param {string} path
 */
function builtInPackageOf(path) {
  if (!path.startsWith('google/protobuf/')) return undefined;
  return path.endsWith('_features.proto') ? ['pb'] : ['google', 'protobuf'];
}

/** Finds the folder with the well-known types, in the places where the protoc on the PATH looks for them itself. */
function protocIncludes() {
  // @ts-ignore With this, the file passes tsc also where Node's types are not installed.
  const { env, platform, getBuiltinModule } = process;
  const { existsSync, realpathSync } = getBuiltinModule('node:fs');
  const { delimiter, dirname, join, resolve } = getBuiltinModule('node:path');
  /** @type {string[]} */
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const protoc = folders
    .map((folder) => resolve(folder, platform === 'win32' ? 'protoc.exe' : 'protoc'))
    .find(existsSync);
  return (protoc ? [realpathSync(protoc), protoc] : [])
    .flatMap((program) => ['.', 'include', '../include'].map((folder) => join(dirname(program), folder)))
    .filter((folder) => existsSync(join(folder, 'google/protobuf')))
    .slice(0, 1);
}

/** @param {string} source */
function tokenize(source) {
  /** @type {{ tokens: Token[], comments: Range[], problems: Problem[] }} */
  const { tokens, comments, problems } = { tokens: [], comments: [], problems: [] };
  for (let start = 0, end, startsLine = true; start < source.length; start = end) {
    const first = source.charAt(start);
    const isLineEnd = first === '\n' || first === '\r';
    if (first === ' ' || isLineEnd || first.trim() === '') {
      startsLine ||= isLineEnd;
      end = start + 1;
      continue;
    }
    LEXEME.lastIndex = start;
    LEXEME.test(source);
    end = LEXEME.lastIndex;
    const text = source.slice(start, end);
    if (first === '/' && text.length > 1) {
      comments.push({ start, end });
      if (text[1] === '*' && !text.slice(2).endsWith('*/')) {
        problems.push(error('unclosed-comment', "This comment has no closing '*/'", { start, end: start + 2 }));
      }
    } else {
      if (text === '"' || text === "'") {
        end = endOfStringContent(source, start);
        if (source[end] === text) end++;
        else problems.push(error('unclosed-string', 'This string has no closing quote', { start, end }));
      }
      tokens.push({ type: typeOf(text), text, start, end, startsLine });
      startsLine = false;
    }
  }
  return { tokens, comments, problems };
}

/** @type {(source: string, start: number) => number} */
function endOfStringContent(source, start) {
  let end = start + 1;
  for (let isEscaped = false; end < source.length && source[end] !== '\n' && source[end] !== '\r'; end++) {
    if (source[end] === source[start] && !isEscaped) break;
    isEscaped = source[end] === '\\' && !isEscaped;
  }
  return end;
}

/** @param {string} text */
function typeOf(text) {
  const first = text.charAt(0);
  if ((first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z') || first === '_') return 'name';
  if (text === '"' || text === "'") return 'string';
  if (text.length === 1) return text >= '0' && text <= '9' ? 'integer' : text;
  if (INTEGER.test(text)) return 'integer';
  return FLOAT.test(text) ? 'float' : text;
}

/**
 * Decodes a match of `ESCAPE`. Octal and hexadecimal escapes give bytes, so a run of them is read as UTF-8.
 * @param {string} escape
 */
function decode(escape) {
  if (/^\\u./i.test(escape)) return String.fromCodePoint(parseInt(escape.slice(2), 16));
  if (!/^\\(?:[0-7]|x.)/i.test(escape)) return CONTROLS[escape.slice(1)] ?? escape.slice(1);
  const codes = escape.slice(1).split('\\');
  return new TextDecoder().decode(
    Uint8Array.from(codes, (code) => Number(/^x/i.test(code) ? `0${code}` : `0o${code}`)),
  );
}

/**
 * Reads one statement after another. Each open block points to the one around it, so no nesting can overflow the stack.
 * A statement's first mistake is reported, and from there `at` matches nothing, so its rule ends without more checks.
 */
class Parser {
  index = 0;
  statementIndex = 0;
  hasFailed = false;
  /** @type {Block} */
  block = { type: 'file', brace: { start: 0, end: 0 }, children: [] };
  /** @type {string[]} */
  namespace = [];
  /** @type {{ path: string, range: Range, reexport: boolean, external?: string[] }[]} */
  imports = [];
  /** @type {Map<Reference, Block>} Each reference is kept with the block that it is in. */
  references = new Map();
  /** @type {Map<string, Map<Declaration[], 'oneof' | 'entry'>>} Oneofs and map entries, by name and scope. */
  specialNames = new Map();
  /** @type {Map<Declaration[], Map<string, Declaration>>} */
  typesByScope = new Map();

  /** @param {string} source */
  constructor(source) {
    const { tokens, comments, problems } = tokenize(source);
    this.source = source;
    this.tokens = tokens;
    this.comments = comments;
    this.problems = problems;
    this.endOfFile = { type: 'end', text: '', start: source.length, end: source.length, startsLine: true };
  }

  parse() {
    while (this.peek() !== this.endOfFile) {
      this.statementIndex = this.index;
      this.statement();
      this.hasFailed = false;
    }
    while (this.block.type !== 'file') this.closeBlock();
    this.references.forEach((block, reference) => this.adjustLookup(reference, block));
    this.checkEntries();
    const { problems, comments, namespace, imports } = this;
    const references = [...this.references.keys()];
    return { declarations: this.block.children, problems, comments, namespace, imports, references };
  }

  // Statements

  statement() {
    if (this.accept(';')) return;
    const { type } = this.block;
    const isExportable = ['message', 'enum'].includes(this.peek(1).text) && this.peek(2).type === 'name';
    if (isExportable && (type === 'file' || type === 'message')) this.acceptWord('export', 'local');
    const keyword = this.acceptWord(...KEYWORDS[type]);
    switch (keyword) {
      case 'message':
      case 'enum':
      case 'service':
      case 'oneof':
        return this.openBlock(keyword, this.declare(keyword, '{'));
      case 'extend':
        // An extension's fields belong to the scope around it.
        this.reference({ mustBe: MESSAGES });
        return this.openBlock(keyword);
      case 'rpc':
        return this.rpc();
      case 'package':
        return this.package();
      case 'syntax':
      case 'edition':
        this.expect('=');
        this.strings();
        return this.endStatement();
      case 'import':
        return this.import();
      case 'option':
        this.option(this.block.owner?.children ? 1 : 0);
        return this.endStatement();
      case 'reserved':
      case 'extensions':
        do this.numbersOrName();
        while (this.accept(','));
        this.optionList(1);
        return this.endStatement();
    }
    // A declaration that cannot be in this block shows that the block's `}` is missing.
    if (type !== 'file' && (this.at('}') || this.atDeclaration())) return this.closeBlock();
    if (type === 'enum') return this.enumValue();
    if (type === 'message' || type === 'oneof' || type === 'extend') return this.field();
    this.fail(`one of: ${KEYWORDS[type].join(', ')}`);
    this.endStatement();
  }

  package() {
    const { start } = this.peek();
    const name = this.dottedName();
    if (name) this.namespace = name.split('.').filter(Boolean);
    this.endStatement(name ? this.add('package', name, { start, end: this.peek(-1).end }) : undefined);
  }

  import() {
    const reexport = this.acceptWord('public', 'weak', 'option') === 'public';
    const { start } = this.peek();
    const path = this.strings();
    const range = { start, end: this.peek(-1).end };
    if (path) this.imports.push({ path, range, reexport, external: builtInPackageOf(path) });
    this.endStatement();
  }

  field() {
    const label = this.acceptWord(...LABELS);
    const isMap = this.peek(1).type === '<' && this.acceptWord('map');
    const type = isMap ? this.mapType() : this.acceptWord('group') || this.fieldType();
    const field = type === 'group' ? this.groupField() : this.declare('field', '=');
    const group = type === 'group' ? this.declare('group', '=') : undefined;
    if (group) group.fullRange.start = group.identifyingRange.start;
    if (isMap && field) {
      const camelCase = field.name.replace(/(?:^_*|_+)(.?)/g, (_, letter) => letter.toUpperCase());
      this.addSpecialName(`${camelCase}Entry`, 'entry');
    }
    this.expect('=');
    const number = this.expect('integer', 'a field number');
    if (field) field.detail = [label, type, number && `= ${number}`].filter(Boolean).join(' ');
    this.optionList(group ? 1 : 0);
    if (type === 'group') this.openBlock('message', group);
    else this.endStatement(field);
  }

  /** A group declares a type, and a field with the same name in lower case. The word `group` stands for that field. */
  groupField() {
    const { start, end } = this.peek(-1);
    return this.at('name') ? this.add('field', this.peek().text.toLowerCase(), { start, end }) : undefined;
  }

  enumValue() {
    const value = this.declare('value', '=');
    this.expect('=');
    const number = this.accept('-') + this.expect('integer', 'a number');
    if (value && !this.hasFailed) value.detail = `= ${number}`;
    this.optionList();
    this.endStatement(value);
  }

  rpc() {
    const rpc = this.declare('rpc', '(');
    const request = this.rpcMessage();
    if (!this.acceptWord('returns')) this.fail("'returns'");
    const response = this.rpcMessage();
    if (rpc && !this.hasFailed) rpc.detail = `${request} returns ${response}`;
    if (this.at('{')) this.openBlock('rpc', rpc);
    else this.endStatement(rpc);
  }

  // Parts of statements

  rpcMessage() {
    this.expect('(');
    const stream = this.acceptWord('stream') && 'stream ';
    const type = this.reference({ mustBe: MESSAGES });
    this.expect(')');
    return `(${stream}${type})`;
  }

  mapType() {
    this.expect('<');
    const [place, key] = [this.peek(), this.fieldType()];
    if (this.at(',') && !MAP_KEYS.includes(key))
      this.problems.push(error('map-key', "A map's key must be an integer, a bool or a string", place));
    return `map<${key}${this.expect(',')} ${this.fieldType()}${this.expect('>')}`;
  }

  /** A scalar's name means the scalar, even if a message has that name. */
  fieldType() {
    return SCALARS.includes(this.peek().text) ? this.accept('name') : this.reference({ kinds: TYPES });
  }

  /**
   * Reads and records a name such as `.a.b.C`. Only a field's type has `kinds`: protoc looks for any other name until
   * it meets a declaration of any kind, and fails if that is not what it `mustBe`.
   * @param {Partial<Reference>} [lookup]
   */
  reference(lookup) {
    const dot = this.accept('.');
    const first = this.index;
    const text = dot + this.dottedName('a type');
    if (this.hasFailed) return text;
    const qualifiers = [];
    for (let index = first; index < this.index - 1; index += 2) {
      const token = this.peek(index - this.index);
      qualifiers.push({ name: token.text, range: token });
    }
    const range = this.peek(-1);
    this.references.set({ name: range.text, range, qualifiers, absolute: dot !== '', ...lookup }, this.block);
    return text;
  }

  dottedName(what = 'a name') {
    let name = this.expect('name', what);
    while (this.accept('.')) name += `.${this.expect('name', 'a name')}`;
    return name;
  }

  /** Adjacent strings are one string. This returns its content without the quotes. */
  strings() {
    let content = '';
    do {
      const { start, end } = this.peek();
      if (this.expect('string', 'a string')) content += this.source.slice(start + 1, end - 1).replace(ESCAPE, decode);
    } while (this.at('string'));
    return content;
  }

  numbersOrName() {
    if (this.at('string')) return this.strings();
    if (this.accept('name')) return;
    this.accept('-');
    this.expect('integer', 'a number or a name');
    if (!this.acceptWord('to') || this.acceptWord('max')) return;
    this.accept('-');
    this.expect('integer', "a number or 'max'");
  }

  optionList(skipScopes = 0) {
    if (!this.accept('[')) return;
    do this.option(skipScopes);
    while (this.accept(','));
    this.expect(']');
  }

  /** @param {number} skipScopes The names in a message's own options are looked up outside that message. */
  option(skipScopes) {
    do {
      if (this.accept('(') && this.reference({ skipScopes, mustBe: ['field'] })) this.expect(')');
      else this.expect('name', 'an option');
    } while (this.accept('.'));
    this.expect('=');
    if (this.at('{')) return this.skipBraces(skipScopes);
    if (this.at('string')) return this.strings();
    if (!this.accept('-')) this.accept('+');
    if (!this.accept('integer') && !this.accept('float')) this.dottedName('a value');
  }

  /** An option's aggregate value declares nothing, so only its braces and its names in brackets are read. */
  skipBraces(skipScopes = 0) {
    let depth = 0;
    do {
      const { type } = this.take();
      // After a colon, the brackets hold a list of values.
      if (type === '[' && this.peek(-2).type !== ':' && this.at('name')) this.nameInBrackets(skipScopes);
      if (type === '{') depth++;
      if (type === '}') depth--;
    } while (depth > 0 && this.peek() !== this.endOfFile && !this.atDeclaration());
    if (depth > 0) this.fail("'}'");
  }

  /**
   * Reads `type.googleapis.com/pkg.Message` or `pkg.extension`. protoc looks for an extension from the option's type,
   * which a parser does not know. We look from the option itself, and leave out a bare name, which may be unknown here.
   * @param {number} skipScopes
   */
  nameInBrackets(skipScopes) {
    const first = this.index;
    while (this.accept('name') || this.accept('.'));
    if (this.accept('/')) return this.reference({ absolute: true, kinds: TYPES, mustBe: MESSAGES });
    if (this.index === first + 1) return;
    this.index = first;
    this.reference({ skipScopes });
  }

  // Where protoc differs from the server's rule of lookup

  /** @type {(name: string, role: 'oneof' | 'entry') => void} */
  addSpecialName(name, role) {
    const scopes = this.specialNames.get(name) ?? new Map();
    this.specialNames.set(name, scopes.set(this.block.children, role));
  }

  /**
   * This runs after the parse, because a name may be declared below its use.
   * @type {(reference: Reference, block: Block) => void}
   */
  adjustLookup(reference, block) {
    const { name, qualifiers } = reference;
    // The outline has `package a;` inside the namespace `a`, where it must not be found as `a.a`.
    if (name === (qualifiers.at(-1)?.name ?? this.namespace[0])) reference.kinds ??= ALL_BUT_PACKAGE;

    const first = qualifiers[0] ?? reference;
    const roles = reference.absolute ? undefined : this.specialNames.get(first.name);
    for (let scope = block, depth = 0; roles && scope.outer && depth < MAX_DEPTH; scope = scope.outer) {
      if (!scope.owner?.children || ++depth <= (reference.skipScopes ?? 0)) continue;
      if (this.typeIn(scope.children, first.name)) return;
      // A oneof has children in the outline, but it cannot be a qualifier.
      if (roles.get(scope.children) === 'oneof' && first !== reference) reference.skipScopes = depth;
      if (roles.get(scope.children) === 'entry') return this.reportEntry(first.name, first.range);
    }
  }

  /** protoc declares a message `FooEntry` beside a map field `foo`, and no other type there may have that name. */
  checkEntries() {
    for (const [name, roles] of this.specialNames) {
      for (const [scope, role] of roles) {
        const rival = role === 'entry' && this.typeIn(scope, name);
        if (rival) this.reportEntry(name, rival.identifyingRange);
      }
    }
  }

  /** @type {(name: string, range: Range) => void} */
  reportEntry(name, range) {
    this.problems.push(error('map-entry', `'${name}' is taken by the entry type of a map field`, range));
  }

  /** @type {(scope: Declaration[], name: string) => Declaration | undefined} */
  typeIn(scope, name) {
    const types =
      this.typesByScope.get(scope) ??
      new Map(scope.filter(({ kind }) => TYPES.includes(kind)).map((type) => [type.name, type]));
    this.typesByScope.set(scope, types);
    return types.get(name);
  }

  // The outline

  /**
   * A declaration joins the outline as soon as it has a name, so that it stays there while the rest is typed.
   * @param {Kind} kind
   * @param {string} follower What comes after the name. Without it, a word on a new line starts the next statement.
   */
  declare(kind, follower) {
    const { start, end, startsLine } = this.peek();
    if (startsLine && this.index > this.statementIndex && this.peek(1).type !== follower) this.fail('a name');
    const name = this.expect('name', 'a name');
    return name ? this.add(kind, name, { start, end }) : undefined;
  }

  /** @type {(kind: Kind, name: string, identifyingRange: Range) => Declaration} */
  add(kind, name, identifyingRange) {
    const { start } = this.peek(this.statementIndex - this.index);
    const declaration = { kind, name, identifyingRange, fullRange: { start, end: identifyingRange.end } };
    this.block.children.push(declaration);
    if (kind === 'oneof') this.addSpecialName(name, kind);
    return declaration;
  }

  /** @param {Declaration} [declaration] */
  endStatement(declaration) {
    if (!this.expect(';')) {
      this.skipToBoundary();
      while (this.peek().type === '{') {
        this.skipBraces();
        this.skipToBoundary();
      }
      if (this.peek().type === ';') this.take();
    }
    if (declaration) declaration.fullRange.end = this.peek(-1).end;
  }

  /**
   * @param {Block['type']} type
   * @param {Declaration} [owner] Without one, what the block declares goes to the block around it.
   */
  openBlock(type, owner) {
    if (!this.at('{')) {
      this.fail("'{'");
      this.skipToBoundary();
    }
    if (this.peek().type !== '{') return this.endStatement(owner);
    // An rpc's block holds only options, and a list of children would let the rpc be a qualifier.
    const children = owner && type !== 'rpc' ? (owner.children = []) : this.block.children;
    this.block = { type, brace: this.take(), children, owner, outer: this.block };
  }

  closeBlock() {
    const { brace, owner } = this.block;
    if (!this.accept('}')) this.problems.push(error('unclosed-block', "This '{' has no closing '}'", brace));
    if (owner) owner.fullRange.end = this.peek(-1).end;
    this.block = this.block.outer ?? this.block;
  }

  // Mistakes

  /** @param {string} expected */
  fail(expected) {
    if (this.hasFailed) return;
    this.hasFailed = true;
    const { end } = this.peek(-1);
    const isCutShort = this.peek().startsLine && this.index > this.statementIndex;
    this.problems.push(error('syntax', `Expected ${expected}`, isCutShort ? { start: end, end } : this.peek()));
  }

  /** Skips to a brace, a `;` or the next line, so that a mistake does not cost the next declaration. */
  skipToBoundary() {
    if (this.index === this.statementIndex && this.peek().type !== '{') this.take();
    while (!this.peek().startsLine && !['{', '}', ';'].includes(this.peek().type)) this.take();
  }

  /** Whether a line starts like `message Name`, which is never the rest of an unfinished statement. */
  atDeclaration() {
    const { text, startsLine } = this.peek();
    return startsLine && DECLARING.includes(text) && this.peek(1).type === 'name' && this.peek(2).type !== '=';
  }

  // Tokens. The methods that accept one return its text, or '' if it is not there.

  peek(distance = 0) {
    return this.tokens[this.index + distance] ?? this.endOfFile;
  }

  take() {
    this.index++;
    return this.peek(-1);
  }

  /** @param {string} type */
  at(type) {
    return !this.hasFailed && this.peek().type === type;
  }

  /** @param {string} type */
  accept(type) {
    return this.at(type) && !this.atDeclaration() ? this.take().text : '';
  }

  /** @param {string[]} words */
  acceptWord(...words) {
    return this.at('name') && words.includes(this.peek().text) ? this.take().text : '';
  }

  /** @param {string} type */
  expect(type, what = `'${type}'`) {
    const text = this.accept(type);
    if (!text) this.fail(what);
    return text;
  }
}

run({
  id: 'proto',
  version: '1.0.0',
  extensions: ['.proto'],
  kinds: {
    message: 'Struct',
    group: 'Struct',
    enum: 'Enum',
    service: 'Interface',
    rpc: 'Method',
    oneof: 'Object',
    field: 'Field',
    value: 'EnumMember',
    package: 'Package',
  },
  transparent: ['oneof', 'enum'],
  exactKinds: ['message', 'enum'],
  keywords: [...new Set(RESERVED_WORDS)],
  libraries: protocIncludes(),
  parse: (text) => new Parser(text).parse(),
});

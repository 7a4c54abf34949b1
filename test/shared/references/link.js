// Link, a tiny language with references for tests. As a program, this file serves the variant in `LINK_VARIANT`.
//
//   package shop.v1
//   import "base.link" as base reexport beside external in base.v1
//   type Book { extends base.Item  value id  enum State { value NEW } }
//   func lend { let book  { let book  book } @.shop.v1.Book }
//
// `let` declares a local, which is known up to the next closing brace. Any other name is a reference, and after `@` it
// can only mean a type or an enum. `!` is an error, `STOP` makes the parser give up, and `CRASH` makes it throw.
//
// The variants with types read a sign before a reference too:
//
//   value a:T    `a` has the members of `T`. Inside a type's braces, `:T` and `extends T` give that type those of `T`.
//   a>b          `b` is sought within `a`. After anything but a name, `>b` is sought within an empty list.
//   ~a           `a` is a hint.
//   %a           `a` must be a type.
//   $T           `T` serves the lookup, but is no use. So `$T>b` is like `this.b` in the type `T`.
import { fileURLToPath } from 'node:url';

export const PROGRAM = fileURLToPath(import.meta.url);

const TOKEN = new RegExp(
  [
    /(?<comment>#.*)/,
    /package (?<namespace>[\w.]+)/,
    /import (?<path>"(?:[^"\\\n]|\\["\\]|\\u0000)*")(?: as (?<as>\w+))?(?<options>(?: reexport| beside| external(?: in [\w.]+)?)*)/,
    /(?<kind>type|enum|func|value|let) (?<name>\w+)(?<brace> \{)?/,
    /(?<prefix>extends ~?|@)?(?<dotted>\.?\w+(?:\.\w+)*)(?<unfinished>\.)?/,
    /[{}!]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'dg',
);

function toReference({ prefix, dotted }, start) {
  const parts = Array.from(dotted.matchAll(/\w+/g), ({ 0: name, index }) => ({
    name,
    range: { start: start + index, end: start + index + name.length },
  }));
  const kinds = prefix && ['type', 'enum'];
  const isSupertype = prefix?.startsWith('extends') ?? false;
  return { ...parts.pop(), qualifiers: parts, kinds, absolute: dotted[0] === '.', isSupertype };
}

function toImport({ path, as, options }, range) {
  const [reexport, beside, external] = ['reexport', 'beside', 'external'].map((word) => options.includes(` ${word}`));
  const namespace = / in (\S+)/.exec(options)?.[1].split('.');
  return { path: JSON.parse(path), range, as, reexport, beside, external: namespace ?? external };
}

function parse(text) {
  const result = { declarations: [], problems: [], comments: [], references: [], imports: [] };
  const open = [{ children: result.declarations, ranges: [] }];
  for (const { 0: token, groups, index, indices } of text.matchAll(TOKEN)) {
    const rangeOf = (group) => ({ start: indices.groups[group][0], end: indices.groups[group][1] });
    const range = { start: index, end: index + token.length };
    const error = { code: 'syntax', severity: 'error', message: 'A mistake', range };
    const { kind, name, brace, path } = groups;
    const block = open.at(-1);
    if (token === 'CRASH') throw new Error('the parser has a bug');
    else if (token === 'STOP') return { problems: [error], incomplete: true };
    else if (token === '!') result.problems.push(error);
    else if (token === '{') open.push({ children: block.children, ranges: [] });
    else if (token === '}') for (const each of open.length > 1 ? open.pop().ranges : []) each.end = range.end;
    else if (groups.comment) result.comments.push(range);
    else if (groups.namespace) result.namespace = groups.namespace.split('.');
    else if (path) result.imports.push(toImport(groups, rangeOf('path')));
    else if (kind) {
      const fullRange = brace ? { start: index, end: text.length } : range;
      const declaration = { kind, name, fullRange, identifyingRange: rangeOf('name'), children: brace && [] };
      if (kind === 'let') block.ranges.push((declaration.visibleIn = { start: index, end: text.length }));
      block.children.push(declaration);
      if (brace) open.push({ children: declaration.children, ranges: [fullRange] });
    } else if (!groups.unfinished) result.references.push(toReference(groups, rangeOf('dotted').start));
  }
  return result;
}

function withOwners(result) {
  for (const declaration of result.declarations.filter(({ name }) => name.includes('_'))) {
    const [dotted, name] = declaration.name.split('_');
    declaration.name = name;
    result.references.push(toReference({ dotted }, declaration.identifyingRange.start));
  }
  return result;
}

function withTypes(text) {
  const result = parse(text);
  if (result.incomplete) return result;
  const all = (list) => list.flatMap((each) => [each, ...all(each.children ?? [])]);
  const declarations = all(result.declarations);
  const byEnd = new Map(declarations.map((each) => [each.identifyingRange.end, each]));
  const [open, written] = [[], []];
  let [previous, next] = [undefined, 0];
  for (const reference of result.references) {
    const { start } = (reference.qualifiers[0] ?? reference).range;
    const signs = /[:>~$%@]*$/.exec(text.slice(Math.max(0, start - 4), start))[0];
    while (declarations[next]?.fullRange.start < start) open.push(declarations[next++]);
    while (open.at(-1)?.fullRange.end <= start) open.pop();
    if (signs.includes('%')) reference.mustBe = ['type'];
    if (signs.includes('~')) reference.hint = true;
    if (signs.includes('>')) reference.within = previous?.range.end === start - signs.length ? [previous] : [];
    // In `value a:b>c`, the last name gives the type.
    const owner = reference.within?.[0]?.owner ?? (signs.includes(':') ? byEnd.get(start - signs.length) : undefined);
    reference.owner = owner ?? (signs.includes(':') || reference.isSupertype ? open.at(-1) : undefined);
    if (reference.owner && text[reference.range.end] !== '>') (reference.owner.membersOf ??= []).push({ ...reference });
    if (!signs.includes('$')) written.push(reference);
    previous = reference;
  }
  return { ...result, references: written };
}

const withoutKinds = (result) => ({
  ...result,
  references: result.references.map((each) => ({ ...each, kinds: undefined })),
});

const HINTS = {
  id: 'link',
  version: '1.0.0',
  extensions: ['.link'],
  kinds: { type: 'Class', enum: 'Enum', func: 'Function', value: 'Field', let: 'Variable' },
  transparent: ['enum'],
  keywords: ['type', 'extends'],
  libraries: process.env.LINK_LIBRARY && [process.env.LINK_LIBRARY],
  parse,
};
const EXACT = { ...HINTS, exactKinds: ['type', 'enum', 'value', 'let'] };

export const LINK = {
  imports: EXACT,
  project: { ...EXACT, parse: (text) => ({ ...parse(text), imports: undefined }) },
  hints: HINTS,
  // This parser gives up on a name that the text does not declare.
  checking: {
    ...EXACT,
    parse: (text) => parse(parse(text).references.every(({ name }) => text.includes(`type ${name}`)) ? text : 'STOP'),
  },
  // Here `value Book_title` declares `title`, and its name starts with a reference to `Book`.
  owned: { ...EXACT, parse: (text) => withOwners(parse(text)) },
  typed: { ...EXACT, parse: withTypes },
  typedProject: { ...EXACT, parse: (text) => ({ ...withTypes(text), imports: undefined }) },
  // As in Java, a member is a function if `(` follows it, and otherwise a value.
  calls: {
    ...EXACT,
    parse(text) {
      const result = withTypes(text);
      for (const each of result.references.filter(({ qualifiers }) => qualifiers[0]))
        each.kinds = text[each.range.end] === '(' ? ['func'] : ['value'];
      return result;
    },
  },
  typedHints: { ...HINTS, parse: withTypes },
  // This parser reports each reference twice, and the name of each top-level declaration as a reference too.
  shared: {
    ...EXACT,
    parse(text) {
      const { references, ...result } = parse(text);
      const own = result.declarations.map(({ name, identifyingRange: range }) => ({ name, range }));
      return { ...result, references: [...references, ...references, ...own] };
    },
  },
  // Here, as in Python, a dot at the start of a name means nothing.
  dotless: { ...HINTS, parse: (text) => parse(text.replace(/(?<!\w)\./g, ' ')) },
  announcesTokens: {
    ...EXACT,
    capabilities: { semanticTokensProvider: { legend: { tokenTypes: ['own'] }, full: true } },
  },
  answersTokens: { ...EXACT, requests: { 'textDocument/semanticTokens/full': () => ({ data: [0, 0, 1, 0, 0] }) } },
  anySupertype: { ...EXACT, parse: (text) => withoutKinds(parse(text)) },
  // This parser knows only names that start with a capital letter.
  capitals: { ...EXACT, parse: (text) => parse(text.replace(/@[a-z]\w*/g, (name) => ' '.repeat(name.length))) },
  // This parser notices a type without braces only at the end of the text.
  late: { ...EXACT, parse: (text) => parse(/type \w+$/m.test(text) ? `${text}!` : text) },
  // This parser keeps its references when it gives up.
  partial: {
    ...EXACT,
    parse: (text) => ({ ...parse(text), references: parse(text.replace('STOP', '    ')).references }),
  },
  talkative: { ...EXACT, parse: (text, { path }) => (path && console.log(path), parse(text)) },
  caseless: { ...EXACT, parse: (text) => parse(text.toLowerCase()) },
};

if (process.argv[1] === PROGRAM) {
  const { run } = await import('foo-language-server/language');
  await run(LINK[process.env.LINK_VARIANT]);
}

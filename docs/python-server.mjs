#!/usr/bin/env node
// A language server and command-line tool for Python, on Tree-sitter and its grammar's own tags. See languages.md.
//
// For another grammar, change the package's name and the `kinds`, and adapt the lines that read signatures, decorators,
// docstrings and base classes. The parts headed "Scopes" and "References" hold Python's own rules for names. Without
// them, you can report each call with only its `name` and `range`.
//
// The tests run this on Debian's Python standard library. It finds the same classes and functions as Universal Ctags,
// on the same lines and in the same scopes, except that Ctags also counts `name = lambda: …` as a function. It adds the
// variables of a module, as Python's `ast` finds them. A plain name that is called or is a base class leads to the
// declarations in the scope that Python's `symtable` gives, or in the module that it is imported from. Such a call
// never leads to a method, even in a class's own body.
import { readFileSync } from 'node:fs';
import { nestByRange, run } from 'foo-language-server/language';
import { Language, Parser, Query } from 'web-tree-sitter';

const readFromGrammar = (path) => readFileSync(new URL(import.meta.resolve(`tree-sitter-python/${path}`)));

// `parse` must be synchronous, so the WebAssembly is loaded before `run`.
await Parser.init();
const python = await Language.load(readFromGrammar('tree-sitter-python.wasm'));
const parser = new Parser().setLanguage(python);
// The grammar's tags have classes, functions and calls. Base classes, other names, scopes and bindings are added here.
const baseName = '(identifier) @name (attribute attribute: (identifier) @name)';
const query = new Query(
  python,
  `${readFromGrammar('queries/tags.scm')}
  (class_definition (argument_list [${baseName} (subscript value: [${baseName}])]) @reference.base)
  (identifier) @reference.word
  (attribute attribute: (_) @reference.attribute)
  (keyword_argument name: (_) @reference.variable)
  (keyword_pattern . (_) @reference.variable)
  (dotted_name (_) @skip)
  (aliased_import alias: (_) @skip)
  ; The grammar takes the statement type(x).name = value for a type alias.
  (type_alias_statement "type" @reference.word)
  [(class_definition body: (_) @scope) (function_definition body: (_) @scope) (lambda body: (_) @scope)]
  [(list_comprehension) (set_comprehension) (dictionary_comprehension) (generator_expression)] @scope
  (assignment left: (_) @name) @binding.assignment
  [(for_statement left: (_) @name) (for_in_clause left: (_) @name) (named_expression name: (_) @name)] @binding.variable
  [(as_pattern (_) @name .) (splat_pattern (_) @name)] @binding.variable
  [(case_pattern (dotted_name . (_) @name .)) (keyword_pattern (dotted_name . (_) @name .))] @binding.variable
  (global_statement (identifier) @name) @binding.global
  (nonlocal_statement (identifier) @name) @binding.nonlocal
  [(import_statement name: (_) @name) (import_from_statement name: (_) @name)] @binding.import
  (import_from_statement (wildcard_import) @name) @binding.import
  (comment) @comment (ERROR) @error (MISSING) @error`,
);

const KINDS = { class: 'Class', function: 'Function', constant: 'Constant' };
/** A file that uses one of these without binding it means Python's own, and not a namesake in another file. */
const BUILT_IN = `abs aiter all anext any ascii bin bool breakpoint bytearray bytes callable chr classmethod compile
  complex delattr dict dir divmod enumerate eval exec exit filter float format frozenset getattr globals hasattr hash
  help hex id input int isinstance issubclass iter len list locals map max memoryview min next object oct open ord pow
  print property quit range repr reversed round set setattr slice sorted staticmethod str sum super tuple type vars zip
  __import__`.split(/\s+/);
const BUILT_IN_EXCEPTION = /^(\w*(Error|Exception|Warning)|StopIteration|SystemExit|KeyboardInterrupt)$/;

// Tree-sitter's JavaScript binding counts UTF-16 units, as the server does.
const rangeOf = (node) => ({ start: node.startIndex, end: node.endIndex });

function declarationOf(kind, node, name) {
  return {
    kind,
    name: name.text,
    fullRange: rangeOf(node.parent.type === 'decorated_definition' ? node.parent : node),
    identifyingRange: rangeOf(name),
    detail: (node.childForFieldName('parameters') ?? node.childForFieldName('superclasses'))?.text,
    documentation: docstringOf(node),
    children: kind === 'constant' ? undefined : [],
  };
}

/** A docstring is plain text, so it is indented to make it a code block in Markdown. */
function docstringOf(node) {
  const statement = node.childForFieldName('body')?.firstNamedChild;
  if (statement?.type !== 'expression_statement' || statement.firstChild.type !== 'string') return undefined;
  const text = statement.firstChild.descendantsOfType('string_content')[0]?.text.trim();
  const indentation = new RegExp(`^[ \\t]{0,${statement.startPosition.column}}`, 'gm');
  return text && text.replaceAll('\r\n', '\n').replace(indentation, '    ');
}

function problemOf(node) {
  const message = node.isMissing ? `Expected ${node.type}` : 'Invalid syntax';
  return { code: 'syntax', severity: 'error', message, range: rangeOf(node) };
}

// Scopes. A scope has `all` bindings of each name in the order of the text, and the `last` one of each kind.

/** The names in a list of parameters, or in a target such as `a, (b, *c)`. */
function namesIn(node) {
  if (node?.type === 'identifier') return [node];
  if (node?.type.endsWith('_parameter')) return namesIn(node.firstNamedChild);
  return /pattern|parameters|^(tuple|list)$/.test(node?.type) ? node.namedChildren.flatMap(namesIn) : [];
}

/** A binding holds from `end` on. An import's binding has the `module`, and perhaps the `member` of it. */
function bind(scope, name, binding) {
  if (!scope.names.has(name)) scope.names.set(name, { all: [], last: {} });
  const { all, last } = scope.names.get(name);
  all.push((last[binding.kind] = binding));
}

/** A name may be bound thousands of times, so this is a binary search. */
function lastBefore(bindings, offset) {
  let [low, high] = [0, bindings.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (bindings[middle].end <= offset) low = middle + 1;
    else high = middle;
  }
  return bindings[low - 1];
}

/** Binds one item of an import statement, and returns the uses of a member that it names. */
function bindImport(scope, statement, item, imports) {
  const [source, alias] = [item.childForFieldName('name') ?? item, item.childForFieldName('alias')];
  const from = statement.childForFieldName('module_name');
  const name = alias?.text ?? source.text.split('.')[0];
  const target = from ? { module: from.text, member: source.text } : { module: alias ? source.text : name };
  const binding = { ...target, kind: 'import', end: item.endIndex, range: rangeOf(from ?? item) };
  bind(scope, name, binding);
  if (!from) importModule(imports, { ...binding, module: source.text }, `import ${source.text}`);
  const names = from && name !== '*' ? [source, alias].filter(Boolean) : [];
  return names.map((each) => ({ kind: 'import', name: each, binding }));
}

/**
 * Finds what a plain name means in Python, and how many declarations lie between the name and that scope.
 * The body of a class or a module runs from top to bottom, and no scope inside a class sees the class's names.
 * The first iterable of a comprehension belongs to the scope around it.
 */
function lookUp({ text, startIndex }, innermost) {
  let [skipScopes, isDirect, isDeferred, isGlobal] = [0, true, false, false];
  for (let scope = innermost; scope; scope = scope.outer) {
    if (scope.type === 'declaration') skipScopes++;
    if (scope.type === 'declaration' || (scope.outer && isGlobal) || (scope.type === 'class' && !isDirect)) continue;
    if (scope.iterable?.start <= startIndex && startIndex < scope.iterable.end) continue;
    const { all = [], last = {} } = scope.names.get(text) ?? {};
    isGlobal ||= last.global !== undefined;
    isDeferred ||= scope.type === 'function';
    const isInOrder = scope.type === 'class' || (scope.type === 'module' && !isDeferred);
    const binding = isInOrder
      ? lastBefore(all, startIndex)
      : (last.class ?? last.function ?? last.import ?? last.constant ?? all[0]);
    if (binding && !last.nonlocal && !(isGlobal && scope.outer)) return { binding, scope, skipScopes };
    isDirect = false;
  }
  return { skipScopes };
}

// References

/** Adds the imports for a module, which is a file or a package. Returns the qualifier that leads into it. */
function importModule(imports, { module, range }, as, external = true) {
  const [, dots, names] = /^(\.*)(.*)/s.exec(module);
  const base = (dots && `./${'../'.repeat(dots.length - 1)}`) + names.replaceAll('.', '/');
  for (const path of names ? [`${base}.py`, `${base}/__init__.py`] : [`${base}__init__.py`])
    imports.set(`${as} ${path} ${range.start}`, { path, range, as, external });
  return { name: as, range };
}

/** The keys of a reference to what an import binds. */
function importLookup(name, binding, imports) {
  const qualifier = importModule(imports, binding, binding.member ? `from ${binding.module}` : name.text);
  return { name: binding.member ?? name.text, qualifiers: binding.member && [qualifier], absolute: true };
}

/** The keys of a reference to a plain name. `kinds: []` leads nowhere, which is right for a variable or a built-in. */
function plainLookup(name, innermost, { module, imports }, isCall) {
  const { binding, scope, skipScopes } = lookUp(name, innermost);
  if (binding?.kind === 'import') return importLookup(name, binding, imports);
  if (binding?.kind === 'function' && scope.type === 'class' && isCall) return { kinds: [] };
  if (binding) return binding.kind in KINDS ? { skipScopes } : { kinds: [] };
  const isBuiltIn = BUILT_IN.includes(name.text) || (!module.names.has('*') && BUILT_IN_EXCEPTION.test(name.text));
  if (isBuiltIn) return { kinds: [] };
  // A name that the module binds only later can come from a wildcard, but not from the module itself.
  const wildcard = module.names.has(name.text) && module.names.get('*')?.last.import;
  return { qualifiers: wildcard ? [{ name: 'import *', range: wildcard.range }] : [], absolute: true };
}

/** The keys of a reference to an attribute. Its qualifier keeps `shelf.add()` from meaning an `add` that is in scope. */
function attributeLookup(attribute, object, innermost, file) {
  const last = object.childForFieldName('attribute') ?? object;
  let first = object;
  while (first.type === 'attribute') first = first.childForFieldName('object');
  const { binding, skipScopes } = first.type === 'identifier' ? lookUp(first, innermost) : {};
  const range = rangeOf(last);
  // By convention, a name with a capital letter is a class and not a module.
  if (binding?.kind === 'import' && !/^_*[A-Z]/.test(last.text)) {
    const path = [binding.module, binding.member, ...object.text.split('.').slice(1)].filter(Boolean);
    const module = path.reduce((outer, name) => outer + (outer.endsWith('.') ? '' : '.') + name);
    // Only `import a` is sure to name a module. Anything else may be an object, whose methods are then hints.
    const isModule = path.length === 1;
    importModule(file.imports, { ...binding, module }, object.text, isModule);
    return { qualifiers: [{ name: object.text, range }], skipScopes, absolute: isModule };
  }
  if (binding?.kind !== 'import' && file.fields.has(attribute.text)) return { kinds: [] };
  if (last.type !== 'identifier') return {};
  if (last !== first) return { qualifiers: [{ name: last.text, range }] };
  // A qualifier has no `kinds`, so a variable gets a name that no declaration has.
  const { name = first.text, qualifiers = [], kinds } = plainLookup(first, innermost, file);
  return { qualifiers: [...qualifiers, { name: kinds ? `variable ${name}` : name, range }], skipScopes };
}

function lookupOf({ kind, name, scope, binding }, file) {
  if (kind === 'variable') return { kinds: [] };
  if (kind === 'import') return importLookup(name, binding, file.imports);
  const object = kind !== 'word' && name.parent.childForFieldName('object');
  return object ? attributeLookup(name, object, scope, file) : plainLookup(name, scope, file, kind === 'call');
}

/** Every name is reported. Otherwise the server would go by its spelling, and might take it for a method. */
function referencesOf(uses, skipped, file) {
  const references = [];
  // A call is also an attribute or a word, and so is a qualifier. So those come last, and from the right.
  const rankOf = ({ kind }) => ['attribute', 'word'].indexOf(kind);
  for (const use of uses.reverse().sort((a, b) => rankOf(a) - rankOf(b))) {
    const { kind, name } = use;
    const range = rangeOf(name);
    if (rankOf(use) >= 0 && skipped.has(range.start)) continue;
    if (kind === 'word' && file.text[range.start - 1] === '.') continue;
    const lookup = lookupOf(use, file);
    for (const each of [{ range }, ...(lookup.qualifiers ?? [])]) skipped.add(each.range.start);
    references.push({ name: name.text, range, isSupertype: kind === 'base', ...lookup });
  }
  return references;
}

// The whole file

/** A tag has one capture for all of it, such as `definition.class` or `reference.call`, and may have one for its name. */
function tagsOf(tree) {
  const tags = query.matches(tree.rootNode).map(({ captures }) => {
    const { name: tag, node } = captures.find((capture) => capture.name !== 'name');
    const name = captures.find((capture) => capture.name === 'name')?.node ?? node;
    const [role, kind] = tag.split('.');
    const whole = role === 'definition' && node.parent.type === 'decorated_definition' ? node.parent : node;
    return { role, kind, node, name, ...rangeOf(role === 'reference' ? name : whole) };
  });
  return tags.sort(
    (a, b) => a.start - b.start || Number(b.role === 'scope') - Number(a.role === 'scope') || b.end - a.end,
  );
}

function openScope(outer, node, uses) {
  const owner = /comprehension|generator/.test(node.type) && node.parent.type !== 'lambda' ? node : node.parent;
  const type = owner.type === 'class_definition' ? 'class' : owner === node ? 'comprehension' : 'function';
  const clause = owner === node ? node.namedChildren.find((each) => each.type === 'for_in_clause') : undefined;
  const iterable = clause?.childForFieldName('right');
  const scope = { type, outer, end: node.endIndex, names: new Map(), iterable: iterable && rangeOf(iterable) };
  for (const name of namesIn(owner.childForFieldName('parameters'))) {
    bind(scope, name.text, { kind: 'variable', end: 0 });
    uses.push({ kind: 'variable', name });
  }
  return scope;
}

function parse(text) {
  // Python takes a lone CR for a line end, but the grammar does not. The offsets stay the same.
  const tree = parser.parse(text.replace(/\r(?!\n)/g, '\n'));
  const [declarations, uses, comments, problems, imports, skipped] = [[], [], [], [], new Map(), new Set()];
  /** These are the attributes that the file assigns, apart from those that share a name with one of its declarations. */
  const fields = new Set();
  const module = { type: 'module', end: Infinity, names: new Map() };
  let [scope, statement] = [module, undefined];
  for (const { role, kind, node, name, start, end } of tagsOf(tree)) {
    while (scope.end <= start) scope = scope.outer;
    if (role === 'comment') comments.push({ start, end });
    else if (role === 'error') problems.push(problemOf(node));
    else if (role === 'reference') uses.push({ kind, name, scope });
    else if (role === 'skip') skipped.add(start);
    else if (role === 'scope') scope = openScope(scope, node, uses);
    else if (kind === 'import') uses.push(...bindImport(scope, node, name, imports));
    else if (kind === 'class' || kind === 'function') {
      declarations.push(declarationOf(kind, node, name));
      bind(scope, name.text, { kind, end });
      scope = { type: 'declaration', outer: scope, end, names: new Map() };
    } else if (kind === 'assignment' && scope === module) {
      // In `a = b = 1`, one assignment lies inside the other.
      if (!statement || statement.endIndex <= start) statement = node;
      for (const each of namesIn(name)) {
        declarations.push(declarationOf('constant', statement, each));
        bind(scope, each.text, { kind: 'constant', end });
      }
    } else if (role === 'binding') {
      let home = scope;
      while (node.type === 'named_expression' && home.type === 'comprehension') home = home.outer;
      for (const each of namesIn(name)) {
        bind(home, each.text, { kind, end: kind === 'assignment' ? end : name.endIndex });
        if (home.type !== 'function') uses.push({ kind: 'variable', name: each });
        if (home.type === 'class') fields.add(each.text);
      }
      if (name.type === 'attribute') fields.add(name.lastChild.text);
    }
  }
  for (const wildcard of module.names.get('*')?.all ?? [])
    for (const as of [undefined, 'import *']) importModule(imports, wildcard, as);
  for (const { name, identifyingRange } of declarations) {
    skipped.add(identifyingRange.start);
    fields.delete(name);
  }
  const references = referencesOf(uses, skipped, { text, module, imports, fields });
  // The garbage collector does not see how much WebAssembly memory a tree takes.
  tree.delete();
  return { declarations: nestByRange(declarations), references, imports: [...imports.values()], comments, problems };
}

run({
  id: 'python',
  displayName: 'Python',
  version: '1.0.0',
  extensions: ['.py', '.pyi'],
  kinds: KINDS,
  parse,
});

#!/usr/bin/env node
// A language server and command-line tool for GraphQL, on the parser of the package `graphql`.
// See protobuf-and-graphql.md to use it, and references.md for its limits.
import { run } from 'foo-language-server/language';
import * as graphql from 'graphql';
import { Parser } from 'graphql/language/parser.js';

/** Each kind of declaration, with the editor's symbol for it and the kinds of syntax node that declare one. */
const KINDS = {
  root: ['Class'],
  type: ['Class', 'ObjectTypeDefinition'],
  interface: ['Interface', 'InterfaceTypeDefinition'],
  input: ['Struct', 'InputObjectTypeDefinition'],
  enum: ['Enum', 'EnumTypeDefinition'],
  union: ['Enum', 'UnionTypeDefinition'],
  scalar: ['TypeParameter', 'ScalarTypeDefinition'],
  builtin: ['Class'],
  extension: ['Class'],
  schema: ['Module', 'SchemaDefinition', 'SchemaExtension', 'OperationTypeDefinition'],
  directive: ['Function', 'DirectiveDefinition'],
  operation: ['Method', 'OperationDefinition'],
  fragment: ['Object', 'FragmentDefinition'],
  field: ['Field', 'FieldDefinition', 'InputValueDefinition'],
  argument: ['Variable'],
  variable: ['Variable', 'VariableDefinition'],
  value: ['EnumMember', 'EnumValueDefinition'],
};
/** A schema finds its roots and the reserved names by their spelling, so those cannot be renamed, nor be a new name. */
const EXACT_KINDS = Object.keys(KINDS).filter((kind) => !/root|builtin|extension|schema|operation/.test(kind));
const ROOTS = { query: 'Query', mutation: 'Mutation', subscription: 'Subscription' };
const OBJECTS = ['type', 'root'];
const COMPOSITES = [...OBJECTS, 'interface', 'union'];
const [INPUTS, OUTPUTS] = [['input'], COMPOSITES].map((kinds) => [...kinds, 'enum', 'scalar']);
const TYPES = [...OUTPUTS, 'input', 'builtin'];
/** A custom scalar takes any literal. A lookup that leaves scalars out finds no type, and then any member is fine. */
const withoutScalars = (kinds) => kinds.filter((kind) => kind !== 'scalar');
const namesOf = (list) => list.map(({ name }) => name);
const SCALARS = namesOf(graphql.specifiedScalarTypes);
const BUILT_IN = [...SCALARS, ...namesOf(graphql.introspectionTypes)];
const DIRECTIVES = namesOf(graphql.specifiedDirectives);

const rangeOf = ({ start, end }) => ({ start, end });
const namedIn = (type) => (type.type ? namedIn(type.type) : type.name);
const textOf = ({ kind, type, name }) =>
  name?.value ?? (kind === 'ListType' ? `[${textOf(type)}]` : `${textOf(type)}!`);
const kindOfNode = (nodeKind) => Object.keys(KINDS).find((kind) => KINDS[kind].includes(nodeKind)) ?? 'extension';

function* tokensOf({ loc }) {
  for (let token = loc.startToken; token; token = token.next) yield token;
}

/** Converts one document. Each `within` says whose member a name is, and is undefined for the members of built-ins. */
class Reader {
  references = [];
  /** The `within` of the variables in the operation that is being read. A fragment does not know its operations. */
  variables = [];

  /** Reports a use, and returns the `within` for its own members. */
  use({ value, loc }, kind, lookup) {
    const isBuiltIn = value.startsWith('__') || (kind === 'directive' && DIRECTIVES.includes(value));
    if (isBuiltIn || !(lookup.within ?? lookup.absolute)) return undefined;
    this.references.push({ name: value, range: rangeOf(loc), kinds: [kind], ...lookup });
    return this.references.slice(-1);
  }

  /** Reports the use of a type, and returns the `within` for the members of it and its extensions. */
  useType({ value: name, loc }, allowed, isSupertype) {
    if (BUILT_IN.includes(name)) return undefined;
    const [range, mustBe] = [rangeOf(loc), name.startsWith('__') ? undefined : allowed];
    this.references.push({ name, range, kinds: TYPES, mustBe, isSupertype, skipScopes: Infinity });
    const kinds = [...(allowed === INPUTS ? withoutScalars(allowed) : allowed), 'builtin', 'extension'];
    return [{ name, range, kinds, absolute: true }];
  }

  /** Reports the uses in a selection, an argument or a value, and in all that lies inside it. */
  read(node, within) {
    const { kind, name } = node;
    let inner = within;
    if (kind === 'Field' || kind === 'ObjectField') inner = this.use(name, 'field', { within });
    if (kind === 'Argument') inner = this.use(name, 'argument', { within }) ?? [];
    if (kind === 'EnumValue') this.use(node, 'value', { within });
    if (kind === 'Variable') this.use(name, 'variable', { within: this.variables, hint: !this.variables[0] });
    if (kind === 'FragmentSpread') this.use(name, 'fragment', { absolute: true });
    if (kind === 'Directive') inner = this.use(name, 'directive', { absolute: true, hint: true });
    if (node.typeCondition) inner = this.useType(node.typeCondition.name, COMPOSITES);
    const values = node.value?.kind ? [node.value] : (node.values ?? node.fields);
    for (const list of [node.arguments, node.directives, node.selectionSet?.selections, values])
      for (const each of list ?? []) this.read(each, inner);
  }

  declare(node, given) {
    const { value: name, loc } = node.name ?? node.variable?.name ?? this.keywordOf(node);
    let kind = given ?? kindOfNode(node.kind);
    const isBuiltIn =
      kind === 'directive' ? DIRECTIVES.includes(name) : TYPES.includes(kind) && BUILT_IN.includes(name);
    if (EXACT_KINDS.includes(kind) && (isBuiltIn || name.startsWith('__'))) kind = 'builtin';
    if (kind === 'type' && Object.values(ROOTS).includes(name)) kind = 'root';
    // The name in `extend type Book` is a use of `Book`.
    const extended = kind === 'extension' && kindOfNode(node.kind.replace('Extension', 'Definition'));
    if (extended) this.useType(node.name, extended === 'type' ? OBJECTS : [extended]);
    for (const each of node.interfaces ?? []) this.useType(each.name, ['interface'], true);
    for (const each of node.types ?? []) this.useType(each.name, OBJECTS);
    const allowed = { FieldDefinition: OUTPUTS, OperationTypeDefinition: OBJECTS }[node.kind] ?? INPUTS;
    const type = node.type && this.useType(namedIn(node.type), allowed);
    const { directives, selectionSet, typeCondition, defaultValue: value } = node;
    this.read({ directives, selectionSet, typeCondition, value }, type);
    const members = node.fields ?? node.values ?? node.operationTypes ?? (node.arguments?.[0] && node.arguments);
    const parameters = node.arguments?.map((each) => `${each.name.value}: ${textOf(each.type)}`).join(', ');
    const range = rangeOf(loc);
    // An extension has the members of its type. A field of a type such as `__Type` has members that no file declares.
    const other = extended ? name : node.type && !type && namedIn(node.type).value;
    const hasOther = other && !SCALARS.includes(other);
    return {
      kind,
      name,
      fullRange: rangeOf(node.loc),
      identifyingRange: range,
      detail: [parameters && `(${parameters})`, node.type && textOf(node.type)].filter(Boolean).join(': '),
      // GraphQL's descriptions are Markdown already.
      documentation: node.description?.value,
      children: members?.map((each) => this.declare(each, isBuiltIn ? 'builtin' : parameters && 'argument')),
      membersOf: hasOther ? [{ name: other, range, kinds: withoutScalars(TYPES), absolute: true }] : type,
    };
  }

  /** A `schema` block and its `query: Root` are named after their keywords. */
  keywordOf(node) {
    for (const token of tokensOf(node))
      if (token.kind === 'Name' && token.value !== 'extend') return { value: token.value, loc: token };
  }

  /** Two locals, which no outline shows, hold the variables, and the root for when no `schema` block names another. */
  declareOperation(node) {
    const { operation, name: { value: name } = { value: operation }, selectionSet, directives } = node;
    const [whole, range] = [rangeOf(node.loc), { start: node.loc.start, end: node.loc.start }];
    const hidden = (kind, name, more) => ({ kind, name, fullRange: range, identifyingRange: range, ...more });
    const membersOf = [{ name: ROOTS[operation], range, kinds: [...OBJECTS, 'extension'], absolute: true }];
    const schemas = [true, false].map((absolute) => ({ name: 'schema', range, kinds: ['schema'], absolute }));
    const children = node.variableDefinitions?.map((each) => this.declare(each)) ?? [];
    this.variables = [{ name, range, kinds: ['operation'] }];
    this.read({ selectionSet, directives }, [{ name: operation, range, kinds: ['schema'], within: schemas }]);
    this.variables = [];
    const visibleIn = { ...range, end: range.end + 1 };
    return [
      hidden('schema', 'schema', { visibleIn, children: [hidden('schema', operation, { membersOf })] }),
      hidden('operation', name, { visibleIn, children, fullRange: whole }),
      ...(node.name ? [this.declare({ ...node, selectionSet: undefined, directives: [] })] : []),
    ];
  }
}

/** Editors close a brace as it is typed, so this parser goes on after an empty selection. */
class LenientParser extends Parser {
  problems = [];

  parseSelectionSet() {
    if (!this.peek('{') || this._lexer.lookahead().kind !== '}') return super.parseSelectionSet();
    const [, range] = ['{', '}'].map((kind) => rangeOf(this.expectToken(kind)));
    this.problems.push({
      code: 'syntax',
      severity: 'error',
      message: 'Syntax Error: Expected Name, found "}".',
      range,
    });
    return { selections: [] };
  }
}

function parse(text) {
  // GraphQL's grammar demands a definition, but a file that has only comments is no mistake.
  const parser = new LenientParser(text);
  const isEmpty = parser._lexer.lookahead().kind === '<EOF>';
  const document = isEmpty ? { definitions: [], loc: { startToken: parser._lexer.token } } : parser.parseDocument();
  const reader = new Reader();
  const read = (node) => (node.kind === 'OperationDefinition' ? reader.declareOperation(node) : reader.declare(node));
  const comments = [...tokensOf(document)].filter(({ kind }) => kind === 'Comment').map(rangeOf);
  const declarations = document.definitions.flatMap(read);
  return { declarations, references: reader.references, comments, problems: parser.problems };
}

run({
  id: 'graphql',
  displayName: 'GraphQL',
  version: '1.0.0',
  extensions: ['.graphql', '.graphqls', '.gql'],
  kinds: Object.fromEntries(Object.entries(KINDS).map(([kind, [symbol]]) => [kind, symbol])),
  exactKinds: EXACT_KINDS,
  keywords: SCALARS,
  parse(text) {
    try {
      return parse(text);
    } catch (error) {
      if (!(error instanceof graphql.GraphQLError)) throw error;
      const range = { start: error.positions[0], end: error.positions[0] + 1 };
      return { problems: [{ code: 'syntax', severity: 'error', message: error.message, range }], incomplete: true };
    }
  },
});

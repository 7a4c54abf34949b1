#!/usr/bin/env node
// A language server and command-line tool for GraphQL, on the parser of the package `graphql`. See languages.md.
import { run } from 'foo-language-server/language';
import * as graphql from 'graphql';

const { GraphQLError, introspectionTypes, Lexer, print, Source, specifiedScalarTypes, TokenKind, visit } = graphql;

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
  directive: ['Function', 'DirectiveDefinition'],
  operation: ['Method', 'OperationDefinition'],
  fragment: ['Object', 'FragmentDefinition'],
  field: ['Field', 'FieldDefinition', 'InputValueDefinition'],
  value: ['EnumMember', 'EnumValueDefinition'],
};
const EXACT_KINDS = ['type', 'interface', 'input', 'enum', 'union', 'scalar'];
const OBJECTS = ['type', 'root'];
const INPUTS = ['input', 'enum', 'scalar'];
/** The kinds that a type may have in each kind of syntax node. */
const ALLOWED_IN = {
  FieldDefinition: [...OBJECTS, 'interface', 'union', 'enum', 'scalar'],
  InputValueDefinition: INPUTS,
  VariableDefinition: INPUTS,
  FragmentDefinition: [...OBJECTS, 'interface', 'union'],
  InlineFragment: [...OBJECTS, 'interface', 'union'],
  OperationTypeDefinition: OBJECTS,
};
const BUILT_IN = [...specifiedScalarTypes, ...introspectionTypes].map(({ name }) => name);

const rangeOf = ({ start, end }) => ({ start, end });
const isReserved = (name) => name.startsWith('__') || BUILT_IN.includes(name);
const isExtension = (node) => node.kind?.endsWith('TypeExtension');

function kindOf(node) {
  if (isExtension(node)) return 'extension';
  const kind = Object.keys(KINDS).find((each) => KINDS[each].includes(node.kind));
  // Reserved names and root types get kinds that are not exact. They cannot be renamed, nor can a type take their names.
  if (EXACT_KINDS.includes(kind) && isReserved(node.name.value)) return 'builtin';
  return kind === 'type' && ['Query', 'Mutation', 'Subscription'].includes(node.name.value) ? 'root' : kind;
}

function declarationsOf(nodes) {
  // A `schema` block and an anonymous query have no name.
  return nodes?.filter((node) => node.name).map(declarationOf);
}

function declarationOf(node) {
  const parameters = node.arguments?.map(({ name, type }) => `${name.value}: ${print(type)}`).join(', ');
  return {
    kind: kindOf(node),
    name: node.name.value,
    fullRange: rangeOf(node.loc),
    identifyingRange: rangeOf(node.name.loc),
    detail: [parameters && `(${parameters})`, node.type && print(node.type)].filter(Boolean).join(': '),
    // GraphQL's descriptions are Markdown already.
    documentation: node.description?.value,
    children: declarationsOf(node.fields ?? node.values),
  };
}

/** Returns the kinds that may stand at a name, from the nodes and lists around it. */
function allowedKinds(parent, path, ancestors) {
  if (path.at(-3) === 'interfaces') return ['interface'];
  if (path.at(-3) === 'types' || parent.kind === 'ObjectTypeExtension') return OBJECTS;
  if (isExtension(parent)) return [kindOf({ ...parent, kind: parent.kind.replace('Extension', 'Definition') })];
  return ALLOWED_IN[ancestors.findLast(({ kind }) => kind in ALLOWED_IN).kind];
}

/** The name in `extend type Book` is a use of `Book`, like the type of a field. */
function referencesOf(document) {
  const references = [];
  const kinds = ['root', 'builtin', ...EXACT_KINDS];
  visit(document, {
    Name({ value, loc }, _key, parent, path, ancestors) {
      if (BUILT_IN.includes(value) || !(parent.kind === 'NamedType' || isExtension(parent))) return;
      const mustBe = isReserved(value) ? undefined : allowedKinds(parent, path, ancestors);
      references.push({ name: value, range: rangeOf(loc), kinds, mustBe, isSupertype: path.at(-3) === 'interfaces' });
    },
  });
  return references;
}

function commentsOf(document) {
  const comments = [];
  for (let token = document.loc.startToken; token; token = token.next) {
    if (token.kind === TokenKind.COMMENT) comments.push(rangeOf(token));
  }
  return comments;
}

/** GraphQL's grammar demands a definition, but a file that has only comments is no mistake. */
function parseDocument(text) {
  const lexer = new Lexer(new Source(text));
  if (lexer.lookahead().kind !== TokenKind.EOF) return graphql.parse(text);
  return { kind: 'Document', definitions: [], loc: { startToken: lexer.token } };
}

run({
  id: 'graphql',
  displayName: 'GraphQL',
  version: '1.0.0',
  extensions: ['.graphql', '.graphqls', '.gql'],
  kinds: Object.fromEntries(Object.entries(KINDS).map(([kind, [symbol]]) => [kind, symbol])),
  exactKinds: EXACT_KINDS,
  keywords: BUILT_IN,
  parse(text) {
    try {
      const document = parseDocument(text);
      const declarations = declarationsOf(document.definitions);
      return { declarations, references: referencesOf(document), comments: commentsOf(document) };
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      const range = { start: error.positions[0], end: error.positions[0] + 1 };
      return { problems: [{ code: 'syntax', severity: 'error', message: error.message, range }], incomplete: true };
    }
  },
});

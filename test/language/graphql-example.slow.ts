// docs/graphql-server.mjs, whose parser stops at the first error, with graphql-js as the judge of its types.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { eventually, rejection } from '../support/checks.js';
import { uriOf } from '../support/client.js';
import { folder } from '../support/folders.js';
import { range } from '../support/server.js';
import {
  diagnosticsOf,
  exampleProject,
  expectSession,
  flatten,
  inGuide,
  packagesInGuide,
  positionAt,
  runCommand,
  serve,
} from './examples.js';

/** The definitions of a schema, each with the names that it declares. */
const DEFINITIONS = [
  ['"An *instant*, such as 🕛."\nscalar Time\n', 'Time'],
  ['# Anything with an id.\ninterface Node {\n  id: ID!\n}\n', 'Node Node.id'],
  [
    '"""\nA **book** in the catalog.\n"""\ntype Book implements Node {\n  id: ID!\n  "Its title."\n' +
      '  title(language: String = "en"): String! @cached(seconds: 60)\n  state: State\n}\n',
    'Book Book.id Book.title Book.title.language Book.state',
  ],
  ['enum State {\n  IN_STOCK\n  SOLD_OUT\n}\n', 'State State.IN_STOCK State.SOLD_OUT'],
  ['input Filter {\n  after: Time\n  states: [State!] = [IN_STOCK]\n}\n', 'Filter Filter.after Filter.states'],
  ['union Result = Book | Shelf\n', 'Result'],
  ['directive @cached(seconds: Int) on FIELD_DEFINITION\n', 'cached cached.seconds'],
  ['"The roots."\nschema {\n  query: Query\n}\n', 'schema schema.query'],
  ['extend type Query {\n  search(filter: Filter): [Result!]!\n}\n', 'Query Query.search Query.search.filter'],
].map(([text, names]) => ({ text, names: names.split(' ').filter(Boolean) }));

const textOf = (definitions) => definitions.map(({ text }) => text).join('');
const namesOf = (definitions) => definitions.flatMap(({ names }) => names);
const SCHEMA = textOf(DEFINITIONS);

/** A valid project that has a type's name in every place where one can stand, and other names that look the same. */
const SHOP = {
  'books.graphql': `"A Book 📚" type Book implements Node & Item { id: ID! Book: Book state(at: Time): State }
interface Node { id: ID! }
interface Item implements Node { id: ID! }
interface Priced { price: Float }
enum State { Book SOLD }
scalar Time
input Filter { after: [Time!] states: [State] = [Book] }
union Result = Book
directive @Book(filter: Filter) on SCALAR
type Unused { name: String count: Int sold: Boolean }
`,
  'more/extensions.graphql': `type Query { search(filter: Filter): [Result!]! node: Node }
type Shelf implements Node { id: ID! } # Shelf
type Changes { add: Book }
extend schema { mutation: Changes }
extend type Query { shelf: Shelf }
extend type Shelf implements Priced { price: Float }
extend type Unused { size: Int }
extend interface Priced { currency: String }
extend type Shelf { currency: String }
extend enum State { LOST }
extend input Filter { before: Time }
extend union Result = Shelf
extend scalar Time @Book
`,
  'find.gql': `query Find($filter: Filter) { search(filter: $filter) { ...Book ... on Shelf { id } } __schema { types { ...T } } }
fragment Book on Book { id }
fragment T on __Type { name }
`,
};

describe('the GraphQL server of the guide', function () {
  this.timeout(300_000);
  const project = exampleProject(packagesInGuide('graphql'));
  const program = () => join(project.path, 'graphql-server.mjs');

  async function open(text, files = {}) {
    const root = folder(files);
    return edit(await serve(program(), root), join(root, 'schema.graphql'), text);
  }

  function edit(client, path, text) {
    const uri = uriOf(path);
    client.open(uri, text);
    let version = 1;

    /** The qualified names in the outline. Each name's range must hold that name. */
    async function outline() {
      const symbols = flatten(await client.ask('documentSymbol', uri));
      for (const { name, selectionRange } of symbols) {
        const { start, end } = selectionRange;
        expect(text.split('\n')[start.line].slice(start.character, end.character), text).to.equal(name);
      }
      return symbols.map(({ qualifiedName }) => qualifiedName);
    }

    /** Types one character at a time, and expects the `untouched` names in the outline after each. */
    async function type(offset, typed, untouched) {
      for (const character of typed) {
        const position = positionAt(text, offset);
        client.change(uri, ++version, { range: { start: position, end: position }, text: character });
        text = text.slice(0, offset) + character + text.slice(offset);
        offset += character.length;
        expect(await outline(), text).to.include.members(untouched);
      }
    }

    const hover = async (words) =>
      (await client.ask('hover', uri, { position: positionAt(text, text.indexOf(words)) })).contents.value;
    return { client, outline, type, hover };
  }

  it('keeps the earlier declarations while a schema is typed into an empty file', async () => {
    const { type, outline } = await open('');
    for (const [index, { text }] of DEFINITIONS.entries()) {
      const earlier = DEFINITIONS.slice(0, index);
      await type(textOf(earlier).length, text, namesOf(earlier));
    }
    expect(await outline()).to.eql(namesOf(DEFINITIONS));
  });

  it('keeps the declarations on both sides while a definition is typed between them', async () => {
    const root = folder();
    const client = await serve(program(), root);
    for (const [index, { text }] of DEFINITIONS.entries()) {
      const others = DEFINITIONS.toSpliced(index, 1);
      const { type, outline } = edit(client, join(root, `${index}.graphql`), textOf(others));
      await type(textOf(others.slice(0, index)).length, text, namesOf(others));
      expect(await outline()).to.eql(namesOf(DEFINITIONS));
    }
  });

  it('keeps the other fields of a type while one is typed', async () => {
    const { type, outline } = await open(SCHEMA);
    const field = '  "Who wrote it."\n  authors(first: Int = 10): [String!]!\n';
    await type(SCHEMA.indexOf('  state:'), field, namesOf(DEFINITIONS));
    expect(await outline()).to.include('Book.authors');
  });

  it('takes the outline from the stored file if a document is opened with an error', async () => {
    const { outline } = await open(`type {\n${SCHEMA}`, { 'schema.graphql': SCHEMA });
    expect(await outline()).to.eql(namesOf(DEFINITIONS));
  });

  it('shows descriptions and comments in hover, also while the text has an error', async () => {
    const { client, type, hover } = await open(SCHEMA);
    const hovers = () => Promise.all(['Book |', 'title(', 'Node {\n  id: ID!\n  "'].map(hover));
    const expected = [
      '```graphql\ntype Book\n```\n\nA **book** in the catalog.',
      '```graphql\nfield Book.title(language: String): String!\n```\n\nIts title.',
      '```graphql\ninterface Node\n```\n\nAnything with an id.',
    ];
    expect(await hovers()).to.eql(expected);
    await type(0, 'type {\n', namesOf(DEFINITIONS));
    expect(await hovers()).to.eql(expected);
    await eventually(() => expect(diagnosticsOf(client)?.map((each) => each.range)).to.eql([range(0, 5, 0, 6)]));
  });

  it('lists named operations and fragments, and no arguments of their fields', () => {
    const root = folder({ 'a.gql': '{ a }\nquery Get($id: ID) { book(id: $id) { ...F } }\nfragment F on Book { id }' });
    const records = JSON.parse(runCommand(program(), root, 'symbols', '--format', 'json').stdout);
    expect(records.map(({ kind, name }) => `${kind} ${name}`)).to.eql(['operation Get', 'fragment F']);
  });

  describe('beside graphql-js', () => {
    let graphql;
    before(() => (graphql = createRequire(program())('graphql')));

    const sdlOf = (files) => `${files['books.graphql']}${files['more/extensions.graphql']}`;
    const check = (files) => JSON.parse(runCommand(program(), folder(files), 'check', '--format', 'json').stdout);

    /** Builds the schema, and expects it and the query to be valid. */
    function build(files) {
      const schema = graphql.buildSchema(sdlOf(files));
      expect(graphql.validate(schema, graphql.parse(files['find.gql']))).to.eql([]);
      return schema;
    }

    /** Each place where a type is defined, extended or used. Built-in types are left out. */
    const typeNames = () =>
      Object.entries(SHOP).flatMap(([path, text]) => {
        const found = [];
        graphql.visit(graphql.parse(text), {
          Name({ value, loc }, _key, { kind }) {
            if (!/^NamedType$|Type(Definition|Extension)$/.test(kind)) return;
            found.push({ path, name: value, position: positionAt(text, loc.start), kind });
          },
        });
        return found.filter(({ name }) => !/^(ID|String|Int|Float|Boolean|__Type)$/.test(name));
      });

    async function openShop() {
      const root = folder(SHOP);
      const client = await serve(program(), root);
      const ask = (feature, { path, position }, params = {}) =>
        client.ask(feature, uriOf(join(root, path)), { position, ...params });

      /** The files as they are after the rename. */
      async function rename(place, newName) {
        const { documentChanges } = await ask('rename', place, { newName });
        const files = { ...SHOP };
        for (const { textDocument, edits } of documentChanges) {
          const path = fileURLToPath(textDocument.uri).slice(root.length + 1);
          files[path] = TextDocument.applyEdits(TextDocument.create('', '', 0, files[path]), edits);
        }
        return files;
      }
      return { client, ask, rename };
    }

    it('reports a type of the wrong kind exactly where graphql-js rejects it', () => {
      const types = `type Query { id: ID } type O { id: ID } interface I { id: ID } input N { id: ID }
        enum E { V } union U = O scalar S`;
      const isValid = (schemaText, query) => {
        try {
          const schema = graphql.buildSchema(schemaText);
          const errors = query ? graphql.validate(schema, graphql.parse(query)) : graphql.validateSchema(schema);
          return errors.every(({ message }) => /never used/.test(message));
        } catch {
          return false;
        }
      };
      const DEFINITIONS = [
        ...['type A { a: [#!] }', 'type A { a(b: #): ID }', 'input A { a: # }', 'directive @a(b: #) on FIELD'],
        ...['type A implements # { id: ID }', 'union A = #', 'extend type # { more: ID }', 'extend enum # { W }'],
        ...['extend interface # { more: ID }', 'extend input # { more: ID }', 'extend union # = Query'],
        'schema { query: # }',
      ];
      for (const form of [...DEFINITIONS, 'query($a: #) { id }', 'fragment F on # { __typename }']) {
        const texts = [...'OINEUS'].map((name) => form.replace('#', name));
        const root = folder(
          Object.fromEntries(
            texts.flatMap((text, index) => [
              [`${index}/graphql.json`, {}],
              [`${index}/a.graphql`, `${types} ${text}`],
            ]),
          ),
        );
        const found = JSON.parse(runCommand(program(), root, 'check', '--format', 'json').stdout);
        const rejected = texts.filter((text) =>
          DEFINITIONS.includes(form) ? !isValid(`${types} ${text}`) : !isValid(types, text),
        );
        expect(found.map(({ path, code }) => [texts[path[0]], code])).to.eql(
          rejected.map((text) => [text, 'wrong-kind']),
        );
      }
    });

    it("allows a server's own reserved types anywhere, since their kinds are not kept", () => {
      expect(check({ 'a.graphql': 'type __Applied { id: ID } type A { applied: __Applied }' })).to.eql([]);
    });

    it('takes a file that has only comments for empty, so that it keeps no outline and stops no rename', async () => {
      const root = folder({ 'a.graphql': 'type Old { id: ID }', 'b.graphql': 'type Old { id: ID }', 'c.graphql': '' });
      const client = await serve(program(), root);
      const [a, b] = ['a', 'b'].map((name) => uriOf(join(root, `${name}.graphql`)));
      client.open(a, 'type Old { id: ID }');
      client.change(a, 2, { range: range(0, 0, 0, 0), text: '# ' });
      expect(await client.ask('documentSymbol', a)).to.eql([]);
      const { documentChanges } = await client.ask('rename', b, {
        position: { line: 0, character: 5 },
        newName: 'New',
      });
      expect(documentChanges.map(({ textDocument }) => textDocument.uri)).to.eql([b]);
      expect(check({ 'a.graphql': '# A comment\n,\n', 'b.graphql': '' })).to.eql([]);
    });

    it('does not rename a built-in type that a file declares, since its uses are not reported', async () => {
      const root = folder({ 'a.graphql': 'scalar String type A { name: String }' });
      const params = { position: { line: 0, character: 7 }, newName: 'Text' };
      const refusal = await rejection(
        (await serve(program(), root)).ask('rename', uriOf(join(root, 'a.graphql')), params),
      );
      expect(refusal.message).to.contain('cannot find every use');
    });

    it('reports nothing in a valid project', () => {
      build(SHOP);
      expect(check(SHOP)).to.eql([]);
    });

    it('reports the same unknown types, also in extensions', () => {
      const { validateSDL } = createRequire(program())('graphql/validation/validate.js');
      const rules = [graphql.KnownTypeNamesRule, graphql.PossibleTypeExtensionsRule];
      const text = sdlOf(SHOP).replace(/(?<!extend )\b(type|interface|enum|scalar|input|union) (?=\w)/g, '$&Other');
      const theirs = validateSDL(graphql.parse(text), undefined, rules).map(({ locations }) => locations[0]);
      const ours = check({ 'a.graphql': text });
      expect(theirs.length).to.be.above(25);
      expect(ours.map(({ line, column }) => ({ line, column }))).to.have.deep.members(theirs);
      expect([...new Set(ours.map(({ code }) => code))]).to.eql(['unknown-name']);
    });

    it('renames a type from each place that names it, and leaves the same schema under the new name', async () => {
      const { rename } = await openShop();
      const printed = graphql.printSchema(build(SHOP));
      for (const place of typeNames().filter(({ name }) => name !== 'Query')) {
        const schema = build(await rename(place, 'Fresh'));
        expect(schema.getType(place.name), JSON.stringify(place)).to.equal(undefined);
        expect(graphql.printSchema(schema).replaceAll('Fresh', place.name)).to.equal(printed);
      }
    });

    it('refuses a rename that would break the schema or change its roots', async () => {
      const { rename } = await openShop();
      for (const [name, newName, reason] of [
        ['Book', '__X', 'has a special meaning'],
        ['Book', 'Shelf', "'Shelf' is already declared"],
        ['Unused', 'String', "'String' is a keyword"],
        ['Unused', '1st', "'1st' is not a valid name"],
        ['Unused', 'Subscription', "'Subscription' is not a valid name"],
        ['Query', 'Fresh', 'cannot find every use'],
      ]) {
        const place = typeNames().find((each) => each.name === name);
        expect((await rename(place, newName).catch((error) => error)).message).to.contain(reason);
      }
    });

    it('has the same interfaces and implementations', async () => {
      const { client, ask } = await openShop();
      const schema = build(SHOP);
      const namesIn = (types) => types.map(({ name }) => name).sort();
      for (const place of typeNames().filter(({ kind }) => /^(Object|Interface)TypeDefinition/.test(kind))) {
        const type = schema.getType(place.name);
        const [item] = await ask('prepareTypeHierarchy', place);
        const { objects, interfaces } = schema.getImplementations(type);
        const subtypes = await client.request('typeHierarchy/subtypes', { item });
        expect(namesIn(subtypes), place.name).to.eql(namesIn([...objects, ...interfaces]));
        // An interface that an extension adds is a supertype of that extension, and not of the type.
        const supertypes = await client.request('typeHierarchy/supertypes', { item });
        const own = type.getInterfaces().slice(0, type.astNode.interfaces.length);
        expect(namesIn(supertypes), place.name).to.eql(namesIn(own));
      }
    });
  });

  it('prints what the guide shows', () => {
    expectSession(inGuide('shell-session', 'graphql-server'), project.path);
  });
});

// The members in docs/graphql-server.mjs, judged by graphql-js on GitHub's schema and on a small one with every form.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { random } from '../bench/corpus.js';
import { exampleLua, needsNeovim, startNeovim } from '../editors/drivers/neovim.js';
import { unmark, view } from '../shared/references/run-link.js';
import { eventually, rejection } from '../support/checks.js';
import { folder, REPOSITORY, write } from '../support/folders.js';
import { runs } from '../support/hooks.js';
import { edited } from '../support/server.js';
import { exampleProject, packagesInGuide, runCommand, serve } from './examples.js';
import { documentOf, namesIn, placeOf, randomOperation } from './graphql-oracle.js';

const SHOP = {
  'schema.graphql': `schema { query: Root }
type Root { node(id: ID!): Node search(filter: Filter = { states: [SOLD] }, raw: Json): [Result] }
type Query { node: Int other: Int }
interface Node { id: ID! }
interface Named { name(style: Style = PLAIN): String }
type Book implements Node & Named { id: ID! name(style: Style): String author: Person @cached(for: { name: "x" }) }
type Person implements Node { id: ID! query: Query }
type Shelf { name(style: Style): String id: ID! }
union Result = Book | Person | Shelf
enum Style { PLAIN }
enum State { SOLD PLAIN }
input Filter { states: [State!] = [PLAIN] name: String not: Filter }
scalar Json
directive @cached(for: Filter) on FIELD | FIELD_DEFINITION
`,
  'more.graphql': `extend schema { mutation: Changes }
type Changes { add(name: String): Book }
extend type Person implements Named { age: Int }
extend type Person { name(style: Style): String }
extend interface Node { label: String }
extend type Book { label: String }
extend type Person { label: String }
extend enum Style { LOUD }
extend input Filter { style: Style }
extend scalar Json @specifiedBy(url: "x")
`,
  'find.graphql': `query Find($id: ID!, $filter: Filter = { not: { style: LOUD } }, $style: Style) {
  first: node(id: $id) @cached(for: $filter) { label ... on Person { age query { node } } ...Name }
  search(filter: { states: [PLAIN] }) { __typename ... on Shelf { ... { name(style: PLAIN) } } }
  __schema { types { name fields(includeDeprecated: true) { name } } }
}
mutation Add($name: String, $all: Boolean!) { add(name: $name) { id @include(if: $all) author { name(style: LOUD) } } }
`,
  'name.graphql': 'fragment Name on Named { name(style: $style) }',
};

describe('the members in the GraphQL server of the guide', function () {
  this.timeout(3_000_000);
  const project = exampleProject([...packagesInGuide('graphql'), '@octokit/graphql-schema@16.0.0']);
  const program = () => join(project.path, 'graphql-server.mjs');
  let graphql;
  before(() => (graphql = createRequire(program())('graphql')));

  const check = (root, ...paths) =>
    JSON.parse(runCommand(program(), root, 'check', '--format', 'json', ...paths).stdout);
  const show = ({ file, position }) => `${file}:${position.line + 1}:${position.character + 1}`;

  async function open(files) {
    const root = folder(files);
    return view(await serve(program(), root, { capabilities: {} }), root);
  }

  /** What graphql-js makes of some files. */
  function judge(files) {
    const { definitions } = documentOf(graphql, files);
    const [sdl, operations] = [false, true].map((wanted) => ({
      kind: 'Document',
      definitions: definitions.filter((each) => graphql.isExecutableDefinitionNode(each) === wanted),
    }));
    const schema = graphql.buildASTSchema(sdl);
    const errors = [...graphql.validateSchema(schema)];
    // The operations must be validated even if the schema has errors of its own, as GitHub's has.
    const trusted = new graphql.GraphQLSchema({ ...schema.toConfig(), assumeValid: true });
    errors.push(...graphql.validate(trusted, operations));
    return { schema, sdl, errors: errors.map(({ message }) => message), names: namesIn(graphql, schema, operations) };
  }

  async function expectDefinitions(files, { names }) {
    const { client, uri, places, root } = await open(files);
    for (const { use, target } of names) {
      const { file, position } = placeOf(use);
      const found = places(await client.ask('definition', uri(file), { position }));
      expect(found, `${use.value} at ${show(placeOf(use))}`).to.eql([show(placeOf(target))]);
    }
    expect(check(root)).to.eql([]);
  }

  /** Each copy of the operations has one name misspelt, and is a project of its own that requires the schema's. */
  function expectMisspellingsFound(files, names, isOperation) {
    const root = folder({ 'schema/graphql.json': {} });
    const schemaFiles = Object.entries(files).filter(([name]) => !isOperation(name));
    write(join(root, 'schema'), Object.fromEntries(schemaFiles));
    const expected = names.map(({ use }, index) => {
      const { file, position } = placeOf(use);
      const copy = Object.fromEntries(Object.entries(files).filter(([name]) => isOperation(name, file)));
      copy[file] = edited(files[file], [{ range: { start: position, end: position }, newText: 'zz' }]);
      write(join(root, `${index}`), { ...copy, 'graphql.json': { requires: ['../schema'] } });
      return `${index}/${show({ file, position })} Unknown name 'zz${use.value}'`;
    });
    const found = check(root).map(({ path, line, column, message }) => `${path}:${line}:${column} ${message}`);
    expect(expected.length).to.be.above(10);
    expect(found).to.have.members(expected);
  }

  /** Returns the messages of the renames that were refused. */
  async function expectSafeRenames(files, before, nodes) {
    const { client, uri, nameOf } = await open(files);
    const lineOf = (node) => `${node.loc.source.name}:${node.loc.startToken.line}`;
    const meaningsIn = ({ names }, old) =>
      names.map(({ target }) => `${target.value.replace('fresh0', old)} ${lineOf(target)}`);
    const refusals = [];
    expect(nodes.length).to.be.above(10);
    for (const node of nodes) {
      const { file, position } = placeOf(node);
      const result = await client.ask('rename', uri(file), { position, newName: 'fresh0' }).catch((error) => error);
      if (result instanceof Error) {
        refusals.push(`${node.value}: ${result.message}`);
        continue;
      }
      const renamed = { ...files };
      for (const [each, edits] of Object.entries(result.changes))
        renamed[nameOf(each)] = edited(files[nameOf(each)], edits);
      const [after, title] = [judge(renamed), `${node.value} at ${show({ file, position })}`];
      expect(renamed[file].split('\n')[position.line], title).to.contain('fresh0');
      expect(
        after.errors.map((each) => each.replaceAll('fresh0', node.value)),
        title,
      ).to.eql(before.errors);
      expect(meaningsIn(after, node.value), title).to.eql(meaningsIn(before, node.value));
    }
    return refusals;
  }

  function declaredNamesIn(sdl) {
    const names = [];
    graphql.visit(sdl, { enter: ({ kind, name }) => void (name && kind.endsWith('Definition') && names.push(name)) });
    return names;
  }

  it('fit into 200 lines', () => {
    const text = readFileSync(join(REPOSITORY, 'docs/graphql-server.mjs'), 'utf8');
    expect(text.trimEnd().split('\n').length).to.be.at.most(200);
  });

  describe("on GitHub's schema", () => {
    let [files, verdict, next] = [];
    before(() => {
      const text = readFileSync(join(project.path, 'node_modules/@octokit/graphql-schema/schema.graphql'), 'utf8');
      const schema = graphql.buildSchema(text);
      next = random(Number(process.env.FOO_SEED ?? 1));
      files = { 'schema.graphql': text };
      for (let id = 0; id < 60; id++)
        [files[`${id}.graphql`], files[`${id}.parts.graphql`]] = randomOperation(graphql, schema, next, id);
      verdict = judge(files);
      expect(verdict.errors).to.eql(graphql.validateSchema(schema).map(({ message }) => message));
    });
    const sample = (list, count) => Array.from({ length: count }, () => list[next(list.length)]);

    it('resolve as TypeInfo says', async () => {
      expect(new Set(verdict.names.map(({ kind }) => kind)).size).to.equal(7);
      await expectDefinitions(files, verdict);
    });

    it('are the only error if one is misspelt', () => {
      const isOperation = (name, beside) =>
        name !== 'schema.graphql' && (!beside || parseInt(name) === parseInt(beside));
      expectMisspellingsFound(files, sample(verdict.names, runs(100).numRuns), isOperation);
    });

    it('are renamed so that nothing changes its meaning', async () => {
      const ofInterfaces = verdict.sdl.definitions.filter(({ kind }) => kind === 'InterfaceTypeDefinition');
      const declared = [verdict.sdl, { kind: 'Document', definitions: ofInterfaces }].map(declaredNamesIn);
      const nodes = [verdict.names.map(({ use }) => use), ...declared].flatMap((list) => sample(list, runs(5).numRuns));
      const refusals = await expectSafeRenames(files, verdict, nodes);
      expect(refusals.filter((each) => !/^(Query|Mutation):/.test(each))).to.eql([]);
    });

    it('are completed in an empty selection', async () => {
      const { client, uri } = await open({ 'schema.graphql': files['schema.graphql'] });
      client.open(uri('new.graphql'), '');
      const types = Object.values(verdict.schema.getTypeMap()).filter(
        (type) => type.astNode && graphql.isCompositeType(type),
      );
      for (const [index, type] of sample(types, 50).entries()) {
        client.change(uri('new.graphql'), index + 2, { text: `fragment F on ${type} {\n\n}` });
        const items = await client.ask('completion', uri('new.graphql'), { position: { line: 1, character: 0 } });
        expect(
          items.map(({ label }) => label),
          type.name,
        ).to.eql(Object.keys(type.getFields?.() ?? {}));
      }
    });

    describe('in Neovim', () => {
      needsNeovim();

      it('are completed in a selection that is empty, begun or not closed', async () => {
        const root = folder({ 'graphql.json': {}, 'schema.graphql': files['schema.graphql'], 'a.graphql': '\n' });
        const editor = startNeovim(root, exampleLua(program(), 'graphql'));
        await editor.open('a.graphql');
        const fieldsOf = (name) => Object.keys(verdict.schema.getType(name).getFields());
        expect(await editor.completions('{ viewer { ', ' } }')).to.have.members(fieldsOf('User'));
        expect(await editor.completions('{ viewer { login status { ', '')).to.have.members(fieldsOf('UserStatus'));
        expect(await editor.completions('{ license(key: "") { pseudo', ' } }')).to.eql(['pseudoLicense']);
      });
    });
  });

  describe('in a schema with extensions and roots of its own', () => {
    it('resolve as TypeInfo says, also in default values and directives', async () => {
      const verdict = judge(SHOP);
      expect(verdict.errors).to.eql([]);
      await expectDefinitions(SHOP, verdict);
    });

    it('are the only error if one is misspelt', () => {
      const names = judge(SHOP).names.filter(({ kind }) => kind !== 'Directive');
      expectMisspellingsFound(SHOP, names, (name) => /^(find|name)/.test(name));
    });

    it('are renamed from every declaration and use', async () => {
      const verdict = judge(SHOP);
      const nodes = [...declaredNamesIn(verdict.sdl), ...verdict.names.map(({ use }) => use)];
      const refusals = await expectSafeRenames(SHOP, verdict, nodes);
      expect([...new Set(refusals.map((each) => each.split(':')[0]))]).to.eql(['Query']);
    });

    it('are renamed with their family, and with no other namesake', async () => {
      const { client, uri, nameOf } = await open(SHOP);
      const position = { line: 4, character: 'interface Named { '.length };
      const { changes } = await client.ask('rename', uri('schema.graphql'), { position, newName: 'title' });
      const lines = Object.entries(changes).flatMap(([each, edits]) =>
        edits.map(({ range }) => `${nameOf(each)}:${range.start.line + 1}`),
      );
      expect(lines).to.have.members([
        'schema.graphql:5',
        'schema.graphql:6',
        'more.graphql:4',
        'find.graphql:6',
        'name.graphql:1',
      ]);
    });

    it('do not come from a type that is only named Query', () => {
      const found = check(folder({ ...SHOP, 'a.graphql': '{ other }' }));
      expect(found.map(({ message }) => message)).to.eql(["Unknown name 'other'"]);
    });

    it('let a variable have the name of its root', async () => {
      const { client, uri } = await open({ 'a.graphql': 'query A($v: Int) { f(a: $v) }' });
      const params = { position: { line: 0, character: 9 }, newName: 'query' };
      expect((await client.ask('rename', uri('a.graphql'), params)).changes[uri('a.graphql')]).to.have.length(2);
    });

    it("keep an operation's variable if a fragment may use it", async () => {
      const files = { 'a.graphql': 'query A($v: Int) { ...F }', 'b.graphql': 'fragment F on Query { f(a: $v) }' };
      const { client, uri } = await open(files);
      const renaming = client.ask('rename', uri('a.graphql'), { position: { line: 0, character: 9 }, newName: 'w' });
      expect((await rejection(renaming)).message).to.match(/b.graphql:1:29.*by hand/);
    });
  });

  it('keep their name if the value for a redeclared built-in directive may use it', async () => {
    const text = 'enum E { A } directive @skip(if: Boolean!, e: E) on FIELD { a @skip(if: true, e: A) }';
    const { client, uri } = await open({ 'a.graphql': text });
    const renaming = client.ask('rename', uri('a.graphql'), { position: { line: 0, character: 9 }, newName: 'B' });
    expect((await rejection(renaming)).message).to.contain(`a.graphql:1:${text.length - 3}`);
  });

  it('are no errors where the example cannot know them', () => {
    const files = {
      'none/graphql.json': {},
      'none/a.graphql': '{ books(first: 1, by: { key: TITLE }) { title @client(always: true) } }',
      'a.graphql': `scalar Json scalar More extend scalar More @a type Query { f(a: Json, b: More): Int t: __Type }
        fragment F on Query { f(a: { b: C, d: $e }, b: G) t { name } }`,
    };
    expect(check(folder(files))).to.eql([]);
  });

  it('of two schemas stay apart, as the manual says', async () => {
    const { client, uri, nameOf, root } = await open({
      'shop/graphql.json': {},
      'shop/a.graphql': 'type Query { title: ID }',
      'app/graphql.json': { requires: ['../shop'] },
      'app/a.graphql': '{ title }',
      'blog/graphql.json': {},
      'blog/a.graphql': 'type Query { title: ID post: ID } { title post }',
      'blog/json.graphql': 'scalar Json extend type Query { f(a: Json): ID } { f(a: { title: 1 }) }',
      'blog/broken.graphql': '{ title',
    });
    expect(check(root).map(({ path }) => path)).to.eql(['blog/broken.graphql']);
    const params = { position: { line: 0, character: 2 }, newName: 'post' };
    const { changes } = await client.ask('rename', uri('app/a.graphql'), params);
    expect(Object.keys(changes).map(nameOf)).to.have.members(['shop/a.graphql', 'app/a.graphql']);
  });

  it('are checked beside an empty selection, which gets the error of graphql-js', () => {
    const text = 'type Query { a: Query } { a { } b }';
    const [empty, unknown] = check(folder({ 'a.graphql': text }));
    expect(() => graphql.parse(text))
      .to.throw(empty.message)
      .and.to.have.deep.property('positions', [empty.column - 1]);
    expect(unknown.message).to.equal("Unknown name 'b'");
  });

  it("show nothing of an operation's hidden locals", async () => {
    const { client, uri } = await open({ 'a.graphql': 'query A($v: Int) { f }' });
    expect(await client.ask('hover', uri('a.graphql'), { position: { line: 0, character: 0 } })).to.equal(null);
    const { data } = await client.ask('semanticTokens/full', uri('a.graphql'));
    expect(data.filter((_, index) => index % 5 === 2)).to.eql([1, 1]);
  });

  it('are no second error behind a type of the wrong kind', () => {
    const found = check(folder({ 'a.graphql': 'enum E { V } fragment F on E { a }' }));
    expect(found.map(({ code }) => code)).to.eql(['wrong-kind']);
  });

  for (const [text, expected] of Object.entries({
    '{ search(|) { __typename } }': 'filter raw',
    '{ search(filter: { |': 'states name not style',
    '{ search(filter: { states: [|] }) { __typename } }': 'SOLD PLAIN',
    'query A($a: Int, $b: Int) { node(id: $|) { id } }': 'a b',
    '{ node { ...| } }': 'Name',
    '{ node { id @| } }': 'cached',
    '{ node { ... on Person { | } } }': 'id query age name label',
    '{ node(id: "|") { id } }': '',
    '"""\nA |\n"""\ntype A { id: ID }': '',
    'mutation { | }': 'add',
    '{ search(|) { } node { } }': 'filter raw',
    '# :(\nmutation { |': 'add',
    'query A($a: |': 'Style State Filter Json',
    'type A implements |': 'Node Named',
    '{ node { ... on |': 'Root Query Node Named Book Person Shelf Result Changes',
  })) {
    it(`are completed in ${JSON.stringify(text)}`, async () => {
      const marked = unmark({ 'new.graphql': text });
      const { client, uri } = await open(SHOP);
      client.open(uri('new.graphql'), marked.files['new.graphql']);
      const items = await client.ask('completion', uri('new.graphql'), marked.cursor);
      const names = items.filter(({ sortText }) => !sortText?.startsWith('1'));
      expect(names.map(({ label }) => label)).to.have.members(expected.match(/\w+/g) ?? []);
    });
  }

  it('need no second parse of a large schema while an operation is edited', async () => {
    const log = join(folder(), 'parses');
    const counting = readFileSync(program(), 'utf8').replace(
      'function parse(text) {',
      `$& if (text.length > 1e6) process.getBuiltinModule('fs').appendFileSync(${JSON.stringify(log)}, 'x');`,
    );
    const schema = readFileSync(join(project.path, 'node_modules/@octokit/graphql-schema/schema.graphql'), 'utf8');
    const root = folder({ 'schema.graphql': schema });
    const server = join(write(project.path, { 'counting.mjs': counting }), 'counting.mjs');
    const { client, uri, pushed } = view(await serve(server, root), root);
    client.open(uri('a.graphql'), '');
    for (const name of ['a', 'b', 'c']) {
      client.change(uri('a.graphql'), name.charCodeAt(0), { text: `{ viewer { login ${name} } }` });
      await eventually(() => expect(pushed('a.graphql')).to.eql([`unknown-name: Unknown name '${name}'`]));
    }
    expect(readFileSync(log, 'utf8')).to.equal('x');
  });
});

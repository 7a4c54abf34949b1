// Random programs with classes, typed variables, `this` and `super`, judged by the TypeScript compiler.
import { expect } from 'chai';
import ts from 'typescript';
import { random } from '../../bench/corpus.js';
import { Client } from '../../support/client.js';
import { folder } from '../../support/folders.js';
import { afterTest, runs } from '../../support/hooks.js';
import { edited } from '../../support/server.js';
import { PROGRAM } from './classes.js';
import { view } from './run-link.js';

const [INTERFACES, TYPES, MEMBERS] = [3, 10, 8];

/** Each member's name has one type everywhere, so any override is valid. The even ones are methods. */
function randomProgram(next) {
  const pick = (list) => list[next(list.length)];
  const some = (count) => Array.from({ length: count }, (_, index) => index).filter(() => next(3) === 0);
  const typeOfMember = Array.from({ length: MEMBERS }, () => next(TYPES));
  const types = [];
  for (let index = 0; index < TYPES; index++) {
    const first = index < INTERFACES ? 0 : INTERFACES;
    const base = index > first && next(4) ? first + next(index - first) : undefined;
    const interfaces = first ? some(INTERFACES) : [];
    const inherited = types[base]?.all ?? [];
    const required = interfaces.flatMap((each) => types[each].all).filter((each) => !inherited.includes(each));
    const own = [...new Set([...some(MEMBERS), ...required])];
    types.push({ base, interfaces, inherited, own, all: [...new Set([...own, ...inherited])] });
  }
  const access = (member) => `.m${member}${member % 2 ? '' : '(p)'}`;
  function chain(text, type, length) {
    const member = pick(types[type].all);
    return length > 0 && member !== undefined
      ? chain(text + access(member), typeOfMember[member], length - 1)
      : { text, type };
  }
  function body(index) {
    const local = chain('this', index, 2);
    const method = pick(types[index].inherited.filter((member) => member % 2 === 0));
    const viaSuper = method === undefined ? 'p' : chain(`super${access(method)}`, typeOfMember[method], 1).text;
    return `{ const v = ${local.text}; ${chain('v', local.type, 2).text}; ${chain('p', 0, 3).text}; ${viaSuper}; throw 0; }`;
  }
  const files = { 'a.ts': 'type Alias = T0;\n', 'b.ts': '', 'c.ts': '' };
  for (const [index, { base, interfaces, inherited, own }] of types.entries()) {
    const isClass = index >= INTERFACES;
    const members = own.map((member) => {
      const start = `${isClass && inherited.includes(member) ? 'override ' : ''}m${member}`;
      const type = `T${typeOfMember[member]}`;
      return `  ${start}${member % 2 ? `: ${type};` : `(p: Alias): ${type}${isClass ? ` ${body(index)}` : ';'}`}\n`;
    });
    const heritage = `${base === undefined ? '' : ` extends T${base}`}${interfaces[0] === undefined ? '' : ` implements T${interfaces.join(', T')}`}`;
    files[pick(Object.keys(files))] +=
      `${isClass ? 'class' : 'interface'} T${index}${heritage} {\n${members.join('')}}\n`;
  }
  return files;
}

/** Compiles some files. With `noImplicitOverride`, an override that is lost or gained is an error. */
function compile(files) {
  const options = { noLib: true, types: [], noImplicitOverride: true, strict: false, target: ts.ScriptTarget.ES2020 };
  const getSourceFile = (name) => ts.createSourceFile(name, files[name], options.target, true);
  const program = ts.createProgram(Object.keys(files), options, { ...ts.createCompilerHost(options), getSourceFile });
  const checker = program.getTypeChecker();
  const names = [];
  const visit = (node) => void (ts.isIdentifier(node) ? names.push(node) : ts.forEachChild(node, visit));
  program.getSourceFiles().forEach(visit);
  const errors = program
    .getSemanticDiagnostics()
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
  const targetOf = (name) => checker.getSymbolAtLocation(name).declarations[0].name;
  return { checker, names, errors, targetOf };
}

const positionOf = (node) => node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
const placeOf = (node) =>
  `${node.getSourceFile().fileName}:${positionOf(node).line + 1}:${positionOf(node).character + 1}`;

describe('a language with classes, beside its compiler', function () {
  this.timeout(600_000);

  for (let seed = 1; seed <= runs(4).numRuns; seed++) {
    it(`has the same definitions, uses, members and implementations, and safe renames (${seed})`, async () => {
      const next = random(seed + Number(process.env.FOO_SEED ?? 0));
      const files = randomProgram(next);
      const { checker, names, errors, targetOf } = compile(files);
      expect(errors).to.eql([]);
      const root = folder(files);
      const client = new Client([process.execPath, PROGRAM, '--stdio']);
      afterTest(() => client.stop());
      const { uri, places, nameOf, pulled } = view(await client.initialize(root), root);
      const ask = (feature, node, params) =>
        client.ask(feature, uri(node.getSourceFile().fileName), { position: positionOf(node), ...params });

      for (const name of Object.keys(files)) expect(await pulled(name)).to.eql([]);
      for (const name of names) {
        expect(places(await ask('definition', name)), placeOf(name)).to.eql([placeOf(targetOf(name))]);
        if (!ts.isPropertyAccessExpression(name.parent) || name.parent.name !== name) continue;
        const members = checker.getTypeAtLocation(name.parent.expression).getProperties();
        expect(
          (await ask('completion', name)).map(({ label }) => label),
          placeOf(name),
        ).to.have.members(members.map((each) => each.name));
      }

      const isBelow = (type, base) =>
        (type.heritageClauses ?? [])
          .flatMap(({ types }) => types.map(({ expression }) => targetOf(expression).parent))
          .some((each) => each === base || isBelow(each, base));
      const declared = names.filter((name) => targetOf(name) === name);
      const meanings = names.map((name) => names.indexOf(targetOf(name)));
      expect(declared.length).to.be.above(30);
      for (const name of declared) {
        const uses = names.filter((each) => targetOf(each) === name);
        expect(places(await ask('references', name, { context: { includeDeclaration: true } }))).to.eql(
          uses.map(placeOf).sort(),
        );
        const below = declared.filter(({ parent, text }) =>
          parent.members
            ? isBelow(parent, name.parent)
            : text === name.text && isBelow(parent.parent, name.parent.parent),
        );
        expect(places(await ask('implementation', name)), placeOf(name)).to.eql(below.map(placeOf).sort());

        // A name that is in use makes some renames collide.
        const newName = next(3) ? 'fresh' : `m${next(MEMBERS)}`;
        const result = await ask('rename', name, { newName }).catch((error) => error);
        if (result instanceof Error) {
          expect(`${newName}: ${result.message}`).to.match(/^m\d: .*already declared/);
          continue;
        }
        const renamed = { ...files };
        for (const [each, edits] of Object.entries(result?.changes ?? {}))
          renamed[nameOf(each)] = edited(files[nameOf(each)], edits);
        const after = compile(renamed);
        expect(after.errors, placeOf(name)).to.eql([]);
        expect(after.names[names.indexOf(name)].text).to.equal(newName);
        expect(after.names.map((each) => after.names.indexOf(after.targetOf(each)))).to.eql(meanings);
      }
    });
  }
});

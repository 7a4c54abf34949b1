// The references of docs/protobuf-server.mjs, with protoc as their judge.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import fc from 'fast-check';
import { uriOf } from '../support/client.js';
import { folder, linkTo, write } from '../support/folders.js';
import { runs } from '../support/hooks.js';
import { needs } from '../support/programs.js';
import { edited } from '../support/server.js';
import { positionAt, runCommand, serve } from './examples.js';
import { PROTOBUF_SERVER, wrongDefinitions } from './protobuf-judge.js';
import { WORKSPACE } from './protobuf-samples.js';
import { askProtoc } from './protoc-oracle.js';

const [, PROGRAM] = PROTOBUF_SERVER;

const problemsIn = (root) =>
  JSON.parse(runCommand(PROGRAM, root, 'check', '--format', 'json').stdout).map(({ message }) => message);

/** Starts a server on the files. A rename is applied both in the editor and on disk, where protoc reads it. */
async function session(files) {
  const root = folder(files);
  const client = await serve(PROGRAM, root);
  const uri = (file) => uriOf(join(root, file));
  const read = (file) => readFileSync(join(root, file), 'utf8');
  const versions = new Map();
  async function rename({ file, position }, newName) {
    const { documentChanges } = await client.ask('rename', uri(file), { position, newName });
    for (const { textDocument, edits } of documentChanges ?? []) {
      const changed = relative(root, fileURLToPath(textDocument.uri));
      const text = edited(read(changed), edits);
      write(root, { [changed]: text });
      versions.set(changed, (versions.get(changed) ?? 0) + 1);
      if (versions.get(changed) === 1) client.open(textDocument.uri, text);
      else client.change(textDocument.uri, versions.get(changed), { text });
    }
  }
  /** The place just after the first occurrence of `before`. */
  const after = (file, before) => ({
    file,
    position: positionAt(read(file), read(file).indexOf(before) + before.length),
  });
  async function definition({ file, position }) {
    const links = (await client.ask('definition', uri(file), { position })) ?? [];
    return links.map((link) => ({
      file: relative(root, fileURLToPath(link.targetUri)),
      position: link.targetSelectionRange.start,
    }));
  }
  return { root, client, read, rename, after, definition };
}

const inProto2 = (text) => ({ 'a.proto': `syntax = "proto2"; ${text}` });

describe('references in the Protobuf example', () => {
  needs('protoc', ['--version']);

  it('resolves each type as protoc does, and finds no problem in files that compile', async () => {
    const { root, client } = await session(WORKSPACE);
    const { references, errors } = askProtoc(root);
    expect(errors).to.eql({});
    expect(references.length).to.be.above(35);
    expect(await wrongDefinitions(client, root, references)).to.eql([]);
    expect(problemsIn(root)).to.eql([]);
  });

  it('resolves the names in options and their values, and the path of an import', async () => {
    const { after, definition } = await session(WORKSPACE);
    for (const [use, file, declaration] of [
      ['option (pkg.', 'options.proto', '}\nmessage '],
      ['option (pkg.Outer.', 'options.proto', 'FileOptions { optional int32 '],
      ['{\n  option (', 'options.proto', 'MessageOptions { optional Rule '],
      ['(rule).(Outer.', 'options.proto', 'Rule { optional int32 '],
      ['1;\n  option (', 'options.proto', '}\nmessage '],
      ['[pkg.Outer.', 'options.proto', 'Rule { optional int32 '],
      ['.com/pkg.base.', 'base.proto', '}\nmessage '],
      ['Page) { option (', 'options.proto', 'MethodOptions { optional '],
      ['import "b', 'base.proto', ''],
    ]) {
      expect(await definition(after('shop.proto', use)), use).to.eql([after(file, declaration)]);
    }
  });

  it('reports the names and imports that protoc does not find', () => {
    const wrongKind = (found) => `Expected message or group, but found the ${found}`;
    const taken = "'ByIdEntry' is taken by the entry type of a map field";
    for (const [text, problem] of [
      ['message A { message B {} } message C { message A {} optional A.B x = 1; }', "Unknown name 'A.B'"],
      ['message A { message B {} } message C { enum A { X = 0; } optional A.B x = 1; }', "Unknown name 'A.B'"],
      ['message M { optional M.x x = 1; }', "Unknown name 'M.x'"],
      ['message M { map<string, N> x = 1; }', "Unknown name 'N'"],
      ['extend N { optional int32 x = 1; }', "Unknown name 'N'"],
      ['option (a.b) = 1;', "Unknown name 'a'"],
      ['enum E { X = 0; } message M {} service S { rpc G(M) returns (E); }', wrongKind("enum 'E'")],
      ['message G {} service S { rpc G(G) returns (.G); }', wrongKind("rpc 'G'")],
      ['package a.b; message M {} service S { rpc G(b) returns (M); }', wrongKind("namespace 'b'")],
      ['enum E { X = 0; } extend E { optional int32 x = 1; }', wrongKind("enum 'E'")],
      ['message M {} option (M) = 1;', "Expected field, but found the message 'M'"],
      ['enum E { X = 0; } message M { map<E, M> x = 1; }', "A map's key must be an integer, a bool or a string"],
      ['import "b.proto";', "Cannot find the file 'b.proto'"],
      ['message M { map<int32, M> by_id = 1; message ByIdEntry {} }', taken],
      ['message ByIdEntry {} message M { map<int32, M> by_id = 1; optional ByIdEntry e = 2; }', taken],
    ]) {
      const root = folder(inProto2(text));
      expect(askProtoc(root).errors, text).to.have.keys('a.proto');
      expect(problemsIn(root), text).to.eql([problem]);
    }
  });

  it('reports no wrong kind while a missing import may declare the right one', () => {
    const text = 'package acme.rules; import "gone.proto"; message M { optional string s = 1 [(rules) = 1]; }';
    expect(problemsIn(folder(inProto2(text)))).to.eql(["Cannot find the file 'gone.proto'"]);
  });

  it("reports a wrong kind despite a missing import, if the match is the file's own", () => {
    const text = 'import "gone.proto"; enum E { X = 0; } message M {} service S { rpc G(M) returns (E); }';
    expect(problemsIn(folder(inProto2(text)))).to.include("Expected message or group, but found the enum 'E'");
  });

  it('reports no wrong kind while an import is ambiguous, and reports it once the source roots decide', () => {
    const root = folder({
      'types.proto': 'enum Id { X = 0; }',
      'svc/types.proto': 'message Id {}',
      'svc/a.proto': 'import "types.proto"; message M {} service S { rpc G(Id) returns (M); }',
    });
    const codes = () =>
      JSON.parse(runCommand(PROGRAM, root, 'check', '--format', 'json').stdout).map(({ code }) => code);
    expect(codes()).to.eql([]);
    write(root, { 'proto.json': { sourceRoots: ['.'] } });
    expect(codes()).to.eql(['wrong-kind']);
  });

  it('finds the well-known types of the protoc on the PATH, and without one doubts only their package', async () => {
    const root = folder({
      'a.proto': `import "google/protobuf/empty.proto"; import "google/protobuf/cpp_features.proto";
message Book { enum State { A = 0; } option features.(pb.cpp).x = 1; }
message O { google.protobuf.Empty a = 1; google.protobuf.Emty b = 2; Book.Stat c = 3; other.Book d = 4; }`,
      '../tools/bin/protoc': linkTo('../../v1/bin/protoc'),
      '../v1/bin/protoc': '',
      '../v1/include/google/protobuf/empty.proto': 'package google.protobuf; message Empty {}',
    });
    const problemsWith = (PATH) => {
      const { stdout } = spawnSync(process.execPath, [PROGRAM, 'check', '--format', 'json'], {
        cwd: root,
        env: { PATH },
      });
      return JSON.parse(stdout).map(({ message }) => message);
    };
    const unknown = (names) => names.map((name) => `Unknown name '${name}'`);
    expect(problemsWith(join(root, '../tools/bin'))).to.eql(unknown(['google.protobuf.Emty', 'Book.Stat', 'other']));
    expect(problemsWith(root)).to.eql(unknown(['Book.Stat', 'other']));
  });

  it('refuses a rename whose result protoc would reject or read in another way', async () => {
    for (const [text, newName, reason] of [
      ['message Old {} service S { rpc Get(Old) returns (Old); }', 'Get', 'change the meaning'],
      ['message Old { extensions 1; } message M { extend Old { optional M x = 1; } }', 'x', 'change the meaning'],
      ['message A { message B {} } message C { message Old {} optional A.B x = 1; }', 'A', 'change the meaning'],
      ['enum E { X = 0; } message Old {}', 'X', 'already declared'],
      ['message M { message Old {} optional group Result = 1 {} }', 'result', 'already declared'],
      ['message M { message Old {} map<int32, M> by_id = 1; }', 'ByIdEntry', 'has a special meaning'],
      ['import "google/protobuf/any.proto"; message Old {}', 'google', 'is a keyword'],
      ['message Old {} message M { optional Old s = 1; }', 'string', 'is a keyword'],
    ]) {
      const { root, rename, after } = await session(inProto2(text));
      const refusal = await rename(after('a.proto', text.slice(0, text.indexOf('Old'))), newName).catch((e) => e);
      expect(refusal?.message, text).to.contain(reason);
      const isRejected = 'a.proto' in askProtoc(folder(inProto2(text.replaceAll('Old', newName)))).errors;
      expect([askProtoc(root).errors, isRejected], text).to.eql([{}, newName !== 'string']);
    }
  });

  it('does not rename a group, whose name is also that of a field', async () => {
    const { rename, after } = await session(WORKSPACE);
    const refusal = await rename(after('shop.proto', 'repeated group '), 'Fresh').catch((error) => error);
    expect(refusal?.message).to.contain("cannot find every use of the group 'Result'");
  });

  it('keeps the meaning of every reference through random renames, and never refuses a fresh name', async function () {
    this.timeout(0);
    const choices = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(4)), { minLength: 40, maxLength: 40 });
    for (const steps of fc.sample(fc.noBias(choices), runs(3))) {
      const { root, client, read, rename } = await session(WORKSPACE);
      let before = askProtoc(root);
      for (const [step, [whichType, whichName, freshness]] of steps.entries()) {
        const types = before.types.filter(({ name }) => !/\.(Result|Route)$/.test(name));
        const type = types[whichType % types.length];
        const nearby = new Set([type, ...before.references.filter(({ target }) => target.name === type.name)]);
        const words = [...nearby].flatMap(({ file }) => read(file).match(/\b[a-z]\w*/gi));
        const names = [...new Set([...words, 'ByNameEntry', 'result'])];
        const newName = freshness === 0 ? `Fresh${step}` : names[whichName % names.length];
        const refusal = await rename(type, newName).catch((error) => error);
        const story = `${type.name} to ${newName} in\n${Object.keys(WORKSPACE).map(read).join('\n')}`;
        if (refusal) {
          expect(freshness, `${refusal.message}: ${story}`).not.to.equal(0);
          expect(refusal.message, story).to.match(/^Cannot rename|is a keyword/);
          continue;
        }
        const now = askProtoc(root);
        const renamed = (name) =>
          `${name}.`.startsWith(`${type.name}.`)
            ? type.name.replace(/\w+$/, newName) + name.slice(type.name.length)
            : name;
        expect(now.errors, story).to.eql({});
        expect(
          now.types.map(({ name }) => name),
          story,
        ).to.eql(before.types.map(({ name }) => renamed(name)));
        expect(
          now.references.map(({ target }) => target.name),
          story,
        ).to.eql(before.references.map(({ target }) => renamed(target.name)));
        expect(await wrongDefinitions(client, root, now.references), story).to.eql([]);
        before = now;
      }
    }
  });
});

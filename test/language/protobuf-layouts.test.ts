// Renames in Protobuf files that are spread over several import roots, with protoc as their judge.
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import fc from 'fast-check';
import { uriOf } from '../support/client.js';
import { folder, linkTo, write } from '../support/folders.js';
import { cleanUp, runs } from '../support/hooks.js';
import { needs } from '../support/programs.js';
import { edited } from '../support/server.js';
import { serve } from './examples.js';
import { PROTOBUF_SERVER } from './protobuf-judge.js';
import { askProtoc } from './protoc-oracle.js';

const [, PROGRAM] = PROTOBUF_SERVER;
const ROOTS = ['api', 'lib/proto', 'third/party/x'];
/** Each file gets a package of its own. Many of them lie inside others, so that their names hide each other. */
const PACKAGES = ['a', 'a.b', 'a.b.c', 'd', 'a.d', 'd.b', 'e'];
const LAYOUT_OBSTACLES = ['link', 'nested project', 'strict nested project', 'excluded', 'twin'];
/** A damaged file nearly always stops the rename, so those are rarer. */
const OBSTACLES = [...LAYOUT_OBSTACLES, ...LAYOUT_OBSTACLES, 'broken', 'binary'];

const fileOf = fc.record({
  root: fc.constantFrom(...ROOTS),
  folder: fc.constantFrom('', 'v1/', 'shop/v1/'),
  imports: fc.array(fc.record({ which: fc.nat(), isPublic: fc.boolean() }), { minLength: 1, maxLength: 3 }),
  types: fc.subarray(['Peer', 'Id', 'Item'], { minLength: 1 }),
  uses: fc.array(fc.record({ which: fc.nat(), dropped: fc.nat(5) }), { minLength: 2, maxLength: 5 }),
});
const layoutOf = (obstacles) =>
  fc.record({
    files: fc.array(fileOf, { minLength: 4, maxLength: PACKAGES.length }),
    isConfigured: fc.boolean(),
    obstacles,
    renames: fc.array(fc.nat(), { minLength: 4, maxLength: 4 }),
  });

/** Returns the files as protoc gets them, and what the editor's workspace has in addition or instead. */
function build({ files, isConfigured, obstacles }) {
  const [sources, extras, made] = [{}, {}, []];
  const config = isConfigured ? { sourceRoots: ROOTS } : {};
  for (const [index, file] of files.entries()) {
    const kinds = obstacles.filter(({ which }) => which % files.length === index).map(({ kind }) => kind);
    const imports = index === 0 ? [] : file.imports.map((each) => ({ ...each, file: made[each.which % index] }));
    // An excluded file counts only if an import leads to it, and the server cannot know of one that an error hides.
    const isDamaged = kinds.includes('broken') || kinds.includes('binary');
    const known = imports.filter((each) => !isDamaged || !each.file.isExcluded);
    const unique = [...new Map(known.map((each) => [each.file, each])).values()];
    const own = file.types.flatMap((name) => [name, `${name}.Kind`]).map((name) => `${PACKAGES[index]}.${name}`);
    const visible = [...unique.flatMap((each) => each.file.exported), ...own];
    const fields = file.uses.map(({ which, dropped }, number) => {
      const type = visible[which % visible.length];
      return `  ${spell(type, dropped, PACKAGES[index], visible)} f${number} = ${number + 1};\n`;
    });
    const path = `${file.root}/${file.folder}f${index}.proto`;
    const text = (sources[path] = [
      `syntax = "proto3";\npackage ${PACKAGES[index]};\n`,
      ...unique.map((each) => `import ${each.isPublic ? 'public ' : ''}"${each.file.name}";\n`),
      ...file.types.map((name) => `message ${name} { enum Kind { NONE = 0; } }\n`),
      `message User${index} {\n${fields.join('')}}\n`,
    ].join(''));

    let name = `${file.folder}f${index}.proto`;
    if (kinds.includes('link')) {
      name = `link${index}/${name}`;
      sources[`${ROOTS[0]}/link${index}`] = linkTo(relative(ROOTS[0], file.root) || '.');
    }
    if (kinds.includes('nested project')) extras[`${file.root}/proto.json`] = {};
    if (kinds.includes('strict nested project')) extras[`${file.root}/proto.json`] = { sourceRoots: ['.'] };
    if (kinds.includes('excluded')) config.exclude = [...(config.exclude ?? []), `f${index}.proto`];
    if (kinds.includes('broken')) extras[path] = text.replace(/import|message/, (word) => '!'.repeat(word.length));
    if (kinds.includes('binary')) extras[path] = `${text}\0`;
    if (kinds.includes('twin')) extras[`old/${name}`] = `package old${index}; message Peer {}`;
    const reexported = unique.filter((each) => each.isPublic).flatMap((each) => each.file.exported);
    made.push({ name, isExcluded: kinds.includes('excluded'), exported: [...own, ...reexported] });
  }
  if (Object.keys(config).length > 0) extras['proto.json'] = config;
  return { sources, extras, names: made.flatMap(({ name, isExcluded }) => (isExcluded ? [] : name)) };
}

/** Leaves out the first parts of a name if it then still means some type, which need not be the same. */
function spell(type, dropped, scope, visible) {
  const parts = type.split('.');
  const short = parts.slice(Math.min(dropped, parts.length - 1));
  const prefixes = ['', ...scope.split('.').map((_, end, all) => `${all.slice(0, end + 1).join('.')}.`)];
  const prefix = prefixes.findLast((each) => visible.some((name) => `${name}.`.startsWith(`${each}${short[0]}.`)));
  return visible.includes(prefix + short.join('.')) ? short.join('.') : `.${type}`;
}

/** Tries each rename on the same files, and returns the refusals and the number of renames that edited several files. */
async function renameIn(layout) {
  const { sources, extras, names } = build(layout);
  const before = askProtoc(folder(sources), names, ROOTS);
  expect(before.errors).to.eql({});
  const root = folder({ ...sources, ...extras });
  const client = await serve(PROGRAM, root);
  const outcome = { refusals: [], wide: 0 };
  const foreign = before.references.filter(({ file, target }) => file !== target.file);
  for (const which of foreign.length > 0 ? layout.renames : []) {
    const type = foreign[which % foreign.length].target;
    const params = { position: type.position, newName: 'Fresh' };
    const reply = await client.ask('rename', uriOf(join(root, type.file)), params).catch((error) => error);
    if (reply instanceof Error) {
      expect(reply.message).to.match(/^Cannot rename: |^There is no name/);
      outcome.refusals.push(reply.message);
      continue;
    }
    if (!reply) continue;
    const result = folder(sources);
    for (const { textDocument, edits } of reply.documentChanges) {
      const path = relative(root, fileURLToPath(textDocument.uri));
      write(result, { [path]: edited(readFileSync(join(result, path), 'utf8'), edits) });
    }
    const after = askProtoc(result, names, ROOTS);
    const renamed = (name) =>
      `${name}.`.startsWith(`${type.name}.`) ? type.name.replace(/\w+$/, 'Fresh') + name.slice(type.name.length) : name;
    expect(after.errors, type.name).to.eql({});
    expect(after.references.map(({ target }) => target.name)).to.eql(
      before.references.map(({ target }) => renamed(target.name)),
    );
    if (reply.documentChanges.length > 1) outcome.wide++;
  }
  return outcome;
}

describe('a rename of a Protobuf type, with files in several import roots', function () {
  this.timeout(0);
  needs('protoc', ['--version']);

  async function forLayouts(obstacles, count, check) {
    const totals = { refusals: 0, wide: 0 };
    const property = fc.asyncProperty(fc.noBias(layoutOf(obstacles)), async (layout) => {
      const { refusals, wide } = await renameIn(layout);
      check?.(refusals);
      totals.refusals += refusals.length;
      totals.wide += wide;
    });
    await fc.assert(property.afterEach(cleanUp), { ...runs(count), endOnFailure: true, includeErrorInReport: true });
    return totals;
  }

  it('is complete and never refused if nothing is in the way', async () => {
    const { wide } = await forLayouts(fc.constant([]), 8, (refusals) => expect(refusals).to.eql([]));
    expect(wide).to.be.above(8);
  });

  it('is complete or refused with links, nested projects, and broken or excluded files', async () => {
    const obstacle = fc.record({ kind: fc.constantFrom(...OBSTACLES), which: fc.nat() });
    const { refusals, wide } = await forLayouts(fc.array(obstacle, { minLength: 1, maxLength: 3 }), 20);
    expect(refusals).to.be.above(2);
    expect(wide).to.be.above(8);
  });
});

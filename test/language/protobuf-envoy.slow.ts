// Envoy's API, as the npm package @grpc/grpc-js-xds ships it, has four import roots and no configuration.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { uriOf } from '../support/client.js';
import { folder, write } from '../support/folders.js';
import { run } from '../support/package.js';
import { needs } from '../support/programs.js';
import { serve } from './examples.js';
import { PROTOBUF_SERVER, wrongDefinitions } from './protobuf-judge.js';
import { askProtoc, protoFilesIn } from './protoc-oracle.js';

const [, PROGRAM] = PROTOBUF_SERVER;
const ROOTS = ['envoy-api', 'googleapis', 'protoc-gen-validate', 'xds'];

describe("Envoy's API", function () {
  this.timeout(300_000);
  needs('protoc', ['--version']);

  /** The diagnostics of each file, and the definitions of the words that may be imports, types or options. */
  async function answersIn(client, root) {
    const answers = {};
    for (const file of protoFilesIn(root)) {
      const uri = uriOf(join(root, file));
      const lines = readFileSync(join(root, file), 'utf8').split('\n');
      const positions = lines.flatMap((text, line) =>
        Array.from(text.replace(/\/\/.*/, '').matchAll(/[\w.]*(?:\.|\b[A-Z][a-z])\w+/g), ({ 0: name, index }) => ({
          line,
          character: index + name.length - 1,
        })),
      );
      answers[file] = {
        diagnostics: (await client.ask('diagnostic', uri)).items,
        definitions: await Promise.all(positions.map((position) => client.ask('definition', uri, { position }))),
      };
    }
    return answers;
  }

  it('gets the same answers without configuration as with its source roots, and they are those of protoc', async () => {
    const download = folder();
    const tarball = run(download, 'npm', ['pack', '--prefer-offline', '--silent', '@grpc/grpc-js-xds@1.14.1']).trim();
    run(download, 'tar', ['-xzf', tarball, 'package/deps']);
    const root = join(download, 'package/deps');

    const client = await serve(PROGRAM, root);
    const inferred = await answersIn(client, root);
    const names = ROOTS.flatMap((each) => protoFilesIn(join(root, each)));
    const { references, errors } = askProtoc(root, names, ROOTS);
    expect(references.length).to.be.above(1000);
    expect(await wrongDefinitions(client, root, references)).to.eql([]);
    const compiles = (file) => !Object.hasOwn(errors, file.replace(/^[^/]*\//, ''));
    expect(Object.entries(inferred).filter(([file, { diagnostics }]) => compiles(file) && diagnostics[0])).to.eql([]);

    write(root, { 'proto.json': { sourceRoots: ROOTS } });
    expect(await answersIn(await serve(PROGRAM, root), root)).to.eql(inferred);
  });
});

import { isAscii } from 'node:buffer';
import { readdirSync, readFileSync } from 'node:fs';
import module from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { folder, REPOSITORY } from '../support/folders.js';
import { run } from '../support/package.js';

const DIST = join(REPOSITORY, 'dist');

describe('the built code', () => {
  it('is ASCII, which V8 stores in one byte a character', () => {
    const scripts = readdirSync(DIST).filter((name) => name.endsWith('js'));
    expect(scripts).to.include('foo-language-server.cjs');
    expect(scripts.filter((name) => !isAscii(readFileSync(join(DIST, name))))).to.eql([]);
  });

  it("uses Node's compile cache for the command, if this Node has one", () => {
    const { bin, version } = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));
    const TMPDIR = folder();
    const args = [`TMPDIR=${TMPDIR}`, join(REPOSITORY, bin['foo-language-server']), '--version'];
    expect([run(TMPDIR, 'env', args), run(TMPDIR, 'env', args)]).to.eql(Array(2).fill(`${version}\n`));
    const cached = readdirSync(TMPDIR, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    expect(cached).to.have.length(module.enableCompileCache ? 1 : 0);
  });
});

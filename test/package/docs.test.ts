import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'chai';
import { BIN, unframe } from '../support/client.js';
import { codeBlocks } from '../support/docs.js';
import { fixtures, REPOSITORY } from '../support/folders.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(REPOSITORY, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(join(REPOSITORY, page), 'utf8');

/** Runs a script in a copy of the sample project, with the built program on the PATH. */
function inBookshop(script) {
  const root = fixtures();
  symlinkSync(BIN, join(root, 'foo-language-server'));
  const env = { ...process.env, PATH: [root, dirname(process.execPath), process.env.PATH].join(delimiter) };
  return spawnSync('sh', ['-c', script], { cwd: join(root, 'bookshop'), env, encoding: 'utf8' });
}

describe('the docs', () => {
  it('show what the demo prints', () => {
    expect(codeBlocks('README.md', 'text')).to.include(
      execFileSync(process.execPath, [join(REPOSITORY, 'test/demo.js')], { encoding: 'utf8' }).replace(/\n$/, ''),
    );
  });

  for (const transcript of PAGES.flatMap((page) => codeBlocks(page, 'console'))) {
    it(`show the real output of ${transcript.split('\n')[0]}`, () => {
      const lines = transcript.split(/(?<=\n)/);
      const { stdout, stderr } = inBookshop(
        lines
          .filter((line) => line.startsWith('$ '))
          .map((line) => line.slice(2))
          .join(''),
      );
      expect(stdout + stderr).to.equal(lines.filter((line) => !line.startsWith('$ ')).join(''));
    });
  }

  it('show a piped conversation that works', () => {
    const { status, stdout } = inBookshop(
      codeBlocks('docs/protocol.md', 'sh').find((block) => block.includes('Content-Length')),
    );
    expect([status, unframe(Buffer.from(stdout)).messages.find(({ id }) => id === 2).result.length]).to.eql([0, 17]);
  });

  describe('stay short:', () => {
    /** A word has a letter, a digit or an underscore, so the rules of a table do not count. Code does. */
    const wordsIn = (pages) =>
      pages.flatMap((page) => read(page).split(/\s+/)).filter((token) => /[\p{L}\p{N}_]/u.test(token)).length;

    it('the pages that a Foo user needs have at most 4,500 words', () => {
      expect(wordsIn(['README.md', 'docs/editors.md', 'docs/features.md', 'docs/ci.md'])).to.be.at.most(4500);
    });

    it('all pages have under 20,000 words', () => {
      expect(wordsIn(PAGES)).to.be.below(20_000);
    });
  });

  it('link only to files and headings that exist', () => {
    const anchorsOf = (page) =>
      read(page)
        .match(/(?<=^#+ ).*/gm)
        .map((title) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        );
    const broken = PAGES.flatMap((page) =>
      [...read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(REPOSITORY, target)) || (anchor && !anchorsOf(target).includes(anchor));
      }),
    );
    expect(broken.map(([link]) => link)).to.eql([]);
  });

  it('name every source folder in the architecture', () => {
    const folders = ['shared', 'server'].flatMap((top) =>
      readdirSync(join(REPOSITORY, top), { recursive: true })
        .filter((path) => !path.includes('.'))
        .map((path) => `${top}/${path}`),
    );
    expect(folders.filter((folder) => !read('docs/architecture.md').includes(`\`${folder}/\``))).to.eql([]);
  });
});

import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { folder } from '../support/folders.js';
import { needs } from '../support/programs.js';
import { cli } from '../support/server.js';

const FILES = {
  'a.foo': 'var b;\nvar B;\nvar _a;\nvar twice;\nvar twice;\n',
  'sub dir/é.foo': `${'// 😀 padding\r\n'.repeat(300)}/* é \x7f\f */ def target(p, q) {}\r\ndef ^var() {}\r\n`,
};

/** Writes a tags file, and returns how to run a program beside it. */
function withTags(format, output, files = FILES) {
  const cwd = folder(files);
  expect(cli(['symbols', '--format', format, '--output', output], { cwd })).to.include({ status: 0, stdout: '' });
  return runIn(cwd);
}

function runIn(cwd) {
  return (command, ...args) =>
    execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', env: { ...process.env, LC_ALL: 'C.UTF-8' } });
}

const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  marked_utf8: (text) => Buffer.from(`\ufeff${text}`),
  damaged_utf8: (text) => Buffer.concat([Buffer.from('\ufeff'), ENCODINGS.latin1(text)]),
  utf16le: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: (text) => ENCODINGS.utf16le(text).swap16(),
  unmarked_utf16le: (text) => Buffer.from(text, 'utf16le'),
  unmarked_utf16be: (text) => ENCODINGS.unmarked_utf16le(text).swap16(),
  latin1: (text) => Buffer.from(text.replaceAll('😀', 'ü'), 'latin1'),
  shift_jis: (text) => Buffer.from(text.replace(/😀|é/gu, '\x82\xa0'), 'latin1'),
};

/** The line ends of a file, which take turns. */
const LINE_ENDS = {
  lf: ['\n'],
  crlf: ['\r\n'],
  cr: ['\r'],
  lf_crlf: ['\n', '\r\n'],
  lf_cr: ['\n', '\r'],
  crlf_cr: ['\r\n', '\r'],
};

/**
 * A file for each encoding and kind of line end, by the name of its functions. The lines of those begin alike, so an
 * editor that looks near the right place finds a wrong one.
 */
function variants(encodings, lineEnds) {
  const entries = encodings.flatMap((encoding) =>
    lineEnds.map((kind) => {
      const name = `${encoding}_${kind}`;
      const lines = [
        ...Array(40).fill('// é 😀'),
        ...['a', 'a, b', 'a, b, c'].flatMap((list) => [`def ${name}(${list}) {}`, '// é']),
      ];
      const text = lines.map((line, index) => line + LINE_ENDS[kind][index % LINE_ENDS[kind].length]).join('');
      return [name, ENCODINGS[encoding](text)];
    }),
  );
  return {
    names: entries.map(([name]) => name),
    files: Object.fromEntries(entries.map(([name, bytes]) => [`src/${name}.foo`, bytes])),
  };
}

describe('a ctags file in readtags', () => {
  needs('readtags', ['--help']);

  it('has each name where a binary search looks for it', () => {
    const run = withTags('ctags', 'tags', { ...FILES, 'tab\t.foo': 'var odd;' });
    expect(
      ['b', 'B', '_a', 'twice', 'var', 'odd'].map((name) => run('readtags', name).trim().split('\n').length),
    ).to.eql([1, 1, 1, 2, 1, 1]);
    expect(run('readtags', '-e', 'target')).to.equal('target\tsub dir/é.foo\t301;"\tkind:f\n');
    expect(run('readtags', 'odd')).to.equal('odd\ttab\\t.foo\t1\n');
    expect(run('readtags', '-l').match(/^\w+/gm)).to.eql(['B', '_a', 'b', 'odd', 'target', 'twice', 'twice', 'var']);
  });
});

for (const [editor, flags] of [
  ['nvim', ['--headless', '--clean']],
  ['vim', ['--clean', '-e', '-s']],
]) {
  describe(`a ctags file in ${editor}`, () => {
    needs(editor, ['--version']);

    /** Where each command leaves the cursor. */
    function jumps(run, options, commands) {
      const note = `call add(places, fnamemodify(resolve(expand('%:p')), ':.') . ':' . line('.'))`;
      const steps = commands.map((command) => `execute '${command}' | ${note}`);
      const script = [`set encoding=utf-8 ${options}`, 'let places = []', ...steps, `call writefile(places, 'places')`];
      run(editor, ...flags, '-n', '-c', script.join('\n'), '-c', 'qall!');
      return run('cat', 'places').trimEnd().split('\n');
    }

    for (const output of ['tags', '.git/tags']) {
      it(`takes :tag from ${output} to the declaration`, () => {
        const run = withTags('ctags', output, { ...FILES, '.git/': '' });
        expect(jumps(run, `tags=${output}`, ['tag target', 'tag B', '2tag twice'])).to.eql([
          'sub dir/é.foo:301',
          'a.foo:2',
          'a.foo:5',
        ]);
      });
    }

    it('is followed from a folder that is a link', () => {
      const cwd = folder(FILES);
      mkdirSync(join(cwd, '../far/away'), { recursive: true });
      symlinkSync('../far/away', join(cwd, 'cache'));
      cli(['symbols', '--format=ctags', '--output=cache/tags'], { cwd });
      expect(jumps(runIn(cwd), 'tags=cache/tags', ['tag B'])).to.eql(['a.foo:2']);
    });

    it('has the right lines in other encodings and with other line ends', () => {
      const { names, files } = variants(
        ['marked_utf8', 'utf16le', 'utf16be', 'latin1'],
        ['lf', 'crlf', 'cr', 'lf_crlf'],
      );
      const commands = names.map((name) => `2tag ${name}`);
      expect(jumps(withTags('ctags', 'tags', files), 'fileformats=unix,dos,mac', commands)).to.eql(
        names.map((name) => `src/${name}.foo:43`),
      );
    });
  });
}

describe('an etags file in Emacs', () => {
  needs('emacs', ['--version']);

  /** Prints `report` at each definition of each name. */
  const visit = (table, names, report, setUp = '') => [
    'emacs',
    ...['-Q', '--batch', '--eval'],
    `(progn (require 'etags) ${setUp} (visit-tags-table "${table}") (setq tags-case-fold-search nil)
      (dolist (name '(${names.map((name) => `"${name}"`).join(' ')}))
        (dolist (item (xref-backend-definitions 'etags name))
          (let ((marker (xref-location-marker (xref-item-location item))))
            (with-current-buffer (marker-buffer marker) (goto-char marker) (princ ${report}))))))`,
  ];

  for (const output of ['TAGS', '.git/TAGS']) {
    it(`takes xref from ${output} to each declaration`, () => {
      const run = withTags('etags', output, { ...FILES, '.git/': '' });
      const report = '(format "%s:%d " (buffer-name) (line-number-at-pos))';
      expect(run(...visit(output, ['target', 'var', 'twice'], report))).to.equal(
        'é.foo:301 é.foo:302 a.foo:4 a.foo:5 ',
      );
    });
  }

  for (const language of ['English', 'Japanese']) {
    it(`tells overloads apart in every encoding and with every line end, set up for ${language}`, () => {
      const { names, files } = variants(Object.keys(ENCODINGS), Object.keys(LINE_ENDS));
      // Emacs opens these as binary files of one line.
      const followed = names.filter((name) => !/^unmarked_utf16.e_cr$/.test(name));
      const line = '(buffer-substring (point) (line-end-position))';
      const report = `(format "%s\\n" (replace-regexp-in-string "[^ -~]" "" ${line}))`;
      const setUp = `(set-language-environment "${language}") (prefer-coding-system 'utf-8)`;
      const lines = withTags('etags', 'TAGS', files)(...visit('TAGS', followed, report, setUp));
      expect(lines.match(/def .*?\)/g)).to.eql(
        followed.flatMap((name) => ['a', 'a, b', 'a, b, c'].map((list) => `def ${name}(${list})`)),
      );
    });
  }
});

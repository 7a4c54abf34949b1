import { completions } from '../../../server/foo/features/completion.js';
import { highlights } from '../../../server/foo/features/declared-names.js';
import { visitSemanticTokens } from '../../../server/foo/features/semantic-tokens.js';
import { checker } from '../../support/models.js';

describe('semantic tokens', () => {
  const check = checker((file, offset) => {
    const tokens = [];
    visitSemanticTokens(
      file,
      { start: Math.max(0, offset), end: file.fullRange.end },
      (line, character, length, type) => tokens.push(`${line}:${character}+${length} ${type}`),
    );
    return tokens.join(', ');
  });
  check(
    'var ^x;\ndef f(/* 😀 */ a',
    '0:0+3 keyword, 0:4+2 variable, 1:0+3 keyword, 1:4+1 function, 1:6+8 comment, 1:15+1 parameter',
  );
  check('/* a\r\n\r\nb */', '0:0+4 comment, 2:0+4 comment');
  check('var a; /* b\n|c */ var d;', '1:0+4 comment, 1:5+3 keyword, 1:9+1 variable');
});

describe('highlights', () => {
  const check = checker((file, offset) => highlights(file, offset).map(({ start }) => start));
  check('var f; def |f() {} def f(f) {} def ^f(', [11, 22, 34]);
  check('var x|; var y; var x;', [4, 18]);
  check('def f(|a, b, a) {} def g(a) {}', [6, 12]);
  check('v|ar x;', []);
});

describe('completion', () => {
  const check = checker((file, offset) =>
    completions(file, offset)
      .map(({ label }) => label)
      .join(' '),
  );
  check('|', 'var def');
  check('var a;\n// c\n|\ndef f() {}', 'var def');
  check('|\nvar a;', 'var');
  check('def f() {} /* c */|', 'def');
  check('var a;\nd|\ndef f() {}', 'def');
  check('var a;\nvar|', 'var');
  check('var a\nv|', 'var');
  check('def f() {\nd|', 'def');
  for (const nowhere of [
    '// |',
    '/* | */',
    '/* open |',
    'var |',
    'var v|',
    'var a |',
    'def f(|) {}',
    'def f(a, |',
    'def f(a,\n|',
    'def f() { | }',
    'def f() { a; | }',
    'x|',
  ]) {
    check(nowhere, '');
  }
});

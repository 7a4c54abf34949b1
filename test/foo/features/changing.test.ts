import { expect } from 'chai';
import fc from 'fast-check';
import { fixAll } from '../../../server/foo/features/fix-all.js';
import { quickFix } from '../../../server/foo/features/quick-fixes.js';
import { rename } from '../../../server/foo/features/declared-names.js';
import { sortDeclarations } from '../../../server/foo/features/sort-declarations.js';
import { validText } from '../../support/arbitraries.js';
import { itAtAnySize, runs } from '../../support/hooks.js';
import { after, bodyOf, checker, contentsOf } from '../../support/models.js';

describe('rename', () => {
  const check = (newName, ...rest) =>
    checker((file, offset) => {
      try {
        return after(file, rename(file, offset, newName)[0]?.edits ?? []);
      } catch (error) {
        return error.message;
      }
    })(...rest);
  check('y', 'var |x; var x;', 'var y; var x;');
  check('g', 'def f() {} def |f(a) {} def g() {}', 'def f() {} def g(a) {} def g() {}');
  check('c', 'def f(a, |b', 'def f(a, c');
  check('var', 'var |x;', 'var ^var;');
  check('def', 'def f(|a) {}', 'def f(^def) {}');
  check('y', 'var^|x;', 'var y;');
  check('c', 'def f(a^|b) {}', 'def f(a c) {}');
  check('var', 'def f(a^|b) {}', 'def f(a^var) {}');
  check('c', 'def f(^^|b) {}', 'def f(^ c) {}');
  check('y', 'var^^|x;', 'var^ y;');
  check('x', 'var |x; var x;', 'var x; var x;');
  check('y', 'var |x; var ^y;', "test.foo already has a variable 'y'");
  check('b', 'def f(|a, b) {}', "Function 'f' already has a parameter 'b'");
  check('1x', 'var |x;', "'1x' is not a valid name: use ASCII letters, digits and '_', and do not start with a digit");
  check('y', 'var x; |', 'There is no name here to rename');
});

describe('quick fixes', () => {
  const check = checker((file) => {
    const fix = quickFix(file, file.problems.at(-1));
    return fix && [fix.title, after(file, fix.edits())];
  });
  check('var x // c\nvar y;', ["Insert ';'", 'var x; // c\nvar y;']);
  check('def f(a {}', ["Insert ')'", 'def f(a) {}']);
  check('def f(a\ndef g() {}', ["Insert ') {}'", 'def f(a) {}\ndef g() {}']);
  check('def f a) {}', ["Insert '('", 'def f( a) {}']);
  check('def f() {\ndef g() {}', ["Insert '}'", 'def f() {}\ndef g() {}']);
  check('def f() {\r\n  // todo\r\n// doc\r\ndef g() {}', [
    "Insert '}'",
    'def f() {\r\n  // todo\r\n}\r\n// doc\r\ndef g() {}',
  ]);
  check('var a;\nvar a; // why\n', ["Remove the duplicate 'a' and its comments", 'var a;\n']);
  check('def f(a,) {}', ["Remove ','", 'def f(a) {}']);
  check('def f(,a) {}', ["Remove ','", 'def f(a) {}']);
  check('var a;\n\ndef f() {}\n// doc\nvar z; // note\n', [
    "Move 'z' above the functions",
    'var a;\n// doc\nvar z; // note\n\ndef f() {}\n',
  ]);
  check('var a;\nvar b;\nvar a;\n', ["Remove the duplicate 'a'", 'var a;\nvar b;\n']);
  check('var x = 1;', undefined);
  check('<<<<<<< ours\nvar b;\n=======\n>>>>>>> theirs\nvar c', undefined);

  it('do not remove a duplicate that holds other text', () => {
    const file = bodyOf('var a;\nvar a = 42;');
    expect(file.problems.map((problem) => [problem.code, quickFix(file, problem)])).to.eql([
      ['duplicate-declaration', undefined],
      ['stray-character', undefined],
    ]);
  });
});

describe('fix all', () => {
  const check = checker((file) => after(file, fixAll(file)));
  check('var a\ndef f(,p,,q,) {\nvar b\nvar a;\ndef g(', 'var a;\nvar b;\nvar a;\ndef f(p,q) {}\ndef g() {}');
  check('var a;\n// why\nvar a;\ndef f(p) {}\ndef f(q) {}\n', 'var a;\n// why\nvar a;\ndef f(p) {}\ndef f(q) {}\n');
  check(
    'var a;\ndef f(p) {}\ndef f(q) {}\ndef f( q ){}\nvar b;\nvar a;\n',
    'var a;\nvar b;\ndef f(p) {}\ndef f(q) {}\n',
  );
  check('var a;\nvar a;\nvar b = 1;\n', 'var a;\nvar b = 1;\n');
  check('def f(a b c d e f g h i j k) {}', 'def f(a, b, c, d, e, f, g, h, i, j, k) {}');
  check('def f a b,,c) }', 'def f( a, b,c) { }');
  check('var a var b', 'var a; var b;');
  check('// Copyright 2020\ndef f() {}\n// doc\nvar x;\n', '// Copyright 2020\n\n// doc\nvar x;\ndef f() {}\n');
  check('/*\n<<<<<<< a\n=======\n>>>>>>> b\n*/\nvar a', '/*\n<<<<<<< a\n=======\n>>>>>>> b\n*/\nvar a;');
  // Only the repair makes these duplicates.
  check('var a;\nvar a', 'var a;\nvar a;');
  check('def f(a) {}\ndef f(a,) {}', 'def f(a) {}\ndef f(a) {}');
  for (const text of [
    'var a;\nvar a = 42;',
    'var a = 42;\nvar a;',
    'var a;\nvar ^a;',
    'var a;\nexport var a;',
    'def f() {}\ndef f() { keep this }',
    'def f(a b = 1) {}',
    'var x;\ndef f() {\n  var x;\n  return x;\n',
    'var a;\nfunction g() {\n  var b;\n  var a;\n  var c;\n}',
    '<<<<<<< ours\nvar b;\nvar c\n=======\nvar b;\nvar d;\n>>>>>>> theirs',
  ]) {
    check(text, text);
  }
});

describe('sorting', () => {
  const check = checker((file) => after(file, sortDeclarations(file)));
  check(
    '// top\n\n// b\nvar b;\nvar A; // a\n\ndef f(x) {}\ndef f() {}\n',
    '// top\n\nvar A; // a\n// b\nvar b;\n\ndef f() {}\ndef f(x) {}\n',
  );
  check('var c; var b;\nvar a; // a', 'var a; // a\nvar b;\nvar c;');
  check('def f() {}\nvar late;', 'var late;\ndef f() {}');
  check('var b;\nvar a', 'var b;\nvar a');
  check('// Copyright 2020\nvar y;\nvar x;', '// Copyright 2020\nvar x;\nvar y;');
  check('// Copyright 2020\nvar y;\n// doc\nvar x;', '// Copyright 2020\n\n// doc\nvar x;\nvar y;');
  check('var y; /* about x */ var x;', '/* about x */ var x;\nvar y;');

  itAtAnySize('keeps declarations and comments, and settles at once', () => {
    fc.assert(
      fc.property(validText, (text) => {
        const file = bodyOf(text);
        const sorted = bodyOf(after(file, sortDeclarations(file)));
        const [before, now] = [contentsOf(file), contentsOf(sorted)];
        expect([now.declarations.sort(), now.comments.sort(), now.errors]).to.eql([
          before.declarations.sort(),
          before.comments.sort(),
          0,
        ]);
        expect(sortDeclarations(sorted)).to.eql([]);
      }),
      runs(500),
    );
  });
});

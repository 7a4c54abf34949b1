import { expect } from 'chai';
import fc from 'fast-check';
import { declaredNameAt } from '../../server/features/cursor.js';
import { capProblems } from '../../server/features/diagnostics.js';
import { folds } from '../../server/features/folding.js';
import { describe as describeName } from '../../server/features/hover.js';
import { selectionRanges } from '../../server/features/selection-ranges.js';
import { anyText } from '../support/arbitraries.js';
import { itAtAnySize, runs } from '../support/hooks.js';
import { bodyOf, checker } from '../support/models.js';

describe('selection ranges', () => {
  const check = checker((file, offset) =>
    selectionRanges(file, offset).map((range) => (range === file.fullRange ? 'FILE' : file.snapshot.slice(range))),
  );
  check('var a;\n// doc\ndef f(x, |y) {}\n', [
    'y',
    'x, y',
    '(x, y)',
    'def f(x, y) {}',
    '// doc\ndef f(x, y) {}',
    'FILE',
  ]);
  check('def f(x|) {}\n', ['x', '(x)', 'def f(x) {}', 'FILE']);
  check('def long|() {}\n', ['long', 'def long() {}', 'FILE']);
  check('d|ef f() {}', ['def f() {}']);
  check('// a\n/* b */\nvar |x;\n', ['x', 'var x;', '// a\n/* b */\nvar x;', 'FILE']);
  check('// far\n\nvar |x;', ['x', 'var x;', 'FILE']);
  check('var a; // of a\nvar |x;', ['x', 'var x;', 'FILE']);
  check('// the wo|rd\r\nvar x;\r\n', ['word', '// the word', '// the word\r\nvar x;', 'FILE']);
  check('var a; // wo|rd\nvar x;', ['word', '// word', 'FILE']);
  check('def f() { /* i|n */ }\n', ['in', '/* in */', '{ /* in */ }', 'def f() { /* in */ }', 'FILE']);
  check('var a;\n|\nvar b;', ['FILE']);
  check('var a;|var b;', ['var b;', 'FILE']);
  check('def f(a, |b\ndef g() {}', ['b', 'a, b', '(a, b', 'def f(a, b', 'FILE']);
  check('|', ['FILE']);

  itAtAnySize('always grow strictly, from the cursor to the file', () => {
    fc.assert(
      fc.property(anyText, (text) => {
        const file = bodyOf(text);
        for (let offset = 0; offset <= text.length; offset++) {
          const chain = selectionRanges(file, offset);
          expect(chain.at(-1)).to.eql(file.fullRange);
          chain.forEach(({ start, end }, index) => {
            const inner = chain[index - 1] ?? { start: offset, end: offset };
            expect(
              start <= inner.start && inner.end <= end && (index === 0 || end - start > inner.end - inner.start),
            ).to.equal(true);
          });
        }
      }),
      runs(100),
    );
  });
});

describe('hover', () => {
  const check = checker((file, offset) => {
    const name = declaredNameAt(file, offset);
    const info = name && describeName(name);
    return info && [info.signature, info.documentation];
  });
  check('// One.\n// Two.\ndef |f( a,^def ) {}', ['def f(a, ^def)', 'One.\nTwo.']);
  check('/**\n * One.\n *\n * Two.\n */\nvar ^v|ar;', ['var ^var', 'One.\n\nTwo.']);
  it('finds the documentation among thousands of comments', () => {
    const fileBody = bodyOf(`${'// far\n\n'.repeat(2000)}// near\nvar x;`);
    expect(describeName({ declaration: fileBody.$declarations.at(0) }).documentation).to.equal('near');
  });
  check('// far\n\nvar x|', ['var x', '']);
  check('def f(a, |b', ['def f(a, b)', 'Parameter b of f']);
  check('// |x\nvar x;', undefined);
});

describe('folding', () => {
  const check = checker((file) =>
    folds(file).map(({ startLine, endLine, isComment }) => `${startLine}-${endLine}${isComment ? ' comment' : ''}`),
  );
  check('var a;\n// b\nvar b;\n\nvar c;\r\nvar d;\ndef f() {}', ['0-2', '4-5']);
  check('/* a\n */\n// b\n// c\n\n// d\ndef f(\n  a\n) {\n}', ['0-1 comment', '2-3 comment', '6-9']);
  check('var\na;\nvar b;', ['0-2']);
  check('def f(\n\n) {} def g() {\n} // end', ['0-1', '2-3']);
  check('def f(\na,\nb\ndef g() {} /* open\n\n', ['0-2', '3-5 comment']);
});

describe('the declared name at the cursor', () => {
  const check = checker((file, offset) => {
    const found = declaredNameAt(file, offset);
    return (
      found &&
      [found.range, found.inner?.range ?? found.declaration.fullRange].map((range) => file.snapshot.slice(range))
    );
  });
  check('var x; var ^|x;', ['^x', 'var ^x;']);
  check('def f(|a', ['a', 'a']);
  check('var x; |', undefined);
});

describe('diagnostics', () => {
  const check = checker((file) =>
    file.problems.map(({ code, message, related }) => [code, message, related?.range.start]),
  );
  check('var x; var y; var x; var x;', Array(2).fill(['duplicate-declaration', "Duplicate variable 'x'", 4]));
  check('var f; def f() {} def f(a) {} def f(b) {}', [
    ['duplicate-declaration', "Duplicate function 'f' with 1 parameter", 22],
  ]);
  check('def f(,a, ^a) {}', [
    ['leading-comma', "Needless ',' before the first parameter", undefined],
    ['duplicate-parameter', "Duplicate parameter 'a'", 7],
  ]);

  it('stop at 100 and count the rest, and warnings crowd out no error', () => {
    const shown = capProblems(bodyOf(`${'var x;'.repeat(151)}?`).problems);
    expect(shown).to.have.length(101);
    expect([shown[99].code, shown[100].message]).to.eql(['stray-character', '51 more problems are not shown']);
  });
});

import fc from 'fast-check';

const name = fc.constantFrom('a', 'b', 'x', 'getUser', 'get_user', 'MAX_LINE', '^var', '^a');
const comment = fc.constantFrom('/* c */', '/* two\nlines */', '// note\n', '// é😀\r\n', '/**/');
const space = fc.constantFrom(' ', ' ', '\n', '\n', '\n\n', '\r\n', '\r', '\t', '  ', '\n\n\n');
const gap = fc
  .array(fc.oneof({ arbitrary: space, weight: 4 }, comment), { maxLength: 3 })
  .map((parts) => parts.join(''));
const rareGap = fc.oneof({ arbitrary: fc.constant(''), weight: 4 }, gap);

const spaced = (tokens) =>
  fc
    .tuple(gap, ...tokens.map(() => rareGap))
    .map(([before, ...gaps]) => before + tokens.map((token, index) => token + gaps[index]).join(''));

const variable = name.chain((id) => spaced(['var ', id, ';']));
const definition = fc
  .tuple(name, fc.array(name, { maxLength: 3 }))
  .chain(([id, parameters]) =>
    spaced(['def ', id, '(', ...parameters.flatMap((each) => [',', each]).slice(1), ')', '{', '}']),
  );

/** Valid Foo, laid out in any way. */
export const validText = fc
  .tuple(fc.array(variable, { maxLength: 4 }), fc.array(definition, { maxLength: 4 }), gap)
  .map((parts) => parts.flat().join(''));

export const fragment = fc.oneof(
  fc.constantFrom(
    'var',
    'def',
    'var ',
    'def ',
    ';',
    ',',
    '(',
    ')',
    '{',
    '}',
    '/*',
    '*/',
    '//',
    '^',
    'é',
    '😀',
    '1',
    'var v;',
    '\n=======\n',
    'def f(p) {}',
  ),
  name,
  space,
);

/** Pieces of Foo in any order. */
export const brokenText = fc.array(fragment, { maxLength: 40, size: 'max' }).map((parts) => parts.join(''));

export const anyText = fc.oneof(validText, brokenText);

const foreignLine = fc.constantFrom(
  'var a = 42;',
  'var x: number = 1',
  'export var a;',
  'var s = "a;b";',
  'def f(a):',
  '  return a;',
  '  var x;',
  'def f() { keep this }',
  'def f(int a, b = 2) {}',
  'function g() {',
  'if (x) { var a; }',
  '}',
  'end',
  '# note',
);
const fooLine = fc.constantFrom(
  ...['var a;', 'var b;', 'var x; // about x', '// note', '/* doc */ var ^a;', 'var b; /* x */ var x;', ''],
  ...['def f() {}', 'def f(a) {}', 'def f(b) {}', 'def g(,a b,,) {}', 'def f(a) {', '// Copyright 2020'],
);
const halfLine = fc.tuple(fooLine, fc.nat()).map(([line, length]) => line.slice(0, length % (line.length + 1)));
const lines = (line) => fc.array(line, { maxLength: 8, size: 'max' }).map((all) => `${all.join('\n')}\n`);
const typedLines = lines(fc.oneof({ arbitrary: fooLine, weight: 4 }, halfLine, foreignLine));

/** A file in the middle of a merge, with or without the common ancestor. */
export const conflictText = fc
  .tuple(lines(fooLine), typedLines, typedLines, fc.constantFrom('', '||||||| base\nvar a;\n'), lines(fooLine))
  .map(([top, ours, theirs, base, end]) => `${top}<<<<<<< ours\n${ours}${base}=======\n${theirs}>>>>>>> a/b\n${end}`);

/** What a file holds while somebody works on it: half-typed lines, other languages' syntax, or its own beginning. */
export const typedText = fc.oneof(
  { arbitrary: typedLines, weight: 4 },
  typedLines.map((text) => text.replaceAll('\n', '\r\n')),
  fc.tuple(validText, fc.nat()).map(([text, length]) => text.slice(0, length % (text.length + 1))),
  conflictText,
  anyText,
);

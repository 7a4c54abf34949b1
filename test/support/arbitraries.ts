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
    'def f(p) {}',
  ),
  name,
  space,
);

/** Pieces of Foo in any order. */
export const brokenText = fc.array(fragment, { maxLength: 40, size: 'max' }).map((parts) => parts.join(''));

export const anyText = fc.oneof(validText, brokenText);

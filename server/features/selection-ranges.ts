import { firstIndexWhere } from '../../shared/collections.js';
import { contains, covers, type TextRange } from '../../shared/text/range.js';
import { commentAt, leadingComments } from './comments.js';
import type { FooDeclarationBody } from '../foo/model/declarations.js';
import type { FooFileBody } from '../workspace/file.js';
import { declarationAt, nameAt, wordAt } from './cursor.js';

/** The ranges that a growing selection passes through, innermost first. Each is larger than the one before. */
export function selectionRanges(fileBody: FooFileBody, offset: number): TextRange[] {
  const comment = commentAt(fileBody, offset);
  const declaration = declarationAt(fileBody, offset);
  const documented =
    declaration && (!comment || contains(declaration.fullRange, comment))
      ? declaration
      : nextDeclaration(fileBody, offset);
  const candidates = [
    comment ? wordAt(fileBody.snapshot.text, offset, comment) : nameAt(fileBody, offset)?.range,
    comment,
    ...(declaration ? partsOf(declaration, offset) : []),
    documented && withComments(fileBody, documented),
  ];
  const chain: TextRange[] = [];
  for (const range of candidates) {
    if (range && range.end > range.start && covers(range, offset) && isLarger(range, chain.at(-1))) chain.push(range);
  }
  return isLarger(fileBody.fullRange, chain.at(-1)) ? [...chain, fileBody.fullRange] : chain;
}

function partsOf({ properties, fullRange }: FooDeclarationBody, offset: number): (TextRange | undefined)[] {
  const { parameters, parentheses, braces } = properties;
  const [first, last] = [parameters[0], parameters.at(-1)];
  // Just after a closing bracket, the cursor has left it.
  const brackets = [parentheses, braces].filter((range) => range && offset < range.end);
  return [first && last && { start: first.start, end: last.end }, ...brackets, fullRange];
}

function nextDeclaration({ childBodies }: FooFileBody, offset: number): FooDeclarationBody | undefined {
  return childBodies[firstIndexWhere(childBodies, ({ fullRange }) => fullRange.start >= offset)];
}

function withComments(fileBody: FooFileBody, { fullRange }: FooDeclarationBody): TextRange {
  return { start: leadingComments(fileBody, fullRange)[0]?.start ?? fullRange.start, end: fullRange.end };
}

function isLarger(range: TextRange, inner: TextRange | undefined): boolean {
  return !inner || (contains(range, inner) && !contains(inner, range));
}

import { firstIndexWhere } from '../../../shared/collections.js';
import { ModelError } from '../../../shared/errors.js';
import type { TextRange } from '../../../shared/text/range.js';
import { isValidSpelling } from '../syntax/names.js';
import { type Piece, piecesOf, tokensOf } from '../syntax/pieces.js';
import { extentOf } from '../../features/comments.js';
import { describeDeclaration, type FooDeclarationBody } from './declarations.js';
import type { FooFileBody } from '../../workspace/file.js';

// These match a declaration's tokens, with `N` for each name.
const WELL_FORMED = /^(?:varN;|defN\((?!.*(?:NN|,,|,\)))[N,]*\)\{\})$/;
const WRONG_IN_PUNCTUATION_ONLY = /^(?:varN;?|defN\(?[N,]*\)?\{?\}?)$/;

export function isInMerge({ problems }: FooFileBody): boolean {
  return problems.some(({ code }) => code === 'merge-conflict');
}

/** Whether a declaration holds nothing but its keyword, names and punctuation, in their order. */
export function lacksOnlyPunctuation(declaration: FooDeclarationBody): boolean {
  return WRONG_IN_PUNCTUATION_ONLY.test(shapeOf(declaration));
}

/** Whether it is certain where a declaration starts and ends: no text that the parser skipped can be part of it. */
export function hasClearBounds(fileBody: FooFileBody, declaration: FooDeclarationBody): boolean {
  if (fileBody.problems.length === 0) return true;
  const { childBodies, snapshot } = fileBody;
  const { text } = snapshot;
  const { start, end } = declaration.fullRange;
  const index = firstIndexWhere(childBodies, ({ fullRange }) => fullRange.start >= start);
  const next = childBodies[index + 1]?.fullRange.start;
  const before = tokensOf(text, { start: childBodies[index - 1]?.fullRange.end ?? 0, end: start }).at(-1);
  const [after] = tokensOf(text, { start: end, end: next ?? text.length });
  const isOneLine = (from: number, to: number): boolean => !/[\r\n]/.test(text.slice(from, to));
  if (before && isOneLine(before.end, start)) return false;
  if (/[;}]/.test(text.charAt(end - 1))) return !after || !isOneLine(end, after.start);
  // A declaration that is indented, or on the same line, may be meant to lie in the body that is still open.
  return !after && (text[end - 1] !== '{' || next === undefined || /[\r\n]/.test(text.charAt(next - 1)));
}

/** Moving or removing such a declaration, or inserting beside it, could tear it apart. */
export function assertClearBounds(fileBody: FooFileBody, declaration: FooDeclarationBody): void {
  if (hasClearBounds(fileBody, declaration)) return;
  const what = `the ${describeDeclaration(declaration.element)}`;
  const message = `It is not clear where ${what} starts and ends; mend the problems in ${fileBody.element.name} first`;
  throw new ModelError('INVALID_CONTENTS', message);
}

/**
 * The declarations that are safe to move or remove unasked: they are well formed, have clear bounds, and do not lie
 * between braces, as they do in code pasted from another language.
 */
export function soundDeclarations(fileBody: FooFileBody): readonly FooDeclarationBody[] {
  const { childBodies, problems, snapshot } = fileBody;
  if (problems.every(({ severity, code }) => severity !== 'error' || code === 'late-variable')) return childBodies;
  const braces = piecesOf(snapshot.text).filter(({ text }) => text === '{' || text === '}');
  let passed = 0;
  let depth = 0;
  return childBodies.filter((declaration) => {
    for (let brace; (brace = braces[passed]) && brace.start < declaration.fullRange.start; passed++) {
      depth = Math.max(0, depth + (brace.text === '{' ? 1 : -1));
    }
    return depth === 0 && WELL_FORMED.test(shapeOf(declaration)) && hasClearBounds(fileBody, declaration);
  });
}

/** The sound declarations that repeat an earlier sound one token for token, and have no comment. */
export function exactDuplicates(fileBody: FooFileBody): FooDeclarationBody[] {
  const repeated = new Set(fileBody.childBodies.flatMap(({ element }) => (element.occurrence > 1 ? element.name : [])));
  if (repeated.size === 0) return [];
  const seen = new Set<string>();
  return soundDeclarations(fileBody).filter((declaration) => {
    if (!repeated.has(declaration.element.name)) return false;
    const spelling = tokensIn(declaration)
      .map(({ text }) => text)
      .join(' ');
    const isRepeat = seen.has(spelling);
    seen.add(spelling);
    return isRepeat && !hasComments(fileBody, declaration.fullRange);
  });
}

export function hasComments(fileBody: FooFileBody, declaration: TextRange): boolean {
  return /\/[/*]/.test(fileBody.snapshot.slice(extentOf(fileBody, declaration)));
}

function tokensIn({ snapshot, fullRange }: FooDeclarationBody): Piece[] {
  return tokensOf(snapshot.text, fullRange);
}

function shapeOf(declaration: FooDeclarationBody): string {
  return tokensIn(declaration)
    .map(({ text }) => (isValidSpelling(text) ? 'N' : text))
    .join('');
}

import { firstIndexWhere } from '../../../shared/collections.js';
import type { Problem } from '../../../shared/outline/outline.js';
import { minimalEdit } from '../../../shared/text/edit.js';
import type { TextRange } from '../../../shared/text/range.js';
import type { FooDeclarationOutline, FooOutline } from './outline.js';
import { parse } from './parser.js';

/**
 * The same as `parse(text)`, given the outline of an earlier text. Only the stretch that differs is parsed, with one
 * sound declaration on each side of it: those guards put the parser in the state that it would have had anyway.
 */
export function reparse(text: string, earlierText: string, earlier: FooOutline): FooOutline {
  const { declarations, problems, properties } = earlier;
  const edit = minimalEdit(earlierText, text);
  const growth = text.length - earlierText.length;
  const first = firstIndexWhere(declarations, ({ fullRange }) => fullRange.end > edit.start) - 1;
  const last = firstIndexWhere(declarations, ({ fullRange }) => fullRange.start >= edit.end);
  const [before, after] = [declarations[first]?.fullRange, declarations[last]?.fullRange];
  const isGuardFinished = !before || /[;}]/.test(earlierText.charAt(before.end - 1));
  if (!isGuardFinished || !lieBetween(problems, before?.end, after?.start)) return parse(text);

  const start = before?.start ?? 0;
  const end = after?.end ?? earlierText.length;
  if (problems.length > 0 && hasSpareBrace(earlierText.slice(end), declarations.slice(last + 1))) return parse(text);
  const part = parse(detach(text.slice(start, end + growth)));
  const guardStart = after && after.start + growth - start;
  const hasGuard = !after || part.declarations.at(-1)?.fullRange.start === guardStart;
  if (!hasGuard || !lieBetween(part.problems, undefined, guardStart)) return parse(text);

  const { comments } = properties;
  const commentsFrom = (offset: number): number => firstIndexWhere(comments, (comment) => comment.start >= offset);
  return {
    declarations: declarations.slice(0, Math.max(first, 0)).concat(
      part.declarations.map((declaration) => shiftDeclaration(declaration, start)),
      declarations.slice(last + 1).map((declaration) => shiftDeclaration(declaration, growth)),
    ),
    problems: part.problems.map((problem) => shiftProblem(problem, start)),
    properties: {
      comments: comments.slice(0, commentsFrom(start)).concat(
        part.properties.comments.map((comment) => shift(comment, start)),
        comments.slice(commentsFrom(end)).map((comment) => shift(comment, growth)),
      ),
    },
  };
}

function lieBetween(problems: readonly Problem[], start = -1, end = Infinity): boolean {
  return problems.every(({ range }) => start < range.start && range.end < end);
}

/** The parser passes over a `}` that closes an earlier unclosed body, which the edit may have closed. */
function hasSpareBrace(text: string, declarations: readonly FooDeclarationOutline[]): boolean {
  return text.split('}').length - 1 > declarations.filter(({ kind }) => kind === 'def').length;
}

/** A copy. Names are slices of what was parsed, and would otherwise keep each version of the whole text alive. */
function detach(slice: string): string {
  return structuredClone(slice);
}

function shift({ start, end }: TextRange, distance: number): TextRange {
  return { start: start + distance, end: end + distance };
}

function shiftProblem(problem: Problem, distance: number): Problem {
  const { range, fix } = problem;
  return { ...problem, range: shift(range, distance), fix: fix && { ...shift(fix, distance), text: fix.text } };
}

function shiftDeclaration(declaration: FooDeclarationOutline, distance: number): FooDeclarationOutline {
  const { kind, name, arity, fullRange, identifyingRange, properties } = declaration;
  const { parameters, parentheses, braces } = properties;
  return {
    kind,
    name,
    arity,
    fullRange: shift(fullRange, distance),
    identifyingRange: shift(identifyingRange, distance),
    properties:
      kind === 'var'
        ? properties
        : {
            parameters: parameters.map((each) => ({
              name: each.name,
              start: each.start + distance,
              end: each.end + distance,
            })),
            parentheses: parentheses && shift(parentheses, distance),
            braces: braces && shift(braces, distance),
          },
  };
}

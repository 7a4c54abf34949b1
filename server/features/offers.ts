import { compareText } from '../../shared/collections.js';
import type { Problem } from '../../shared/model/outline.js';
import { extentOf } from '../model/comments.js';
import { compareKinds, type FooDeclarationBody } from '../model/declarations.js';
import type { FooFileBody } from '../model/foo-file.js';
import { quote } from '../syntax/messages.js';
import { declarationAt } from './cursor.js';
import { relevantProblems } from './diagnostics.js';
import { quickFix } from './quick-fixes.js';

// Editors list the actions whenever the cursor rests. These functions say what is on offer without working out any edit.

export function quickFixTitle(fileBody: FooFileBody, problem: Problem): string | undefined {
  // The parser has supplied this edit already.
  if (problem.fix) return quickFix(fileBody, problem)?.title;
  const declaration = isAboutDeclaration(problem) ? declarationAt(fileBody, problem.range.start) : undefined;
  if (!declaration) return undefined;
  const name = quote(declaration.element.name);
  if (problem.code === 'late-variable') return `Move ${name} above the functions`;
  const hasComments = /\/[/*]/.test(fileBody.snapshot.slice(extentOf(fileBody, declaration.fullRange)));
  return `Remove the duplicate ${name}${hasComments ? ' and its comments' : ''}`;
}

export function offersFixAll(fileBody: FooFileBody): boolean {
  return relevantProblems(fileBody).some((problem) => problem.fix ?? isAboutDeclaration(problem));
}

export function offersSort({ problems, childBodies }: FooFileBody): boolean {
  if (problems.some(({ severity, code }) => severity === 'error' && code !== 'late-variable')) return false;
  return childBodies.some((body, index) => compareDeclarations(childBodies[index - 1] ?? body, body) > 0);
}

/** Variables before functions, each by name and then by arity. */
function compareDeclarations({ element: a }: FooDeclarationBody, { element: b }: FooDeclarationBody): number {
  return (
    compareKinds(a, b) ||
    compareText(a.name.toLowerCase(), b.name.toLowerCase()) ||
    compareText(a.name, b.name) ||
    (a.arity ?? 0) - (b.arity ?? 0)
  );
}

/** Whether a problem is mended by moving or removing a whole declaration. */
function isAboutDeclaration({ code }: Problem): boolean {
  return code === 'late-variable' || code === 'duplicate-declaration';
}

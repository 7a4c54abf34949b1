import { attempt } from '../../shared/errors.js';
import type { Problem } from '../../shared/model/outline.js';
import { applyEdits, minimalEdit, type TextEdit } from '../../shared/text/edit.js';
import { extentOf } from '../model/comments.js';
import { type FooDeclarationBody, labelOf } from '../model/declarations.js';
import type { FooFile, FooFileBody } from '../model/foo-file.js';
import { planDelete, planMove } from '../model/operations/operations.js';
import type { Plan } from '../model/operations/plan.js';
import { withScratchCopy } from '../model/scratch.js';
import { quote } from '../syntax/messages.js';
import { declarationAt } from './cursor.js';
import { relevantProblems } from './diagnostics.js';

export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

/** A declaration shows one mistake at a time, so mending one may bring out the next. */
const MAX_ROUNDS = 8;

export function quickFix(body: FooFileBody, problem: Problem): Fix | undefined {
  const { code, fix, range } = problem;
  if (fix) {
    const title = fix.text ? `Insert ${quote(fix.text.trim())}` : `Remove ${quote(body.snapshot.slice(fix))}`;
    return { title, edits: [fix] };
  }
  const declaration = declarationAt(body, range.start);
  if (!declaration) return undefined;
  const { element } = declaration;
  if (code === 'late-variable') {
    return fixBy(`Move ${quote(element.name)} above the functions`, () => planMove([element], body.element));
  }
  if (code === 'duplicate-declaration') {
    const comments = hasComments(body, declaration) ? ' and its comments' : '';
    return fixBy(`Remove the duplicate ${quote(element.name)}${comments}`, () => planDelete([element]));
  }
  return undefined;
}

/** Applies all fixes that lose nothing. Editors run this on saving, without asking. */
export function fixAll(file: FooFile): Fix | undefined {
  const original = file.body.snapshot.text;
  const { options } = file.project;
  if (file.body.problems.length === 0) return undefined;
  const fixed = withScratchCopy(file.model, original, (copy) => {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const edits = nextRound(copy, relevantProblems(copy.body, options));
      if (edits.length === 0) break;
      copy.buffer?.setText(applyEdits(copy.body.snapshot.text, edits).text);
      copy.reconcile();
    }
    return copy.body.snapshot.text;
  });
  return fixed === original ? undefined : { title: 'Fix all problems', edits: [minimalEdit(original, fixed)] };
}

function nextRound(file: FooFile, problems: readonly Problem[]): readonly TextEdit[] {
  const { body } = file;
  const punctuation = problems.flatMap(({ fix }) => fix ?? []);
  if (punctuation.length > 0) return punctuation;
  const late = problems.flatMap(
    ({ code, range }) => (code === 'late-variable' && declarationAt(body, range.start)?.element) || [],
  );
  const moves = late.length > 0 ? plannedEdits(() => planMove(late, file)) : undefined;
  if (moves) return moves;
  const redundant = problems.flatMap((problem) => redundantDuplicate(body, problem)?.element ?? []);
  return (redundant.length > 0 ? plannedEdits(() => planDelete(redundant)) : undefined) ?? [];
}

/** A duplicate that says nothing which the first declaration does not: it has no comment and no other parameter. */
function redundantDuplicate(fileBody: FooFileBody, { code, range, related }: Problem): FooDeclarationBody | undefined {
  if (code !== 'duplicate-declaration' || !related) return undefined;
  const duplicate = declarationAt(fileBody, range.start);
  const first = declarationAt(fileBody, related.range.start);
  return duplicate && first && labelOf(duplicate) === labelOf(first) && !hasComments(fileBody, duplicate)
    ? duplicate
    : undefined;
}

function hasComments(fileBody: FooFileBody, { fullRange }: FooDeclarationBody): boolean {
  return /\/[/*]/.test(fileBody.snapshot.slice(extentOf(fileBody, fullRange)));
}

function fixBy(title: string, plan: () => Plan): Fix | undefined {
  const edits = plannedEdits(plan);
  return edits && { title, edits };
}

/** The edits of a plan for one file, or undefined if the operation is refused. */
function plannedEdits(plan: () => Plan): readonly TextEdit[] | undefined {
  const step = attempt(plan)?.steps[0];
  return step?.kind === 'edit' ? step.edits : undefined;
}

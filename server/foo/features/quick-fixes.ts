import { attempt } from '../../../shared/errors.js';
import type { Problem } from '../../../shared/outline/outline.js';
import type { TextEdit } from '../../../shared/text/edit.js';
import { quote } from '../../../shared/wording.js';
import type { FooFileBody } from '../model/foo-file.js';
import { flawOf, hasClearBounds, hasComments, isInMerge } from '../model/soundness.js';
import { planDelete, planMove } from '../operations/operations.js';
import type { Plan } from '../operations/plan.js';

interface QuickFix {
  readonly title: string;
  /** Computes the edits once the fix is chosen. It returns undefined if other problems in the file prevent them. */
  edits(): readonly TextEdit[] | undefined;
}

/** A file with a merge conflict gets no fixes, because its other problems may come from having both sides. */
export function quickFix(body: FooFileBody, { code, fix, range }: Problem): QuickFix | undefined {
  if (isInMerge(body)) return undefined;
  if (fix) {
    const title = fix.text ? `Insert ${quote(fix.text.trim())}` : `Remove ${quote(body.snapshot.slice(fix))}`;
    return { title, edits: () => [fix] };
  }
  const declaration = body.$declarations.innermostAt(range.start);
  if (!declaration || !hasClearBounds(declaration)) return undefined;
  const { element, name } = declaration;
  if (code === 'late-variable') {
    const title = `Move ${quote(name)} above the functions`;
    return { title, edits: () => plannedEdits(() => planMove([element], body.element)) };
  }
  if (code === 'duplicate-declaration' && flawOf(declaration) !== 'text') {
    const comments = hasComments(declaration) ? ' and its comments' : '';
    const title = `Remove the duplicate ${quote(name)}${comments}`;
    return { title, edits: () => plannedEdits(() => planDelete([element])) };
  }
  return undefined;
}

/** The edits of a plan for one file, or undefined if the operation is refused. */
export function plannedEdits(plan: () => Plan): readonly TextEdit[] | undefined {
  const step = attempt(plan)?.steps[0];
  return step?.kind === 'edit' ? step.edits : undefined;
}

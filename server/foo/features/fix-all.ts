import type { Problem } from '../../../shared/outline/outline.js';
import { applyEdits, minimalEdit, type TextEdit } from '../../../shared/text/edit.js';
import { EditList } from '../../../shared/text/edit-list.js';
import { relevantProblems } from '../../features/diagnostics.js';
import type { ProjectOptions } from '../../workspace/projects/options.js';
import type { FooView } from '../model/declarations.js';
import type { FooFileBody } from '../model/foo-file.js';
import { exactDuplicates, flawOf, hasClearBounds, isInMerge, safeToEdit } from '../model/soundness.js';
import { planDelete, planMove } from '../operations/operations.js';
import { removal } from '../syntax/messages.js';
import { Scanner } from '../syntax/scanner.js';
import { Comma } from '../syntax/tokens.js';
import { ifLossless } from './lossless.js';
import { plannedEdits } from './quick-fixes.js';

/** The parser reports one error per declaration, so each round fixes one of its four brackets, or all its commas. */
const PUNCTUATION_ROUNDS = 5;

/** A quick check of whether `fixAll` could have anything to do. */
export function mayHaveFixes(body: FooFileBody): boolean {
  const isFixable = ({ fix, code }: Problem): boolean =>
    fix !== undefined || code === 'late-variable' || code === 'duplicate-declaration';
  return !isInMerge(body) && relevantProblems(body).some(isFixable);
}

/** Applies every fix that loses no text, and returns the edits. Editors run this on saving, without asking. */
export function fixAll(body: FooFileBody): readonly TextEdit[] {
  if (!mayHaveFixes(body)) return [];
  const { model } = body.element;
  const options = body.element.$options;
  const original = body.snapshot.text;
  const removals = { commas: 0, duplicates: false };
  const fixed = model.$withOwner((owner) => {
    let copy = model.createScratchCopy(owner, original);
    const apply = (edits: readonly TextEdit[] = []): boolean => {
      if (edits.length === 0) return false;
      const { text } = applyEdits(copy.body.snapshot.text, edits);
      // Reconciling would keep the old and the new body in memory at once, which is too much for a large file.
      copy.releaseWorkingCopy();
      copy = model.createScratchCopy(owner, text);
      return true;
    };
    // Duplicates are removed first, so that a declaration which only a repair turns into a duplicate is kept.
    removals.duplicates = apply(removeDuplicates(copy.body, options));
    for (let round = 0; round < PUNCTUATION_ROUNDS; round++) {
      const list = new EditList(copy.body.snapshot.text);
      for (const edit of mendPunctuation(copy.body, options)) {
        if (edit.text === '') removals.commas++;
        list.add(edit);
      }
      if (!apply(list.edits)) break;
    }
    apply(moveLateVariables(copy.body));
    return copy.body.snapshot.text;
  });
  return fixed === original ? [] : (ifLossless(body, [minimalEdit(original, fixed)], removals) ?? []);
}

function removeDuplicates(body: FooFileBody, options: ProjectOptions): readonly TextEdit[] | undefined {
  if (options.ignoredWarnings.includes('duplicate-declaration')) return undefined;
  return plannedEdits(() => planDelete(exactDuplicates(body).map(({ element }) => element)));
}

function moveLateVariables(body: FooFileBody): readonly TextEdit[] | undefined {
  const problems = body.problems.filter(({ code }) => code === 'late-variable');
  const late = safeToEdit(problems.flatMap(({ range }) => body.$declarations.innermostAt(range.start) ?? []));
  const elements = late.map(({ element }) => element);
  return plannedEdits(() => planMove(elements, body.element));
}

/** Skips a declaration that has other mistakes than its punctuation. */
function* mendPunctuation(body: FooFileBody, options: ProjectOptions): Generator<TextEdit> {
  let last: FooView | undefined;
  for (const { fix, range } of relevantProblems(body, options)) {
    // A missing token is reported at the end of its declaration, where the next one may start.
    const declaration = body.$declarations.innermostAt(range.start - 1);
    if (!fix || !declaration || declaration === last) continue;
    last = declaration;
    if (flawOf(declaration) === 'text' || !hasClearBounds(declaration)) continue;
    if (fix.text === ',' || fix.text === '') yield* commaEdits(declaration);
    else yield fix;
  }
}

/** Leaves exactly one comma between parameters, and removes all other commas. */
function* commaEdits({ snapshot, properties, identifyingRange, fullRange }: FooView): Generator<TextEdit> {
  const { parameters } = properties;
  for (let index = 0; index <= parameters.length; index++) {
    const start = (parameters[index - 1] ?? identifyingRange).end;
    let needsComma = index > 0 && index < parameters.length;
    const tokens = new Scanner(snapshot.text, start, parameters[index]?.start ?? fullRange.end);
    while (tokens.nextToken()) {
      if (tokens.type !== Comma) continue;
      if (!needsComma) yield removal(tokens);
      needsComma = false;
    }
    if (needsComma) yield { start, end: start, text: ',' };
  }
}

import type { Problem } from '../../../shared/outline/outline.js';
import { applyEdits, minimalEdit, type TextEdit } from '../../../shared/text/edit.js';
import type { FooOptions } from '../../workspace/disk/options.js';
import type { FooDeclarationBody } from '../model/declarations.js';
import type { FooFileBody } from '../../workspace/file.js';
import { planDelete, planMove } from '../operations/operations.js';
import { withScratchCopy } from '../model/scratch.js';
import {
  exactDuplicates,
  hasClearBounds,
  isInMerge,
  lacksOnlyPunctuation,
  soundDeclarations,
} from '../model/soundness.js';
import { removal } from '../syntax/messages.js';
import { tokensOf } from '../syntax/pieces.js';
import { declarationAt } from '../../features/cursor.js';
import { relevantProblems } from '../../features/diagnostics.js';
import { ifLossless } from './lossless.js';
import { plannedEdits } from './quick-fixes.js';

/** A declaration shows one mistake at a time. A round mends one of its four brackets, or all of its commas. */
const PUNCTUATION_ROUNDS = 5;

/** A quick look at whether `fixAll` could have anything to do. */
export function mayHaveFixes(body: FooFileBody): boolean {
  const isFixable = ({ fix, code }: Problem): boolean =>
    fix !== undefined || code === 'late-variable' || code === 'duplicate-declaration';
  return !isInMerge(body) && relevantProblems(body).some(isFixable);
}

/** The edits of all fixes that lose nothing. Editors run this on saving, without asking. */
export function fixAll(body: FooFileBody): readonly TextEdit[] {
  if (!mayHaveFixes(body)) return [];
  const file = body.element;
  const { options } = file.project;
  const original = body.snapshot.text;
  const removals = { punctuation: [] as string[], duplicates: false };
  const fixed = withScratchCopy(file.model, original, (copy) => {
    const apply = (edits: readonly TextEdit[] = []): boolean => {
      if (edits.length === 0) return false;
      copy.buffer?.setText(applyEdits(copy.body.snapshot.text, edits).text);
      copy.reconcile();
      return true;
    };
    // Duplicates go first, so that none is removed which only a repair has made.
    removals.duplicates = apply(removeDuplicates(copy.body, options));
    for (let round = 0; round < PUNCTUATION_ROUNDS; round++) {
      const edits = mendPunctuation(copy.body, options);
      for (const edit of edits) removals.punctuation.push(copy.body.snapshot.slice(edit));
      if (!apply(edits)) break;
    }
    apply(moveLateVariables(copy.body));
    return copy.body.snapshot.text;
  });
  return fixed === original ? [] : (ifLossless(body, [minimalEdit(original, fixed)], removals) ?? []);
}

function removeDuplicates(body: FooFileBody, options: FooOptions): readonly TextEdit[] | undefined {
  if (options.ignoredWarnings.includes('duplicate-declaration')) return undefined;
  return plannedEdits(() => planDelete(exactDuplicates(body).map(({ element }) => element)));
}

function moveLateVariables(body: FooFileBody): readonly TextEdit[] | undefined {
  const starts = new Set(body.problems.flatMap(({ code, range }) => (code === 'late-variable' ? range.start : [])));
  if (starts.size === 0) return undefined;
  const late = soundDeclarations(body).flatMap(({ element, fullRange }) =>
    starts.has(fullRange.start) ? element : [],
  );
  return plannedEdits(() => planMove(late, body.element));
}

/** A declaration that is wrong in more than its punctuation is left as it is. */
function mendPunctuation(body: FooFileBody, options: FooOptions): TextEdit[] {
  const fixes = new Map<FooDeclarationBody, TextEdit>();
  for (const { fix, range } of relevantProblems(body, options)) {
    // A missing token is reported at the end of its declaration, where the next one may start.
    const declaration = fix && declarationAt(body, Math.max(0, range.start - 1));
    if (declaration && !fixes.has(declaration)) fixes.set(declaration, fix);
  }
  return [...fixes].flatMap(([declaration, fix]) => {
    if (!lacksOnlyPunctuation(declaration) || !hasClearBounds(body, declaration)) return [];
    const isAboutComma = fix.text === ',' || fix.text === '';
    return isAboutComma ? commaEdits(declaration) : fix;
  });
}

/** Leaves one comma between each two parameters, and no other. */
function commaEdits({ snapshot, identifyingRange, fullRange, properties }: FooDeclarationBody): TextEdit[] {
  const { parameters } = properties;
  return [identifyingRange, ...parameters].flatMap(({ end }, index) => {
    const next = parameters[index];
    const tokens = tokensOf(snapshot.text, { start: end, end: next?.start ?? fullRange.end });
    const commas = tokens.filter(({ text }) => text === ',');
    if (index === 0 || !next) return commas.map(removal);
    return commas.length === 0 ? { start: end, end, text: ',' } : commas.slice(0, -1).map(removal);
  });
}

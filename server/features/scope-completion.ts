import type { BodyView } from '../../shared/model/body-view.js';
import type { Candidates } from '../../shared/references/candidates.js';
import { createMatcher, Rank } from '../../shared/search/matchers.js';
import type { TextRange } from '../../shared/text/range.js';
import { Pacer, type Steps, type Work } from '../../shared/time-slices.js';
import { languageOf } from '../language/definition.js';
import { analyzeAt } from '../language/layout.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import { commentAt } from './comments.js';
import { placeAt } from './completion-place.js';
import { wordIn } from './cursor.js';
import { pathCompletions } from './import-completion.js';
import type { Completion, Completions } from './name-features.js';

/** Each item may require parsing a file, so a longer list is cut to this many of the best matches for the prefix. */
const MAX_COMPLETIONS = 500;

/** Returns the names that fit at `offset`, and then the keywords. In an import's path, it returns folders and files. */
export async function completions(body: WorkspaceFileBody, offset: number, work: Work): Promise<Completions> {
  if (offset > (commentAt(body, offset)?.start ?? Infinity)) return { items: [] };
  const range = { start: wordIn(body, offset).start, end: offset };
  const place = placeAt(body, range);
  if (place.inImport) return { items: await pathCompletions(body, offset, place.inImport, work) };

  const candidates = place.blank && (await analyzeAt(place.body, work).candidatesFor(place.body, place.blank));
  const names = candidates ? await new Pacer(work.signal).run(fitting(candidates, body, range)) : { items: [] };
  const keywords = place.takesKeywords ? (languageOf(body.element).keywords ?? []) : [];
  if (keywords.length === 0) return names;
  // Editors sort by `sortText`, and not by the order of the list.
  const items = [names.items, keywords.map((label): Completion => ({ label, kind: 'Keyword', range }))].flatMap(
    (group, rank) => group.map((item) => ({ ...item, sortText: `${rank}${item.label}` })),
  );
  return { ...names, items };
}

function* fitting(candidates: Candidates, body: WorkspaceFileBody, range: TextRange): Steps<Completions> {
  const { kinds } = languageOf(body.element);
  // The outline may have a file's `package shop.v1`, which is not a name inside that namespace.
  const isHeading = ({ name, kind, isScope, fileBody }: BodyView): boolean =>
    kinds[kind] === 'Package' && !isScope && name === fileBody.$declarations.namespace.join('.');
  const all = candidates.names();
  const names = all.length > MAX_COMPLETIONS ? bestFirst(all, body.snapshot.slice(range)) : all;
  const items: Completion[] = [];
  for (const label of names) {
    const found = yield* candidates.meaningOf(label);
    const first = found?.declarations.find((each) => !isHeading(each));
    if (first ?? found?.namespaces[0]) {
      if (items.length === MAX_COMPLETIONS) return { items, isPartial: true };
      const kind = (first && kinds[first.kind]) ?? 'Module';
      items.push({ label, kind, detail: first?.detail, range });
    }
    yield;
  }
  return { items, isPartial: names.length < all.length };
}

function bestFirst(names: readonly string[], typed: string): string[] {
  const matcher = createMatcher(typed, 'fuzzy', false);
  const ranked = names.map((name) => ({ name, rank: matcher.rank(name, 0, name.length, Rank.SUBSEQUENCE) }));
  const best = ranked.filter(({ rank }) => rank !== Rank.NONE).sort((a, b) => a.rank - b.rank);
  return best.map(({ name }) => name);
}

import { FileScopes, type Filter } from '../../shared/references/file-scopes.js';
import type { NameInText } from '../../shared/references/reference-info.js';
import { hasMatch } from '../../shared/references/scopes.js';
import { createMatcher, Rank } from '../../shared/search/matchers.js';
import type { TextRange } from '../../shared/text/range.js';
import { Pacer, type Work } from '../../shared/time-slices.js';
import { analyzeAt } from '../language/layout.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import { commentAt } from './comments.js';
import { wordIn } from './cursor.js';
import type { Completion } from './names.js';

/** Each item may require parsing a file, so a longer list is cut to this many of the best matches for the prefix. */
const MAX_COMPLETIONS = 500;

interface Context {
  readonly qualifiers: readonly NameInText[];
  readonly isAbsolute: boolean;
  readonly kinds: Filter;
}

/** Returns the names in scope at `offset` and the keywords. After a qualifier, it returns only its members. */
export async function completions(body: WorkspaceFileBody, offset: number, { signal }: Work): Promise<Completion[]> {
  if (offset > (commentAt(body, offset)?.start ?? Infinity)) return [];
  const { kinds: symbolKinds, keywords = [] } = body.element.model.$language;
  const range = { start: wordIn(body, offset).start, end: offset };
  const { qualifiers, isAbsolute, kinds } = contextAt(body, range);
  const scope = await analyzeAt(body, { signal }).scopeAt(body, { range, absolute: isAbsolute }, qualifiers);

  let names = [...new Set(scope.names())];
  const isPartial = names.length > MAX_COMPLETIONS;
  if (isPartial) names = bestMatches(names, body.snapshot.slice(range));
  const items: Completion[] = [];
  const pacer = new Pacer(signal);
  for (const label of names) {
    // A name of the wrong kind is still offered if it is a scope, because it may contain a name of the right kind.
    const found = [kinds, 'scope' as const].map((filter) => scope.lookUp(label, filter)).find(hasMatch);
    const [first] = found?.declarations ?? [];
    if (found)
      items.push({
        label,
        kind: (first && symbolKinds[first.kind]) ?? 'Module',
        detail: first?.detail,
        range,
        isPartial,
      });
    if (pacer.isDue) await pacer.pause();
  }
  return qualifiers.length > 0 || isAbsolute
    ? items
    : items.concat(keywords.map((label) => ({ label, kind: 'Keyword', range, isPartial })));
}

/** Finds the qualifiers before the cursor. If the parser missed them, as in `a.b.`, they are read from the text. */
function contextAt(body: WorkspaceFileBody, typed: TextRange): Context {
  const scopes = FileScopes.of(body);
  const mention = scopes.mentionAt(typed.start);
  if (mention?.range.start === typed.start && !scopes.info.isIncomplete) {
    const { qualifiers = [], absolute = false, kinds } = mention.reference;
    return { qualifiers: qualifiers.slice(0, mention.index), isAbsolute: absolute, kinds };
  }
  const qualifiers: NameInText[] = [];
  for (let { start } = typed; body.snapshot.text[start - 1] === '.';) {
    const range = wordIn(body, start - 1, { start: 0, end: start - 1 });
    // After a call, an index or a string, the dot selects a member, which the rule of lookup cannot find.
    const isMember = /[)\]"']/.test(body.snapshot.text.charAt(start - 2));
    if (range.start === range.end && !isMember) return { qualifiers, isAbsolute: true, kinds: undefined };
    qualifiers.unshift({ name: body.snapshot.slice(range), range });
    ({ start } = range);
  }
  return { qualifiers, isAbsolute: false, kinds: undefined };
}

function bestMatches(names: readonly string[], typed: string): string[] {
  const matcher = createMatcher(typed, 'fuzzy', false);
  const ranked = names.map((name) => ({ name, rank: matcher.rank(name, 0, name.length, Rank.SUBSEQUENCE) }));
  const best = ranked.filter(({ rank }) => rank !== Rank.NONE).sort((a, b) => a.rank - b.rank);
  return best.slice(0, MAX_COMPLETIONS).map(({ name }) => name);
}

// Without `exactKinds`, a name that the rule cannot resolve is a hint, and goes by its spelling.
import type { BodyView } from '../model/body-view.js';
import type { FileBody } from '../model/file-body.js';
import { MAX_QUERY_LENGTH } from '../search/query.js';
import { isLastPart, isLocal, type Mention, passes } from './file-scopes.js';
import type { Resolver } from './resolver.js';

/** A search by name stops at this many declarations. */
export const MAX_TARGETS = 1000;

/** A hint means every declaration that has its name and one of its kinds. */
export function isHintFor(mention: Mention, declaration: BodyView): boolean {
  const kinds = isLastPart(mention) ? mention.reference.kinds : undefined;
  return mention.name === declaration.name && !isLocal(declaration) && passes(declaration, kinds);
}

/** What a hint means in its own file, and in the files that have the name at their top level. */
export function hintedBy({ sources, scopes }: Resolver, mention: Mention): BodyView[] {
  const others = sources.filesThatHave('topLevel', mention.name).map(({ file }) => sources.scopesOf(file));
  const named = [scopes, ...others].flatMap((each) => each?.named(mention.name) ?? []);
  return named.filter((each) => isHintFor(mention, each));
}

/** A word in a text. It is a hint if it has a `mention`, and otherwise the parser says nothing about it. */
export interface Word {
  readonly name: string;
  readonly offset: number;
  /** This is the word before the dot, as `Outer` is in `Outer.Inner`. */
  readonly qualifier: string | undefined;
  readonly mention: Mention | undefined;
}

/**
 * The declarations of a word that are most likely meant. It tries the nearest scope first, then the whole file, and
 * then other files. For `Outer.Inner`, it prefers an `Inner` that lies in an `Outer`.
 */
export async function nearestNamed(body: FileBody, word: Word, signal: AbortSignal | undefined): Promise<BodyView[]> {
  const { name, qualifier, mention } = word;
  const fits = (declaration: BodyView): boolean => !mention || isHintFor(mention, declaration);
  for (const container of qualifier ? [qualifier, undefined] : [undefined]) {
    let found = findInFile(body, word, container).filter(fits).slice(0, MAX_TARGETS);
    if (found.length === 0) found = (await findElsewhere(body, name, container, signal)).filter(fits);
    if (found.length > 0) return found;
  }
  return [];
}

function findInFile({ $declarations }: FileBody, { name, offset }: Word, container: string | undefined): BodyView[] {
  const named = $declarations.named(name).filter(({ parent }) => container === undefined || parent?.name === container);
  for (let scope = $declarations.innermostAt(offset); ; scope = scope.parent) {
    const inScope = named.filter(({ parent }) => (container === undefined ? parent : parent?.parent) === scope);
    if (inScope.length > 0) return inScope;
    if (!scope) return named;
  }
}

async function findElsewhere(
  { element }: FileBody,
  name: string,
  container: string | undefined,
  signal: AbortSignal | undefined,
): Promise<BodyView[]> {
  const query = container ? `${container}.${name}` : name;
  if (query.length > MAX_QUERY_LENGTH) return [];
  const options = { match: 'exact', caseSensitive: true, limit: MAX_TARGETS, signal } as const;
  const found = await element.model.$search(query, options, (body) => body);
  // A search for `Outer.Inner` also finds `Outer.Middle.Inner`.
  const direct = found.filter((body) => `.${pathOf(body).join('.')}`.endsWith(`.${query}`));
  return direct.length > 0 ? direct : found;
}

function pathOf({ name, parent }: BodyView): string[] {
  return parent ? [...pathOf(parent), name] : [name];
}

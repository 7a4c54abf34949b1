// A hint is a name that goes by its spelling if the rule cannot resolve it. Without `exactKinds`, every name is one.
import type { BodyView } from '../model/body-view.js';
import type { FileBody } from '../model/file-body.js';
import { MAX_QUERY_LENGTH } from '../search/query.js';
import { keyOf } from './declaration-set.js';
import { containerOf, FileScopes, isLastPart, isLocal, type Mention, passes } from './file-scopes.js';
import type { Reference } from './reference-info.js';
import type { Resolution } from './scopes.js';
import type { Sources } from './sources.js';

/** The part of a `Resolver` that hints and types need. Importing the class itself would make a cycle. */
export interface FileLookup {
  readonly sources: Sources;
  readonly scopes: FileScopes;
  resolve(reference: Reference): Resolution[];
}

/** A search by name stops at this many declarations. */
export const MAX_TARGETS = 1000;

/**
 * A hint means every declaration that has its name and one of its kinds. If it is `absolute`, and has no qualifier or
 * only an import's alias, it cannot mean a member.
 */
export function isHintFor(scopes: FileScopes, mention: Mention, declaration: BodyView): boolean {
  const { kinds, absolute, qualifiers = [] } = mention.reference;
  if (mention.name !== declaration.name || isLocal(declaration)) return false;
  if (isLastPart(mention) && !passes(declaration, kinds)) return false;
  if (!absolute || !containerOf(declaration)) return true;
  return mention.index > (qualifiers[0] && scopes.isAlias(qualifiers[0].name) ? 1 : 0);
}

/** Whether a mention goes by its name if it has no match. */
export function goesByName(resolver: FileLookup, mention: Mention): boolean {
  return (mention.reference.hint ?? resolver.scopes.info.areHints) && !isExternal(resolver, mention);
}

/** A name under the alias of a missing `external` import lies outside the workspace, so no namesake in it is meant. */
export function isExternal(resolver: FileLookup, { reference, index }: Mention): boolean {
  const [alias] = index > 0 ? (resolver.resolve(reference)[0]?.namespaces ?? []) : [];
  if (alias?.path.length !== 0 || alias.files.length > 0) return false;
  return alias.visibility.allGaps().every(({ doubt }) => doubt.cause === 'missing import' && doubt.item.external);
}

/** What a hint means in its own file, and in the files that have the name at their top level. */
export function hintedBy({ sources, scopes }: FileLookup, mention: Mention): BodyView[] {
  const others = sources.filesThatHave('topLevel', mention.name).map(({ file }) => sources.scopesOf(file));
  const named = [scopes, ...others].flatMap((each) => each?.named(mention.name) ?? []);
  return named.filter((each) => isHintFor(scopes, mention, each));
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
  const scopes = FileScopes.of(body);
  // The base in `class Error(other.Error)` is never that class itself.
  const subtype = mention?.reference.isSupertype && isLastPart(mention) ? scopes.enclosing(mention.range) : undefined;
  const fits = (declaration: BodyView): boolean =>
    !mention || (isHintFor(scopes, mention, declaration) && !(subtype && keyOf(subtype) === keyOf(declaration)));
  for (const container of qualifier ? [qualifier, undefined] : [undefined]) {
    let found = findInFile(body, word, container, fits).slice(0, MAX_TARGETS);
    if (found.length === 0) found = (await findElsewhere(body, name, container, signal)).filter(fits);
    if (found.length > 0) return found;
  }
  return [];
}

function findInFile(
  { $declarations }: FileBody,
  { name, offset }: Word,
  container: string | undefined,
  fits: (declaration: BodyView) => boolean,
): BodyView[] {
  const named = $declarations
    .named(name)
    .filter((each) => (container === undefined || each.parent?.name === container) && fits(each));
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

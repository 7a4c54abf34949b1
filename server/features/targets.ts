import type { BodyView } from '../../shared/model/body-view.js';
import { FileScopes, type Mention } from '../../shared/references/file-scopes.js';
import type { Resolver } from '../../shared/references/resolver.js';
import { isHintAt } from '../../shared/references/uses.js';
import { MAX_QUERY_LENGTH } from '../../shared/search/query.js';
import { covers, type TextRange } from '../../shared/text/range.js';
import { prepare, resolverFor } from '../language/layout.js';
import type { DeclarationView } from '../workspace/declaration.js';
import type { WorkspaceFile, WorkspaceFileBody } from '../workspace/file.js';
import { type DeclaredName, declaredNameAt, wordIn } from './cursor.js';
import { qualifiedNameOf } from './labels.js';

/** A search by name stops at this many declarations. */
export const MAX_TARGETS = 1000;

export interface Targets {
  /** The name at the cursor. */
  readonly origin: TextRange;
  readonly targets: readonly DeclaredName[];
  /** These are the files that an import path resolves to, or that declare a namespace. */
  readonly files?: readonly WorkspaceFile[];
}

/** Resolves the name at `offset` by the scope rules. Without `exactKinds`, it falls back to a search by name. */
export async function targetsAt(
  fileBody: WorkspaceFileBody,
  offset: number,
  signal: AbortSignal,
  given?: Resolver,
): Promise<Targets | undefined> {
  const declared = declaredNameAt(fileBody, offset);
  const scopes = fileBody.$readReferenceInfo && FileScopes.of(fileBody);
  const mention = scopes?.mentionAt(offset);
  const own = declared && { origin: declared.range, targets: [declared] };
  // A reference may be part of a declaration's name, as in `Book::title`, or all of it, as in `extend type Book`.
  if (own && (!mention || (mention.range.end === offset && offset < own.origin.end))) return own;
  const local = mention ? undefined : scopes?.declaredAt(offset);
  if (local) return toTargets(local.identifyingRange, [local]);
  const imported = scopes?.info.imports?.find(({ range }) => covers(range, offset));
  const origin = (mention ?? imported)?.range;
  if (origin) {
    const resolver = given ?? resolverFor(fileBody);
    await prepare(fileBody, signal);
    const file = !mention && imported && resolver.sources.findImport(fileBody.element, imported.path);
    const found = mention
      ? meaningAt(resolver, mention)
      : { origin, targets: [], files: file ? [file as WorkspaceFile] : [] };
    if (found.targets.length > 0 || found.files?.length) return found;
  }
  if (imported || fileBody.element.model.$language.exactKinds) return own;
  return (await targetsByName(fileBody, offset, signal, mention)) ?? own;
}

/** Resolves a mention. A namespace resolves to the files that declare the full name, or else to all of its files. */
function meaningAt(resolver: Resolver, { reference, index, range }: Mention): Targets {
  const meanings = resolver.resolve(reference);
  const { declarations = [], namespaces = [] } = meanings[index] ?? {};
  const declaring = meanings.at(-1)?.declarations.map(({ fileBody }) => fileBody.element) ?? [];
  const files = namespaces.length > 0 && declaring.length > 0 ? declaring : namespaces.flatMap((each) => each.files);
  return { ...toTargets(range, declarations), files: [...new Set(files as WorkspaceFile[])] };
}

function toTargets(origin: TextRange, declarations: readonly BodyView[]): Targets {
  const targets = (declarations as readonly DeclarationView[]).map((declaration) => ({
    declaration,
    range: declaration.identifyingRange,
  }));
  return { origin, targets };
}

/**
 * Finds declarations by name only. It tries the nearest scope first, then the whole file, and then other files.
 * For `Outer.Inner`, it prefers an `Inner` that lies in an `Outer`.
 */
async function targetsByName(
  fileBody: WorkspaceFileBody,
  offset: number,
  signal: AbortSignal,
  mention: Mention | undefined,
): Promise<Targets | undefined> {
  const { snapshot } = fileBody;
  const origin = mention?.range ?? wordIn(fileBody, offset);
  if (!fileBody.element.$hasUses || origin.start === origin.end) return undefined;
  const name = mention?.name ?? snapshot.slice(origin);
  const fits = (declaration: DeclarationView): boolean => !mention || isHintAt(mention, declaration);
  const qualifier = snapshot.text[origin.start - 1] === '.' ? snapshot.slice(wordIn(fileBody, origin.start - 1)) : '';
  for (const container of qualifier ? [qualifier, undefined] : [undefined]) {
    let found = findInFile(fileBody, offset, name, container).filter(fits).slice(0, MAX_TARGETS);
    if (found.length === 0)
      found = (await findElsewhere(fileBody, container ? `${container}.${name}` : name, signal)).filter(fits);
    if (found.length > 0) return toTargets(origin, found);
  }
  return undefined;
}

function findInFile(
  { $declarations }: WorkspaceFileBody,
  offset: number,
  name: string,
  container: string | undefined,
): DeclarationView[] {
  const named = $declarations.named(name).filter(({ parent }) => container === undefined || parent?.name === container);
  for (let scope = $declarations.innermostAt(offset); ; scope = scope.parent) {
    const inScope = named.filter(({ parent }) => (container === undefined ? parent : parent?.parent) === scope);
    if (inScope.length > 0) return inScope;
    if (!scope) return named;
  }
}

async function findElsewhere(
  { element }: WorkspaceFileBody,
  query: string,
  signal: AbortSignal,
): Promise<DeclarationView[]> {
  if (query.length > MAX_QUERY_LENGTH) return [];
  const options = { match: 'exact', caseSensitive: true, limit: MAX_TARGETS, signal } as const;
  const found = await element.model.$search(query, options, (body) => body);
  // A search for `Outer.Inner` also finds `Outer.Middle.Inner`.
  const direct = found.filter((body) => `.${qualifiedNameOf(body)}`.endsWith(`.${query}`));
  return direct.length > 0 ? direct : found;
}

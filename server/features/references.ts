import { ModelError } from '../../shared/errors.js';
import { planRename } from '../../shared/references/rename/rename.js';
import type { Resolver } from '../../shared/references/resolver.js';
import { findUses, findUsesIn, isLocal } from '../../shared/references/uses.js';
import type { TextRange } from '../../shared/text/range.js';
import { wordAt } from '../../shared/text/words.js';
import { Pacer } from '../../shared/time-slices.js';
import { quote } from '../../shared/wording.js';
import { prepare, resolverFor } from '../language/layout.js';
import type { DeclarationView } from '../workspace/declaration.js';
import type { WorkspaceFile, WorkspaceFileBody } from '../workspace/file.js';
import { isWriteProtected } from '../workspace/write/write-bytes.js';
import type { FileEdits, Locate, NameFeatures, Work } from './names.js';
import { completions } from './scope-completion.js';
import { targetsAt } from './targets.js';

/** Highlights, references, completion and rename for any language whose parser reports references. */
export const REFERENCE_FEATURES: NameFeatures<WorkspaceFileBody> = {
  nameAt,
  highlights,
  references,
  completions,
  rename,
};

async function nameAt(
  body: WorkspaceFileBody,
  offset: number,
  work: Work,
): Promise<{ name: string; range: TextRange } | undefined> {
  const { origin, declarations } = await declarationsAt(resolverFor(body), offset, work);
  checkRenamable(declarations);
  const [first] = declarations;
  return origin && first && { name: first.name, range: origin };
}

async function highlights(body: WorkspaceFileBody, offset: number, work: Work): Promise<TextRange[]> {
  const resolver = resolverFor(body);
  const { declarations } = await declarationsAt(resolver, offset, work);
  const uses = await new Pacer(work.signal).run(findUsesIn(resolver, declarations, areHints(body)));
  const own = declarations.flatMap(({ fileBody, identifyingRange }) => (fileBody === body ? identifyingRange : []));
  return [...own, ...uses.map(({ range }) => range)].sort((a, b) => a.start - b.start);
}

async function references<Result>(
  body: WorkspaceFileBody,
  offset: number,
  withDeclarations: boolean,
  work: Work,
  convert: Locate<Result>,
): Promise<Result[]> {
  const resolver = resolverFor(body);
  const { declarations } = await declarationsAt(resolver, offset, work);
  if (!declarations.every(isLocal)) await prepare(body, work.signal, true);
  const options = { areHints: areHints(body), onProgress: work.onProgress };
  const own = withDeclarations ? declarations.map((each) => convert(each.fileBody, each.identifyingRange)) : [];
  const search = findUses(resolver.sources, declarations, options, ({ scopes, range }) =>
    convert(scopes.body as WorkspaceFileBody, range),
  );
  return own.concat(await new Pacer(work.signal).run(search));
}

async function rename(body: WorkspaceFileBody, offset: number, newName: string, work: Work): Promise<FileEdits[]> {
  const { keywords, wordPattern } = body.element.model.$language;
  const resolver = resolverFor(body);
  const { declarations } = await declarationsAt(resolver, offset, work);
  if (declarations.length === 0) throw new ModelError('NO_ELEMENTS_TO_PROCESS', 'There is no name here to rename');
  checkRenamable(declarations);
  const word = wordAt(newName, 0, wordPattern);
  if (keywords?.includes(newName)) throw new ModelError('INVALID_NAME', `${quote(newName)} is a keyword`);
  if (newName === '' || word.end < newName.length)
    throw new ModelError('INVALID_NAME', `${quote(newName)} is not a valid name`);
  await prepare(body, work.signal, true);
  const plan = await new Pacer(work.signal).run(planRename(resolver.sources, declarations, newName, work.onProgress));
  return Array.from(plan, ([{ element, snapshot }, edits]) => {
    const file = element as WorkspaceFile;
    if (isWriteProtected(file.path)) throw new ModelError('READ_ONLY', `Cannot rename: ${file.path} is read-only`);
    return { file, base: snapshot, edits };
  });
}

/** Throws unless each declaration's kind is in `exactKinds`, because a rename could otherwise miss references. */
function checkRenamable(declarations: readonly DeclarationView[]): void {
  const other = declarations.find(({ kind, fileBody }) => !fileBody.element.model.$language.exactKinds?.includes(kind));
  if (!other) return;
  throw new ModelError(
    'INVALID_NAME',
    `Cannot rename ${quote(other.name)}: the parser does not report every use of the kind ${quote(other.kind)}`,
  );
}

async function declarationsAt(
  resolver: Resolver,
  offset: number,
  { signal }: Work,
): Promise<{ origin?: TextRange; declarations: DeclarationView[] }> {
  const found = await targetsAt(resolver.scopes.body as WorkspaceFileBody, offset, signal, resolver);
  return { origin: found?.origin, declarations: found?.targets.map(({ declaration }) => declaration) ?? [] };
}

function areHints({ element }: WorkspaceFileBody): boolean {
  return !element.model.$language.exactKinds;
}

import type { SourceFile } from '../model/source-file.js';
import type { Problem } from '../outline/outline.js';
import { listed } from '../wording.js';
import { FileScopes } from './file-scopes.js';
import { TooDeep } from './lineage.js';
import { type ImportSpec, partsOf, type Reference, writtenName } from './reference-info.js';
import type { Resolver } from './resolver.js';
import { hasMatch, type Resolution } from './scopes.js';

const MAX_SHOWN_RIVALS = 3;

/** The imports that lead to no file, and the names that are absent or of the wrong kind. A name in doubt is not reported. */
export function findUnknown(resolver: Resolver): Problem[] {
  const { sources, scopes } = resolver;
  const { imports = [], references } = scopes.info;
  const problems: Problem[] = [];
  for (const item of imports) {
    const match = sources.findImport(scopes.file, item);
    if (!match || match.file || item.external) continue;
    const message = match.rivals
      ? describeAmbiguity(item, match.rivals, sources.layout.configName)
      : `Cannot find the file '${item.path}'`;
    problems.push({ code: 'unknown-import', severity: 'warning', message, range: item.range });
  }
  let isTooDeep = false;
  for (const reference of references) {
    try {
      problems.push(...problemsOf(resolver, reference));
    } catch (error) {
      if (!(error instanceof TooDeep)) throw error;
      // The rest of a chain fails for the same reason, so only the first is reported.
      if (!isTooDeep)
        problems.push({ code: 'too-deep', severity: 'error', message: error.message, range: reference.range });
      isTooDeep = true;
    }
  }
  return problems;
}

function problemsOf(resolver: Resolver, reference: Reference): Problem[] {
  const resolutions = resolver.resolve(reference);
  const failed = resolutions.findIndex((each) => !hasMatch(each));
  if (failed < 0) return wrongKindOf(resolver, reference, resolutions.at(-1) as Resolution);
  if (reference.hint || resolutions[failed]?.doubt) return [];
  const { range } = partsOf(reference)[failed] ?? reference;
  const message = `Unknown name '${writtenName(reference, failed)}'`;
  return [{ code: 'unknown-name', severity: 'error', message, range }];
}

function wrongKindOf(resolver: Resolver, reference: Reference, { declarations, doubt, passed }: Resolution): Problem[] {
  const { mustBe, range } = reference;
  if (!mustBe || doubt || passed || declarations.some(({ kind }) => mustBe.includes(kind))) return [];
  // Unless the match is in this very file, a file that cannot be seen may have a nearer one.
  const isOwn = declarations.some(({ fileBody }) => FileScopes.of(fileBody).location === resolver.scopes.location);
  const [first = reference, second] = partsOf(reference);
  if (!isOwn && resolver.doubtIn(resolver.scopeAt(reference), first.name, second !== undefined)) return [];
  const found = `the ${declarations[0]?.kind ?? 'namespace'} '${writtenName(reference)}'`;
  return [
    { code: 'wrong-kind', severity: 'error', message: `Expected ${listed(mustBe, 'or')}, but found ${found}`, range },
  ];
}

export function describeAmbiguity({ path }: ImportSpec, rivals: readonly SourceFile[], configName: string): string {
  const shown = rivals.slice(0, MAX_SHOWN_RIVALS).map(({ location }) => location);
  const files = listed(rivals.length > shown.length ? [...shown, 'more'] : shown, 'and');
  return `The import '${path}' fits ${files}. To decide, list all of the project's import roots in order, under "sourceRoots" in its ${configName}. Other projects go under "requires". Or list a file or link that you do not use under "exclude"`;
}

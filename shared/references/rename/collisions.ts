import type { BodyView } from '../../model/body-view.js';
import type { SourceFile } from '../../model/source-file.js';
import type { TextRange } from '../../text/range.js';
import { quote } from '../../wording.js';
import type { DeclarationSet } from '../declaration-set.js';
import { FileScopes } from '../file-scopes.js';
import { startsWith } from '../scopes.js';
import type { Sources } from '../sources.js';
import { visibilityOf, type VisibleFile } from '../visibility.js';
import { conflict } from './refusal.js';

/** The new name must be free in every scope in which a target is known, and in its namespace in any related file. */
export function checkNameIsFree(sources: Sources, targets: DeclarationSet, name: string): void {
  const refuse = (rival: BodyView): void => {
    const place = { body: rival.fileBody, range: rival.identifyingRange };
    if (!targets.has(rival)) throw conflict('NAME_COLLISION', `${quote(name)} is already declared`, place);
  };
  const topLevels = new Set<FileScopes>();
  for (const target of targets) {
    const scopes = FileScopes.of(target.fileBody);
    let scope = target.parent;
    while (scope && scopes.info.transparent.includes(scope.kind)) scope = scope.parent;
    const own = scopes.locals.get(target);
    const isInSameRange = (rival: BodyView): boolean => {
      const { start, end } = scopes.locals.get(rival) as TextRange;
      return start === own?.start && end === own.end;
    };
    if (scope) scopes.membersOf(scope).get(name)?.forEach(refuse);
    else if (own) scopes.localsByName.get(name)?.filter(isInSameRange).forEach(refuse);
    else topLevels.add(scopes);
  }
  for (const scopes of topLevels) {
    const { length } = scopes.info.namespace;
    for (const { file, namespace } of filesThatMayCollide(sources, scopes, name)) {
      if (namespace.length === length) sources.scopesOf(file)?.membersOf().get(name)?.forEach(refuse);
      else if (namespace[length] === name)
        throw conflict('NAME_COLLISION', `${quote(name)} is a namespace in ${file.location}`);
    }
  }
}

/** Whether a compiler may read both files together: their projects are related, or a file's imports join them. */
export function areRelated(sources: Sources, one: SourceFile, other: SourceFile): boolean {
  const isNeighbour = (viewer: SourceFile, file: SourceFile): boolean => sources.layout.neighboursOf(viewer)(file);
  if (isNeighbour(one, other) || isNeighbour(other, one)) return true;
  return sources.allFiles().some(({ file, summary }) => {
    const visibility = visibilityOf(sources, file, summary, (each) => sources.summaryOf(each));
    return [one, other].every((each) => isNeighbour(file, each) || visibility.includesAny([each]));
  });
}

/** The files in the declaring file's namespace that may have the name. Those in a library are not in the index. */
function filesThatMayCollide(sources: Sources, { file: own, info }: FileScopes, name: string): VisibleFile[] {
  const isInNamespace = ({ namespace }: VisibleFile): boolean => startsWith(namespace, info.namespace);
  const indexed = sources.filesThatHave('declared', name).map(({ file, summary }) => ({ file, ...summary }));
  return [
    ...visibilityOf(sources, own, info).filesWith(name).filter(isInNamespace),
    ...indexed.filter((each) => isInNamespace(each) && areRelated(sources, own, each.file)),
  ];
}

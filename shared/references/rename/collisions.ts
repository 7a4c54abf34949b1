import type { BodyView } from '../../model/body-view.js';
import { quote } from '../../wording.js';
import { containerOf, FileScopes } from '../file-scopes.js';
import type { Sources } from '../sources.js';
import { startsWith } from '../summary.js';
import type { ImportSurvey } from './import-survey.js';
import { conflict } from './refusal.js';
import type { Targets } from './targets.js';

/** The new name must be free in every scope in which a target is known, and in its namespace in any related file. */
export function checkNameIsFree(sources: Sources, targets: Targets, name: string, survey: ImportSurvey): void {
  const refuse = (rival: BodyView): void => {
    const place = { body: rival.fileBody, range: rival.identifyingRange };
    if (!targets.has(rival)) throw conflict('NAME_COLLISION', `${quote(name)} is already declared`, place);
  };
  const topLevels = new Set<FileScopes>();
  for (const target of targets) {
    const scopes = FileScopes.of(target.fileBody);
    const scope = containerOf(target);
    const own = scopes.locals.get(target);
    // The locals of one block are often known only from their declarations on, but all up to the block's end.
    const isInSameBlock = (rival: BodyView): boolean => scopes.locals.get(rival)?.end === own?.end;
    if (scope) scopes.membersOf(scope).get(name)?.forEach(refuse);
    else if (own) scopes.localsByName.get(name)?.filter(isInSameBlock).forEach(refuse);
    else topLevels.add(scopes);
  }
  if (topLevels.size === 0) return;
  const inLibraries = [...survey.libraryFiles.values()].flatMap((file) => sources.scopesOf(file) ?? []);
  const others = [...sources.filesThatHave('declared', name), ...inLibraries];
  for (const { file: own, info } of topLevels) {
    const { length } = info.namespace;
    for (const { file, location, summary } of others) {
      if (!startsWith(summary.namespace, info.namespace)) continue;
      if (!survey.libraryFiles.has(location) && !survey.areRelated(own, file)) continue;
      if (summary.namespace.length === length) sources.scopesOf(file)?.membersOf().get(name)?.forEach(refuse);
      else if (summary.namespace[length] === name)
        throw conflict('NAME_COLLISION', `${quote(name)} is a namespace in ${location}`);
    }
  }
}

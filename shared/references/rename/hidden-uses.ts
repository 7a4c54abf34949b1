// A rename must also account for the names in files that the index does not know, or knows only in part.
import type { BodyView } from '../../model/body-view.js';
import type { FileBody } from '../../model/file-body.js';
import type { SourceFile } from '../../model/source-file.js';
import { containsWord } from '../../text/words.js';
import type { Steps } from '../../time-slices.js';
import { quote } from '../../wording.js';
import { type FileScopes, groupByName, isLocal } from '../file-scopes.js';
import type { Header } from '../reference-info.js';
import type { Sources } from '../sources.js';
import { filesOf } from '../uses.js';
import { visibilityOf } from '../visibility.js';
import { areRelated } from './collisions.js';
import { openGapOf } from './doubtful-uses.js';
import type { NameChange } from './name-change.js';
import { refusal } from './refusal.js';

/**
 * The ignored files that a compiler would read all the same, because an import that finds no listed file fits them.
 * If a target lies in an ignored file, its users are probably ignored too, so then all that have one of the names count.
 */
export function* findIgnoredUsers(
  sources: Sources,
  targets: readonly BodyView[],
  change: NameChange,
): Steps<FileBody[]> {
  const missing = new Set<string>();
  const addMissing = (file: SourceFile, { imports = [] }: Header): void => {
    for (const item of imports) {
      if (!item.external && !sources.findImport(file, item)?.file) missing.add(item.path.replace(/^(\.\.?\/)*/, '/'));
    }
  };
  for (const { file, summary } of sources.allFiles()) {
    addMissing(file, summary);
    yield;
  }
  const isTargetIgnored = filesOf(targets).some((file) => !file.isStored() && file.hasStoredText());
  if (missing.size === 0 && !isTargetIgnored) return [];

  const ignored = yield* sources.layout.findIgnoredFiles();
  const users = new Map<SourceFile, FileBody>();
  for (const file of isTargetIgnored ? ignored : []) {
    const body = sources.scopesOf(file)?.body;
    if (body && change.findIn(body.snapshot.text) !== undefined) users.set(file, body);
    yield;
  }
  const byName = groupByName(ignored);
  for (const path of missing) {
    for (const file of byName.get(path.slice(path.lastIndexOf('/') + 1)) ?? []) {
      const scopes = file.location.replaceAll('\\', '/').endsWith(path) ? sources.scopesOf(file) : undefined;
      if (!scopes) continue;
      users.set(file, scopes.body);
      addMissing(file, scopes.info);
      yield;
    }
  }
  return [...users.values()];
}

/** Throws if a file that has errors, or that cannot be read, may hide a use of the old name or a rival of the new. */
export function* checkNothingIsHidden(sources: Sources, targets: readonly BodyView[], change: NameChange): Steps<void> {
  const declaring = filesOf(targets);
  const areLocal = targets.every(isLocal);
  const files = sources.allFiles();
  const reexporters = files.filter(({ summary }) => summary.imports?.some(({ reexport }) => reexport));
  const exporters = [...declaring, ...reexporters.map(({ file }) => file)];
  for (const { file, location, summary } of files) {
    if (!summary.hasErrors || (areLocal && !declaring.some((each) => each.location === location))) continue;
    yield;
    const scopes = sources.scopesOf(file);
    const name = scopes && change.findIn(scopes.body.snapshot.text);
    if (!scopes || name === undefined) continue;
    const { body } = scopes;
    const mayDeclareRival =
      !areLocal &&
      change.findIn(body.snapshot.text, [change.newText, change.newName]) !== undefined &&
      declaring.some((each) => areRelated(sources, each, file));
    if (!mayDeclareRival && !maySee(sources, scopes, declaring, exporters)) continue;
    const error = body.syntaxProblems.find(({ severity }) => severity === 'error');
    const cause = `an error may hide a use or a declaration of ${quote(name)}`;
    const remedy = error ? 'Mend that error first' : 'Make the file smaller, or close and exclude it';
    throw refusal('INVALID_CONTENTS', { cause, remedy }, { body, range: error?.range ?? body.fullRange });
  }
  if (areLocal) return;
  const read = new Set(files.map(({ location }) => location));
  const obstacle = yield* sources.layout.findUnreadable((location) => read.has(location), change.findIn);
  if (obstacle) throw refusal('UNREADABLE', obstacle);
}

/** Errors may hide an import too, so it is enough that the text names one of the `exporters` that leads to a target. */
function maySee(sources: Sources, broken: FileScopes, declaring: SourceFile[], exporters: SourceFile[]): boolean {
  const sees = (file: SourceFile): boolean => {
    const header = sources.summaryOf(file);
    return header !== undefined && visibilityOf(sources, file, header).includesAny(declaring);
  };
  // Some languages leave out the extension in an import.
  const isNamed = ({ name }: SourceFile): boolean =>
    containsWord(broken.body.snapshot.text, name.replace(/\.[^.]*$/, ''));
  return (
    sees(broken.file) ||
    openGapOf(visibilityOf(sources, broken.file, broken.info)) !== undefined ||
    exporters.some((file) => isNamed(file) && sees(file))
  );
}

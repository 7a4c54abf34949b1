// A rename must also account for the names in files that the index does not know, or knows only in part.
import type { SourceFile } from '../../model/source-file.js';
import { containsWord } from '../../text/words.js';
import type { Steps } from '../../time-slices.js';
import { quote } from '../../wording.js';
import { containerOf, type FileScopes } from '../file-scopes.js';
import { Resolver } from '../resolver.js';
import type { Sources } from '../sources.js';
import { UseMatcher } from '../uses.js';
import type { ImportSurvey } from './import-survey.js';
import type { NameChange } from './name-change.js';
import { refusal, unlistedUse } from './refusal.js';
import { sees, stemOf, Suspects } from './suspects.js';
import type { Targets } from './targets.js';

/** Throws if a file's syntax errors may hide a use of the old name, or a declaration of the new one. */
export function* checkBrokenFiles(
  sources: Sources,
  files: readonly SourceFile[],
  targets: Targets,
  change: NameChange,
  survey: ImportSurvey,
): Steps<void> {
  const reexporters = sources.allFiles().filter(({ summary }) => summary.imports?.some(({ reexport }) => reexport));
  const exporters = [...targets.files, ...reexporters.map(({ file }) => file)];
  const bypasses = sources.mayBypassImports(targets.all);
  const isRelated = (file: SourceFile): boolean => targets.files.some((each) => survey.areRelated(each, file));
  // Errors may hide an import too, so it is enough that the text names a file that leads to a target.
  const maySee = (scopes: FileScopes): boolean => {
    const suspects = new Suspects(new Resolver(sources, scopes));
    return (
      (bypasses && (scopes.info.imports !== undefined || isRelated(scopes.file))) ||
      sees(sources, scopes.file, targets.files) ||
      targets.files.some((file) => suspects.doubtFor(file)) ||
      exporters.some(
        (file) => containsWord(scopes.body.snapshot.text, stemOf(file)) && sees(sources, file, targets.files),
      )
    );
  };
  const mayDeclareRival = ({ file, body }: FileScopes): boolean =>
    change.findIn(body.snapshot.text, [change.newText, change.newName]) !== undefined && isRelated(file);
  for (const file of files) {
    yield;
    const scopes = sources.scopesOf(file);
    const name = scopes && change.findIn(scopes.body.snapshot.text);
    if (!scopes || name === undefined || !(mayDeclareRival(scopes) || maySee(scopes))) continue;
    const { body } = scopes;
    const error = body.syntaxProblems.find(({ severity }) => severity === 'error');
    const cause = `the file contains ${quote(name)}, and may hide a use or a declaration behind its error`;
    const remedy = error ? `Mend that error first: ${error.message}` : 'Make the file smaller, or close and exclude it';
    throw refusal('INVALID_CONTENTS', { cause, remedy }, { body, range: error?.range ?? body.fullRange });
  }
}

/**
 * Throws if a file outside the source roots uses or may override a target, because the user may have forgotten a root. If a target is
 * in an ignored file, its users are probably ignored too, so then all ignored files count.
 */
export function* checkUnlistedFiles(sources: Sources, targets: Targets, change: NameChange): Steps<void> {
  const { layout } = sources;
  const isTargetIgnored = targets.files.some((file) => !file.isStored() && file.hasStoredText());
  const matcher = new UseMatcher(targets.all);
  for (const file of yield* isTargetIgnored ? layout.findIgnoredFiles() : layout.findFilesOutsideRoots()) {
    yield;
    const mayUse = !sources.copies.has(file.location) && (yield* layout.searchUnparsed(file, change.findIn));
    const scopes = mayUse ? sources.scopesOf(file) : undefined;
    // A file without imports would see the project, which is what the user has put it outside the roots to prevent.
    if (!scopes || !(scopes.info.imports ?? isTargetIgnored)) continue;
    const [use] = yield* matcher.usesIn(new Resolver(sources, scopes));
    if (use) throw unlistedUse(layout, { body: scopes.body, range: use.range });
    for (const member of scopes.named(change.oldName)) {
      const type = containerOf(member);
      if (type && targets.all.some(containerOf) && scopes.supertypeReferencesOf(type).length > 0)
        throw unlistedUse(layout, { body: scopes.body, range: member.identifyingRange });
    }
  }
}

/** Throws if a file that is too large, binary or unreadable may contain one of the names. */
export function* checkUnreadableFiles(sources: Sources, change: NameChange, survey: ImportSurvey): Steps<void> {
  const { layout } = sources;
  const partial = layout.findPartialFolder();
  if (partial) throw refusal('UNREADABLE', partial);
  const read = new Set(sources.allFiles().map(({ location }) => location));
  const ignored = [...survey.ignoredFiles.values()].filter(({ location }) => !read.has(location));
  for (const file of [...layout.listedFilesExcept(read), ...ignored]) {
    const obstacle = yield* layout.searchUnparsed(file, change.findIn);
    if (obstacle) throw refusal('UNREADABLE', obstacle);
  }
}

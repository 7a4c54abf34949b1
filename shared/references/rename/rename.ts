import { ModelError } from '../../errors.js';
import type { FileBody } from '../../model/file-body.js';
import type { SourceFile } from '../../model/source-file.js';
import { hashOf } from '../../outline/occurrences.js';
import type { TextEdit } from '../../text/edit.js';
import { finishNow, ROWS_PER_STEP, type Steps, type Work } from '../../time-slices.js';
import { Family } from '../family.js';
import { type FileScopes, withEdits } from '../file-scopes.js';
import { Resolver } from '../resolver.js';
import type { Sources } from '../sources.js';
import type { Summary } from '../summary.js';
import { distinctFiles } from '../uses.js';
import { checkNameIsFree } from './collisions.js';
import { checkOriginMeansTarget, MentionChecker } from './doubtful-uses.js';
import { checkBrokenFiles, checkUnlistedFiles, checkUnreadableFiles } from './hidden-uses.js';
import { ImportSurvey } from './import-survey.js';
import type { NameChange } from './name-change.js';
import { checkFamily } from './overrides.js';
import { checkEditable } from './preconditions.js';
import { type Place, unlistedUse } from './refusal.js';
import { Targets } from './targets.js';
import { checkSameMeanings, hasSameShape, RenamedSources } from './verification.js';

/** Converts one file's edits to a result that does not keep the file's text in memory. */
export type ConvertEdits<Result> = (body: FileBody, edits: readonly TextEdit[]) => Result;

interface RenamedFile {
  readonly edits: readonly TextEdit[];
  readonly scopes: FileScopes;
}

/**
 * Plans the renaming of declarations that share a name. It visits every file that mentions the old or the new name,
 * whatever that file imports, and is done with each before it reads the next. So its memory grows only with the edits.
 */
export class Rename {
  readonly #renamed = new WeakMap<FileScopes, RenamedFile>();
  /** These two record what the plan is based on, by location: the summaries of all files, and the texts it has read. */
  #summaries = new Map<string, Summary>();
  readonly #textHashes = new Map<string, number>();

  constructor(
    private sources: Sources,
    private targets: Targets,
    private readonly change: NameChange,
    /** This is the name at which the user has asked for the rename. */
    private readonly origin: Place,
  ) {}

  *plan<Result>(convert: ConvertEdits<Result>, onProgress: Work['onProgress']): Steps<Result[]> {
    const { change } = this;
    const { layout, copies: open } = this.sources;
    this.#summaries = new Map(this.sources.allFiles().map(({ location, summary }) => [location, summary]));
    yield* this.#checkWorkspace();

    const { sources, targets } = this;
    const after = new RenamedSources(sources, change, (scopes) => finishNow(this.#rename(scopes)).scopes);
    const mentioning = [change.oldName, change.newName].flatMap((name) => sources.filesThatHave('mentioned', name));
    const files = distinctFiles([...targets.files, ...mentioning.map(({ file }) => file)]).filter(this.#isConcerned);
    const results: Result[] = [];
    for (const [done, file] of files.entries()) {
      onProgress?.(done, files.length);
      yield;
      const scopes = sources.scopesOf(file);
      if (!scopes) throw outdated(file);
      const { body, location } = scopes;
      this.#textHashes.set(location, hashOf(body.snapshot.text));
      const { edits, scopes: edited } = yield* this.#rename(scopes);
      yield* checkSameMeanings(new Resolver(sources, scopes), new Resolver(after, edited), targets, change);
      if (!edits[0]) continue;
      checkEditable(layout, file);
      if (!file.isStored() && !open.has(location)) throw unlistedUse(layout, { body, range: edits[0] });
      results.push(convert(body, edits));
    }
    return results;
  }

  /** Throws `STALE_SNAPSHOT` if a file has changed since the plan began, in a way that may involve one of the names. */
  checkStillHolds(now: Sources): void {
    for (const { file, location, summary } of now.allFiles()) {
      if (this.#summaries.get(location) === summary || !this.#isConcerned(file)) continue;
      const text = now.scopesOf(file)?.body.snapshot.text ?? '';
      const names = summary.hasErrors
        ? text
        : [...summary.mentioned, ...summary.declared, ...summary.overrides, ...summary.namespace].join(' ');
      // A type that has changed may redirect any member.
      const matters = summary.bypassesImports || this.change.findIn(names) !== undefined;
      if (matters && this.#textHashes.get(location) !== hashOf(text)) throw outdated(file);
    }
  }

  readonly #isConcerned = (file: SourceFile): boolean =>
    this.targets.areLocal ? this.targets.in(file) !== undefined : !this.sources.layout.isInLibrary(file);

  /** Runs the checks that need no edited text. From here on, the rename sees the files as a compiler may, and has all targets. */
  *#checkWorkspace(): Steps<void> {
    const { targets: given, change } = this;
    const survey = new ImportSurvey(this.sources);
    if (!given.areLocal) yield* survey.run();
    const sources = survey.compilerView(given.all.map(({ fileBody }) => fileBody));
    checkOriginMeansTarget(this.sources, sources, this.origin, given);
    const { members, types } = given.areLocal
      ? { members: given.all, types: [] }
      : yield* new Family(sources).of(given.all);
    const targets = new Targets(members);
    [this.sources, this.targets] = [sources, targets];

    checkNameIsFree(sources, targets, change.newName, survey);
    const broken = sources.allFiles().flatMap(({ file, summary }) => (summary.hasErrors ? file : []));
    yield* checkBrokenFiles(sources, broken.filter(this.#isConcerned), targets, change, survey);
    if (targets.areLocal) return;
    yield* checkFamily(sources, targets, types, change);
    yield* checkUnreadableFiles(sources, change, survey);
    yield* checkUnlistedFiles(sources, targets, change);
  }

  /** Finds a file's edits, and parses its edited text. */
  *#rename(scopes: FileScopes): Steps<RenamedFile> {
    const known = this.#renamed.get(scopes);
    if (known) return known;
    const { sources, targets, change } = this;
    const { body, file } = scopes;
    const resolver = new Resolver(sources, scopes);
    const mentions = this.#isConcerned(file) ? scopes.mentionsOf(change.oldName) : [];
    // An open document outside the workspace is edited where it means a target, but its unknown names are no obstacle.
    const isChecked = mentions.length > 0 && (targets.areLocal || !sources.layout.isOutsideProjects(file));
    const checker = isChecked ? new MentionChecker(resolver, targets) : undefined;
    const ranges = (targets.in(scopes) ?? []).map((target) => target.identifyingRange);
    for (const [count, mention] of mentions.entries()) {
      const resolution = resolver.resolveMention(mention);
      checker?.check(mention, resolution);
      if (targets.hasAnyOf(resolution.declarations)) ranges.push(mention.range);
      if (count % ROWS_PER_STEP.value === 0) yield;
    }
    // A declaration's name may be a reference too, and several references may share a place.
    const edits = [
      ...new Map(ranges.map((range) => change.editAt(body, range)).map((edit) => [edit.start, edit])).values(),
    ];
    const renamed = { edits, scopes: edits[0] ? withEdits(body, edits) : scopes };
    if (edits[0] && !hasSameShape(scopes, renamed.scopes)) throw change.misread({ body, range: edits[0] });
    this.#renamed.set(scopes, renamed);
    return renamed;
  }
}

function outdated({ name }: SourceFile): ModelError {
  return new ModelError('STALE_SNAPSHOT', `${name} has changed since the request`);
}

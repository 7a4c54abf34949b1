import { getOrCreate } from '../../collections.js';
import { ModelError } from '../../errors.js';
import type { BodyView } from '../../model/body-view.js';
import type { FileBody } from '../../model/file-body.js';
import type { SourceFile } from '../../model/source-file.js';
import { hashOf } from '../../outline/occurrences.js';
import type { TextEdit } from '../../text/edit.js';
import { finishNow, ROWS_PER_STEP, type Steps, type Work } from '../../time-slices.js';
import { DeclarationSet } from '../declaration-set.js';
import { FileScopes, isLocal } from '../file-scopes.js';
import { Resolver } from '../resolver.js';
import { Sources } from '../sources.js';
import type { Summary } from '../summary.js';
import { distinctFiles, filesOf } from '../uses.js';
import { checkNameIsFree } from './collisions.js';
import { MentionJudge, samplesOf } from './doubtful-uses.js';
import { checkNothingIsHidden, findIgnoredUsers } from './hidden-uses.js';
import { type NameChange, withEdits } from './name-change.js';
import { checkEditable } from './preconditions.js';
import { refusal } from './refusal.js';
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
  readonly #targetSet: DeclarationSet;
  readonly #samples: readonly BodyView[];
  readonly #targetsByLocation = new Map<string, BodyView[]>();
  readonly #renamed = new WeakMap<FileScopes, RenamedFile>();
  /** These two record what the plan is based on, by location: the summaries of all files, and the texts it has read. */
  #summaries = new Map<string, Summary>();
  readonly #textHashes = new Map<string, number>();

  constructor(
    private sources: Sources,
    private readonly targets: readonly BodyView[],
    private readonly change: NameChange,
  ) {
    this.#targetSet = new DeclarationSet(targets);
    this.#samples = samplesOf(targets);
    for (const target of targets)
      getOrCreate(this.#targetsByLocation, FileScopes.of(target.fileBody).location, () => []).push(target);
  }

  *plan<Result>(convert: ConvertEdits<Result>, onProgress: Work['onProgress']): Steps<Result[]> {
    const { targets, change } = this;
    const { model, layout, copies } = this.sources;
    this.#summaries = new Map(this.sources.allFiles().map(({ location, summary }) => [location, summary]));
    const ignored = targets.every(isLocal) ? [] : yield* findIgnoredUsers(this.sources, targets, change);
    if (ignored.length > 0)
      this.sources = new Sources(model, layout, [
        ...ignored,
        ...copies.values(),
        ...targets.map((each) => each.fileBody),
      ]);
    const { sources } = this;
    checkNameIsFree(sources, this.#targetSet, change.newName);
    yield* checkNothingIsHidden(sources, targets, change);

    const after = new RenamedSources(sources, change, (scopes) => finishNow(this.#rename(scopes)).scopes);
    const files = this.#filesToVisit();
    const results: Result[] = [];
    for (const [done, file] of files.entries()) {
      onProgress?.(done, files.length);
      yield;
      const scopes = sources.scopesOf(file);
      if (!scopes) throw outdated(file);
      const { body, location } = scopes;
      this.#textHashes.set(location, hashOf(body.snapshot.text));
      const { edits, scopes: edited } = yield* this.#rename(scopes);
      yield* checkSameMeanings(new Resolver(sources, scopes), new Resolver(after, edited), change);
      if (!edits[0]) continue;
      checkEditable(layout, file);
      if (!file.isStored() && !copies.has(location)) {
        const remedy = 'Open that file, or stop ignoring it';
        throw refusal('READ_ONLY', { cause: 'an ignored file uses the name', remedy }, { body, range: edits[0] });
      }
      results.push(convert(body, edits));
    }
    return results;
  }

  /** Throws `STALE_SNAPSHOT` if a file has changed since the plan began, in a way that may involve one of the names. */
  checkStillHolds(now: Sources): void {
    for (const { file, location, summary } of this.targets.every(isLocal) ? [] : now.allFiles()) {
      if (this.#summaries.get(location) === summary) continue;
      const text = now.scopesOf(file)?.body.snapshot.text ?? '';
      const names = summary.hasErrors ? text : [...summary.mentioned, ...summary.declared].join(' ');
      if (this.change.findIn(names) !== undefined && this.#textHashes.get(location) !== hashOf(text))
        throw outdated(file);
    }
  }

  #filesToVisit(): SourceFile[] {
    const { sources, targets, change } = this;
    const names = targets.every(isLocal) ? [] : [change.oldName, change.newName];
    const mentioning = names.flatMap((name) => sources.filesThatHave('mentioned', name));
    return distinctFiles([...filesOf(targets), ...mentioning.map(({ file }) => file)]);
  }

  /** Finds a file's edits, and parses its edited text. */
  *#rename(scopes: FileScopes): Steps<RenamedFile> {
    const known = this.#renamed.get(scopes);
    if (known) return known;
    const { change } = this;
    const { body } = scopes;
    const ranges = (this.#targetsByLocation.get(scopes.location) ?? []).map((target) => target.identifyingRange);
    let judge: MentionJudge | undefined;
    for (const [count, mention] of scopes.mentionsOf(change.oldName).entries()) {
      judge ??= new MentionJudge(new Resolver(this.sources, scopes), this.#targetSet, this.#samples);
      if (judge.isUse(mention)) ranges.push(mention.range);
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

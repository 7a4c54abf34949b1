import { attempt } from '../errors.js';
import type { BodyView } from '../model/body-view.js';
import type { FileBody } from '../model/file-body.js';
import type { Model } from '../model/model.js';
import type { WorkingCopyOwner } from '../model/owner.js';
import type { SourceFile } from '../model/source-file.js';
import type { Problem } from '../outline/outline.js';
import { contains, covers, type TextRange, touches } from '../text/range.js';
import { wordAt } from '../text/words.js';
import { Pacer, type Steps, type Work } from '../time-slices.js';
import { type Blank, Candidates } from './candidates.js';
import { Family } from './family.js';
import { FileScopes, isConfined, isLocal, type Mention } from './file-scopes.js';
import { type Direction, directRelatives, targetsOf, transitive } from './hierarchy.js';
import { isExternal, nearestNamed } from './hints.js';
import type { Layout } from './layout.js';
import { findUnknown } from './problems.js';
import { type NameInText, partsOf } from './reference-info.js';
import { cannotTell } from './rename/doubtful-uses.js';
import { NameChange } from './rename/name-change.js';
import { checkRenamable, type NameRules } from './rename/preconditions.js';
import { type ConvertEdits, Rename } from './rename/rename.js';
import { Targets } from './rename/targets.js';
import { Resolver } from './resolver.js';
import { hasMatch } from './scopes.js';
import { currentCopies, Sources } from './sources.js';
import { distinctFiles, filesOf, findUses, type Use, UseMatcher } from './uses.js';

export interface AnalysisOptions extends Work {
  /** The analysis sees this owner's private copies too. */
  readonly owner?: WorkingCopyOwner | undefined;
  /** This takes the place of its file, even of a working copy. */
  readonly body?: FileBody | undefined;
}

/** What the name at a place means. */
interface Definition {
  /** This is the name itself. */
  readonly origin: TextRange;
  readonly declarations: readonly BodyView[];
  /** These are the files that an import's path leads to, or that declare a namespace. */
  readonly files?: readonly SourceFile[];
}

/**
 * Answers the questions of one request about names. It takes the working copies as they are when it is made, so make
 * it before any `await`. Each question waits for what it needs. Nothing outlives the request, so nothing can go stale.
 */
export class Analysis {
  readonly sources: Sources;
  readonly #areHints: boolean;
  /**
   * `waitFor` makes a file's resolver to check its imports, and the lookups in that file then reuse it. Only the last
   * one is kept, because each holds on to the files that it has read.
   */
  #lastResolver: Resolver | undefined;
  #caughtUp: Promise<void> | undefined;
  #indexed: Promise<void> | undefined;

  constructor(
    private readonly model: Model,
    private readonly layout: Layout,
    private readonly rules: NameRules,
    private readonly options: AnalysisOptions,
  ) {
    const { owner, body } = options;
    this.sources = new Sources(model, layout, currentCopies(model, owner).concat(body ?? []));
    this.#areHints = !rules.exactKinds;
  }

  async definitionAt(body: FileBody, offset: number): Promise<Definition | undefined> {
    const scopes = FileScopes.of(body);
    const mention = scopes.mentionAt(offset);
    const declared = scopes.declaredAt(offset);
    const own = declared && { origin: declared.identifyingRange, declarations: [declared] };
    // A reference may be part of a declaration's name, as in `Book::title`, or all of it, as in `extend type Book`.
    if (own && (!mention || (mention.range.end === offset && offset < own.origin.end))) return own;
    // A parser may report several paths for one import, such as those of a module and of a package.
    const items = scopes.info.imports?.filter(({ range }) => covers(range, offset)) ?? [];
    if (mention) {
      const resolver = await this.#readyResolver(body);
      const found = definitionOf(resolver, mention);
      if (found.declarations.length > 0 || found.files?.length) return found;
      if (isExternal(resolver, mention)) return own;
    } else if (items[0]) {
      await this.waitFor(body);
      const [file] = items.flatMap((item) => this.sources.findImport(body.element, item)?.file ?? []);
      if (file) return { origin: items[0].range, declarations: [], files: [file] };
    }
    const isHint = mention?.reference.hint ?? (this.#areHints && !items[0]);
    return (isHint ? await this.#definitionByName(body, offset, mention) : undefined) ?? own;
  }

  /** Finds the uses in all files. Each is converted at once, so that the results need not keep their files in memory. */
  async usesOf<Result>(
    targets: readonly BodyView[],
    convert: (use: Use) => Result,
    isInScope?: (file: SourceFile) => boolean,
  ): Promise<Result[]> {
    const [first] = targets;
    if (!first) return [];
    await (targets.every(isConfined) ? this.waitFor(first.fileBody) : this.waitForIndex());
    return this.#run(findUses(this.sources, targets, { onProgress: this.options.onProgress, isInScope }, convert));
  }

  async usesIn(body: FileBody, targets: readonly BodyView[]): Promise<Use[]> {
    if (targets.length === 0) return [];
    return this.#run(new UseMatcher(targets).usesIn(await this.#readyResolver(body)));
  }

  /** Converts each name in a range that has a match. `meaning` is its first declaration, or undefined for a namespace. */
  async resolveAllIn<Result>(
    body: FileBody,
    range: TextRange,
    convert: (name: TextRange, meaning: BodyView | undefined) => Result,
  ): Promise<Result[]> {
    const [resolver, pacer] = [await this.#readyResolver(body), new Pacer(this.options.signal)];
    const results: Result[] = [];
    for (const reference of resolver.scopes.info.references) {
      const parts = partsOf(reference);
      // A name past the limit of depth gets a diagnostic, and need not cost the others their answer.
      const resolutions =
        parts.some((part) => touches(part.range, range)) && attempt(() => resolver.resolve(reference));
      for (const [index, found] of (resolutions || []).entries()) {
        const name = (parts[index] as NameInText).range;
        if (hasMatch(found) && touches(name, range)) results.push(convert(name, found.declarations[0]));
      }
      if (pacer.isDue) await pacer.pause();
    }
    return results;
  }

  async candidatesFor(body: FileBody, blank: Blank): Promise<Candidates> {
    return new Candidates(await this.#readyResolver(body), blank);
  }

  /** The unknown names and imports in a file. Hints have none, and a library or an incomplete file is not checked. */
  async problemsOf(body: FileBody): Promise<Problem[]> {
    if (this.#isChecked(body)) await this.waitFor(body);
    return this.problemsNow(body);
  }

  /** Like `problemsOf`, for a caller that has used `waitFor`, or has run `advanceTo` until that returned true. */
  problemsNow(body: FileBody): Problem[] {
    return this.#isChecked(body) ? findUnknown(this.#resolverOf(body)) : [];
  }

  /** Does one step of the listing or indexing that `problemsNow` needs, and returns true if none is left. */
  advanceTo(body: FileBody): boolean {
    if (!this.#isChecked(body)) return true;
    if (!FileScopes.of(body).info.imports) return this.model.$advanceIndex();
    return !this.#needsListing(body) || this.layout.advanceListing();
  }

  /** The declarations that the references inside a range mean, each once. Their qualifiers do not count. */
  async declarationsUsedIn(body: FileBody, range: TextRange): Promise<BodyView[]> {
    await this.waitForIndex();
    const scopes = FileScopes.of(body);
    const inside = scopes.info.references.filter((reference) => contains(range, reference.range));
    return this.#run(targetsOf(new Resolver(this.sources, scopes), inside));
  }

  /** The types one step away from `type`, or else at any distance, the nearest first. A cycle ends. */
  async relativesOf(type: BodyView, direction: Direction, isTransitive = false): Promise<BodyView[]> {
    await this.waitForIndex();
    const step = (each: BodyView): Steps<BodyView[]> =>
      directRelatives(this.sources, each, direction, this.options.onProgress);
    return (await this.#run(isTransitive ? transitive(type, step) : step(type))).filter((each) => !isLocal(each));
  }

  /** The subtypes of some declarations at any distance, and the members that override them. */
  async implementationsOf(declarations: readonly BodyView[]): Promise<BodyView[]> {
    await this.waitForIndex();
    return this.#run(new Family(this.sources).implementationsOf(declarations));
  }

  /** Like `definitionAt`, but it throws for an unknown name, and for declarations that cannot be renamed from there. */
  async renamableAt(body: FileBody, offset: number): Promise<Definition | undefined> {
    const found = await this.definitionAt(body, offset);
    const mention = found ? undefined : FileScopes.of(body).mentionAt(offset);
    if (mention) {
      const resolver = await this.#readyResolver(body);
      const resolution = resolver.resolveMention(mention);
      if (!hasMatch(resolution)) {
        await this.waitForIndex();
        throw cannotTell(resolver, mention, resolution.doubt);
      }
    }
    if (!found?.declarations[0]) return undefined;
    checkRenamable(this.layout, this.rules, body, found.declarations);
    return found;
  }

  /** Returns the converted edits of each file, or throws with the reason why the rename might be incomplete or wrong. */
  async rename<Result>(
    body: FileBody,
    { origin, declarations: targets }: Definition,
    newName: string,
    convert: ConvertEdits<Result>,
  ): Promise<Result[]> {
    const { model, layout, options } = this;
    if (targets[0]?.name === newName) return [];
    const rename = new Rename(
      this.sources,
      new Targets(targets),
      new NameChange(this.rules, targets[0] as BodyView, newName),
      { body, range: origin },
    );
    await this.waitForIndex();
    const results = await this.#run(rename.plan(convert, options.onProgress));
    await model.updateIndex({ signal: options.signal });
    rename.checkStillHolds(new Sources(model, layout, currentCopies(model, options.owner)));
    return results;
  }

  /** Seeks the file of every import in the workspace, and in the files that an owner supplies on the way. */
  async followAllImports(): Promise<void> {
    await this.waitForIndex();
    const [{ sources }, pacer] = [this, new Pacer(this.options.signal)];
    const files = new Map(sources.allFiles().map(({ location, file }) => [location, file]));
    for (const importer of files.values()) {
      for (const item of sources.summaryOf(importer)?.imports ?? []) {
        const file = sources.findImport(importer, item)?.file;
        if (file?.owner) files.set(file.location, file);
      }
      if (pacer.isDue) await pacer.pause();
    }
  }

  /** Waits for the changes on disk, and then for whatever a lookup in this file needs. */
  async waitFor(body: FileBody): Promise<void> {
    // A file that lists its imports never waits for the index, and waits for the listing only if an import needs it.
    await (FileScopes.of(body).info.imports ? this.#catchUp() : this.waitForIndex());
    if (!this.#needsListing(body)) return;
    await new Pacer(this.options.signal).until(() => this.layout.advanceListing());
  }

  waitForIndex(): Promise<void> {
    return (this.#indexed ??= this.#catchUp().then(() => this.model.updateIndex({ signal: this.options.signal })));
  }

  #catchUp(): Promise<void> {
    return (this.#caughtUp ??= this.layout.catchUp(this.options.signal));
  }

  async #readyResolver(body: FileBody): Promise<Resolver> {
    await this.waitFor(body);
    return this.#resolverOf(body);
  }

  #resolverOf(body: FileBody): Resolver {
    if (this.#lastResolver?.scopes.body !== body) this.#lastResolver = new Resolver(this.sources, FileScopes.of(body));
    return this.#lastResolver;
  }

  #needsListing(body: FileBody): boolean {
    if (this.layout.isListed) return false;
    const gaps = this.#resolverOf(body).visibility.allGaps();
    // A type in a file that has just been read may lead to any other file, and so to any import.
    const hasTypes = this.sources.hasSeenTypes || FileScopes.of(body).info.membersOf !== undefined;
    const isPending = hasTypes || gaps.some(({ doubt }) => doubt.cause === 'pending import');
    if (isPending) this.#lastResolver = undefined;
    return isPending;
  }

  #isChecked(body: FileBody): boolean {
    return !this.#areHints && !FileScopes.of(body).info.isIncomplete && !this.layout.isInLibrary(body.element);
  }

  #run<Result>(steps: Steps<Result>): Promise<Result> {
    return new Pacer(this.options.signal).run(steps);
  }

  async #definitionByName(body: FileBody, offset: number, mention?: Mention): Promise<Definition | undefined> {
    const { snapshot } = body;
    const wordIn = (at: number): TextRange => wordAt(snapshot.text, at, this.rules.wordPattern);
    const origin = mention?.range ?? wordIn(offset);
    if (origin.start === origin.end) return undefined;
    const qualifier = snapshot.text[origin.start - 1] === '.' ? snapshot.slice(wordIn(origin.start - 1)) : undefined;
    const word = { name: mention?.name ?? snapshot.slice(origin), offset, qualifier, mention };
    const declarations = await nearestNamed(body, word, this.options.signal);
    return declarations.length > 0 ? { origin, declarations } : undefined;
  }
}

/** A namespace leads to the files that declare the reference's full name, or else to all of its files. */
function definitionOf(resolver: Resolver, { reference, index, range }: Mention): Definition {
  const resolutions = resolver.resolve(reference);
  const { declarations = [], namespaces = [] } = resolutions[index] ?? {};
  const declaring = namespaces.length > 0 ? filesOf(resolutions.at(-1)?.declarations ?? []) : [];
  const files = declaring.length > 0 ? declaring : distinctFiles(namespaces.flatMap((each) => each.files));
  return { origin: range, declarations, files };
}

import { compareText, getOrCreate } from '../collections.js';
import { attempt } from '../errors.js';
import type { BodyView } from '../model/body-view.js';
import type { FileBody } from '../model/file-body.js';
import type { Model } from '../model/model.js';
import type { WorkingCopyOwner } from '../model/owner.js';
import type { SourceFile } from '../model/source-file.js';
import { wordsIn } from '../text/words.js';
import { finishNow } from '../time-slices.js';
import { FileScopes } from './file-scopes.js';
import type { ImportMatch, Layout } from './layout.js';
import type { ImportSpec } from './reference-info.js';
import { keyOfPath, type ListName, type Summarized, type Summary, SummaryIndex } from './summary.js';

export type SummarizedFile = Summarized<SourceFile>;

/** Reconciles the working copies that an owner sees, and returns their bodies. The owner's own come last. */
export function currentCopies(model: Model, owner: WorkingCopyOwner | undefined): FileBody[] {
  return [...model.workingCopies, ...(owner?.workingCopies ?? [])].map((file) => {
    file.reconcile();
    return file.body;
  });
}

/** The files as one request sees them: some given bodies, and the stored files, which are read on demand. */
export class Sources {
  /** The import paths and the locations that were asked for. An answer holds until one of those files changes. */
  readonly consulted = new Set<string>();
  /** Whether one of the files that were asked for has a `membersOf`, so that a lookup may go on in any other file. */
  hasSeenTypes = false;
  /** These hide the stored files at their locations, which are the keys. */
  readonly copies: ReadonlyMap<string, FileBody>;
  /** A file keeps its body for as long as anything uses that, but a long search does not hold every file it has read. */
  readonly #stored = new Map<string, WeakRef<FileBody>>();
  readonly #unreadable = new Set<string>();
  readonly #matches = new Map<string, ImportMatch | undefined>();
  /** Many files may reach one import or file through reexports, so these two spare making its key again. */
  readonly #matchesByImport = new WeakMap<ImportSpec, ImportMatch | undefined>();
  readonly #locations = new WeakMap<SourceFile, string>();
  readonly #shared = new Map<object, unknown>();
  #summaries: SummaryIndex<SummarizedFile> | undefined;
  #copySummaries: SummaryIndex<SummarizedFile> | undefined;

  /** Of several bodies with one location, the last counts. */
  constructor(
    readonly model: Model,
    readonly layout: Layout,
    bodies: Iterable<FileBody>,
  ) {
    this.copies = new Map(Array.from(bodies, (body) => [body.element.location, body]));
  }

  /** Whether an answer came from the index, so that a change in any file may outdate it. */
  get hasUsedIndex(): boolean {
    return this.#summaries !== undefined;
  }

  /**
   * The one object that all users of these sources share under a key. A `WeakMap` with the sources as its key would
   * do that too, but V8 then keeps each request's objects until a full collection.
   */
  shared<Value>(key: object, create: () => Value): Value {
    return getOrCreate(this.#shared, key, create) as Value;
  }

  locationOf(file: SourceFile): string {
    return getOrCreate(this.#locations, file, () => file.location);
  }

  /** Returns undefined for a file that is missing or cannot be read. */
  scopesOf(file: SourceFile): FileScopes | undefined {
    const scopes = this.#read(file);
    this.hasSeenTypes ||= scopes?.info.membersOf !== undefined;
    return scopes;
  }

  /** Returns undefined if the answer depends on folders that are not listed yet. */
  findImport(importer: SourceFile, item: ImportSpec): ImportMatch | undefined {
    return getOrCreate(this.#matchesByImport, item, () => {
      // The path is a slice of its file's text, and would keep all of that in memory. `join` copies it.
      const key = [importer.parent.key, item.beside ? 1 : 0, item.path].join('\0');
      return getOrCreate(this.#matches, key, () => {
        this.consulted.add(key.slice(key.length - item.path.length));
        return this.layout.findImport(importer, item, this.copies);
      });
    });
  }

  // The methods below use the index. They block if it is not up to date, so `Analysis` waits for it first.

  /** The files that one list of the index has under a key, sorted by location. */
  filesThatHave(list: ListName, key: string): SummarizedFile[] {
    return [...this.#unsorted(list, key)].sort((a, b) => compareText(a.location, b.location));
  }

  /** Finds one of those files that passes a test, without listing them all. */
  findFile(list: ListName, key: string, test: (file: SourceFile) => boolean): SourceFile | undefined {
    for (const { file } of this.#unsorted(list, key)) if (test(file)) return file;
    return undefined;
  }

  /** The files in exactly this namespace that have a name at their top level, in no particular order. */
  filesThatDeclare(namespace: readonly string[], name: string): SummarizedFile[] {
    return [...this.#unsorted('members', keyOfPath([...namespace, name]))];
  }

  /** Whether a file may use one of these declarations without importing the file that has it. */
  mayBypassImports(declarations: readonly BodyView[]): boolean {
    // The index does not know the types in libraries, which can only pass on each other's members.
    const isInLibrary = ({ parent, fileBody }: BodyView): boolean =>
      parent !== undefined && this.layout.isInLibrary(fileBody.element);
    return this.findFile('bypassing', '', () => true) !== undefined || declarations.some(isInLibrary);
  }

  /** Whether any declaration of these kinds lies inside another. A reference without `kinds` may mean any kind. */
  mayBeMember(kinds: readonly string[] | undefined): boolean {
    return kinds?.some((kind) => this.findFile('memberKinds', kind, () => true)) ?? true;
  }

  allFiles(): SummarizedFile[] {
    return this.filesThatHave('namespaces', keyOfPath([]));
  }

  /** Like `scopesOf(file).summary`, but it parses no file that the index has. */
  summaryOf(file: SourceFile): Summary | undefined {
    const location = this.locationOf(file);
    const indexed = this.copies.has(location) ? undefined : this.#index.entries.get(location);
    return (indexed ?? this.scopesOf(file))?.summary;
  }

  /** Finds a file that passes a test, and in which a syntax error may hide a declaration of this name. */
  findFileThatMayHide(name: string, test: (file: SourceFile) => boolean): SourceFile | undefined {
    const [word = '', ...others] = wordsIn(name);
    const mayHide = (file: SourceFile): boolean => others.length === 0 || this.scopesOf(file)?.mayHide(name) === true;
    return this.findFile('words', word, (file) => test(file) && mayHide(file));
  }

  #read(file: SourceFile): FileScopes | undefined {
    const location = this.locationOf(file);
    this.consulted.add(location);
    const known = this.copies.get(location) ?? this.#stored.get(location)?.deref();
    if (known || this.#unreadable.has(location)) return known && FileScopes.of(known);
    // An owner may supply a file when an import asks for it, which is after the copies were recorded.
    if (file.owner && file.isWorkingCopy) return FileScopes.of(file.body);
    if (!file.isWorkingCopy && file.$peekBody()?.snapshot.isExpired) file.close();
    const shared = file.ownedBy(undefined);
    const body = attempt(() => (file.isStored() ? finishNow(shared.$storedBody()) : this.layout.readUnlisted(shared)));
    if (body) this.#stored.set(location, new WeakRef(body));
    else this.#unreadable.add(location);
    return body && FileScopes.of(body);
  }

  get #index(): SummaryIndex<SummarizedFile> {
    return (this.#summaries ??= this.model.$summaries());
  }

  *#unsorted(list: ListName, key: string): Generator<SummarizedFile> {
    const stored = this.#index.filesThatHave(list, key);
    this.#copySummaries ??= new SummaryIndex<SummarizedFile>().update(
      Array.from(this.copies, ([location, body]) => ({
        file: body.element,
        location,
        summary: FileScopes.of(body).summary,
      })),
    );
    yield* this.#copySummaries.filesThatHave(list, key);
    for (const entry of stored) if (!this.copies.has(entry.location)) yield entry;
  }
}

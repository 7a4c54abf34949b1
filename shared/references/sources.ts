import { compareText, getOrCreate } from '../collections.js';
import { attempt } from '../errors.js';
import type { FileBody } from '../model/file-body.js';
import type { Model } from '../model/model.js';
import type { WorkingCopyOwner } from '../model/owner.js';
import type { SourceFile } from '../model/source-file.js';
import { wordsIn } from '../text/words.js';
import { finishNow } from '../time-slices.js';
import { FileScopes } from './file-scopes.js';
import type { ImportMatch, Layout } from './layout.js';
import type { ImportSpec } from './reference-info.js';
import type { Summarized, Summary, SummaryIndex } from './summary.js';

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
  /** These hide the stored files at their locations, which are the keys. */
  readonly copies: ReadonlyMap<string, FileBody>;
  /** A file keeps its body for as long as anything uses that, but a long search does not hold every file it has read. */
  readonly #stored = new Map<string, WeakRef<FileBody>>();
  readonly #unreadable = new Set<string>();
  readonly #matches = new Map<string, ImportMatch | undefined>();
  /** Many files may reach one import or file through reexports, so these two spare making its key again. */
  readonly #matchesByImport = new WeakMap<ImportSpec, ImportMatch | undefined>();
  readonly #locations = new WeakMap<SourceFile, string>();
  #summaries: SummaryIndex<SourceFile> | undefined;
  #brokenFilesByWord: Map<string, SourceFile[]> | undefined;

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

  locationOf(file: SourceFile): string {
    return getOrCreate(this.#locations, file, () => file.location);
  }

  /** Returns undefined for a file that is missing or cannot be read. */
  scopesOf(file: SourceFile): FileScopes | undefined {
    const location = this.locationOf(file);
    this.consulted.add(location);
    const known = this.copies.get(location) ?? this.#stored.get(location)?.deref();
    if (known || this.#unreadable.has(location)) return known && FileScopes.of(known);
    if (!file.isWorkingCopy && file.$peekBody()?.snapshot.isExpired) file.close();
    const shared = file.ownedBy(undefined);
    const body = attempt(() => (file.isStored() ? finishNow(shared.$storedBody()) : this.layout.readUnlisted(shared)));
    if (body) this.#stored.set(location, new WeakRef(body));
    else this.#unreadable.add(location);
    return body && FileScopes.of(body);
  }

  /** Returns undefined if the answer depends on folders that are not listed yet. */
  findImport(importer: SourceFile, item: ImportSpec): ImportMatch | undefined {
    const find = (): ImportMatch | undefined => {
      this.consulted.add(item.path);
      return this.layout.findImport(importer, item, this.copies);
    };
    return getOrCreate(this.#matchesByImport, item, () =>
      getOrCreate(this.#matches, `${importer.parent.key}\0${item.beside ? 1 : 0}${item.path}`, find),
    );
  }

  // The methods below use the index. They block if it is not up to date, so `Analysis` waits for it first.

  /** The files that mention a name or declare it in a namespace, sorted by location. */
  filesThatHave(list: 'mentioned' | 'declared', name: string): SummarizedFile[] {
    const copies = this.#summarizedCopies().filter(({ summary }) => setOf(summary[list]).has(name));
    return this.#overlay(this.#index.filesThatHave(list, name), copies);
  }

  allFiles(): SummarizedFile[] {
    return this.#overlay([...this.#index.entries.values()], this.#summarizedCopies());
  }

  /** Like `scopesOf(file).summary`, but it parses no file that the index has. */
  summaryOf(file: SourceFile): Summary | undefined {
    const location = this.locationOf(file);
    const indexed = this.copies.has(location) ? undefined : this.#index.entries.get(location);
    return (indexed ?? this.scopesOf(file))?.summary;
  }

  /** The files in which a syntax error may hide a declaration of this name. */
  filesThatMayHide(name: string): SourceFile[] {
    const byWord = (this.#brokenFilesByWord ??= this.#groupBrokenFiles());
    const [word = '', ...others] = wordsIn(name);
    const files = byWord.get(word) ?? [];
    return others.length === 0 ? files : files.filter((file) => this.scopesOf(file)?.mayHide(name));
  }

  /** All broken files are listed under the empty word too, which serves a name without letters or digits. */
  #groupBrokenFiles(): Map<string, SourceFile[]> {
    const byWord = new Map<string, SourceFile[]>();
    for (const { file } of this.allFiles().filter(({ summary }) => summary.isBroken)) {
      const words = wordsIn(this.scopesOf(file)?.body.snapshot.text ?? '');
      for (const word of new Set(words).add('')) getOrCreate(byWord, word, () => []).push(file);
    }
    return byWord;
  }

  get #index(): SummaryIndex<SourceFile> {
    return (this.#summaries ??= this.model.$summaries());
  }

  #summarizedCopies(): SummarizedFile[] {
    return Array.from(this.copies, ([location, body]) => ({
      file: body.element,
      location,
      summary: FileScopes.of(body).summary,
    }));
  }

  #overlay(stored: readonly SummarizedFile[], copies: readonly SummarizedFile[]): SummarizedFile[] {
    const all = stored.filter(({ location }) => !this.copies.has(location)).concat(copies);
    return all.sort((a, b) => compareText(a.location, b.location));
  }
}

const sets = new WeakMap<readonly string[], ReadonlySet<string>>();

function setOf(names: readonly string[]): ReadonlySet<string> {
  return getOrCreate(sets, names, () => new Set(names));
}

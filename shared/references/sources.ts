import { compareText, getOrCreate } from '../collections.js';
import { attempt } from '../errors.js';
import type { FileBody } from '../model/file-body.js';
import type { Model } from '../model/model.js';
import type { WorkingCopyOwner } from '../model/owner.js';
import type { SourceFile } from '../model/source-file.js';
import { finishNow } from '../time-slices.js';
import { FileScopes } from './file-scopes.js';
import type { Import } from './reference-info.js';
import type { Summarized, Summary, SummaryIndex } from './summary.js';

/** What only a model with folders and projects can say about its files. */
export interface Layout {
  /** The files that an import's path may mean, in the order in which they are tried. They need not exist. */
  candidatesFor(importer: SourceFile, path: string): Iterable<SourceFile>;
  /** Makes a test for the files that a file without imports sees. */
  neighboursOf(file: SourceFile): (other: SourceFile) => boolean;
}

export type SummarizedFile = Summarized<SourceFile>;

/**
 * The files as one operation sees them. It takes the working copies as they are when it is made, and reads other
 * files on demand. It lasts only for that operation, so nothing that it resolves can go stale.
 */
export class Sources {
  /** The import paths and the locations that were asked for. An answer holds until one of those files changes. */
  readonly consulted = new Set<string>();
  /** These hide the stored files at their locations. */
  readonly #copies = new Map<string, FileBody>();
  /** A file keeps its body for as long as anything uses that, but a long search does not hold every file it has read. */
  readonly #stored = new Map<string, WeakRef<FileBody>>();
  #summaries: SummaryIndex<SourceFile> | undefined;
  readonly #imports = new Map<string, SourceFile | null>();
  readonly #followed = new WeakMap<Import, FileScopes | null>();

  /** The `given` bodies take the place of their files, even of working copies. */
  constructor(
    readonly model: Model,
    readonly layout: Layout,
    owner: WorkingCopyOwner | Sources | undefined,
    given: readonly FileBody[] = [],
  ) {
    if (owner instanceof Sources) {
      this.#copies = new Map(owner.#copies);
      this.#stored = owner.#stored;
    } else {
      for (const file of [...model.workingCopies, ...(owner?.workingCopies ?? [])]) {
        file.reconcile();
        this.#copies.set(file.location, file.body);
      }
    }
    for (const body of given) this.#copies.set(body.element.location, body);
  }

  /** Whether an answer came from the index, so that a change in any file may outdate it. */
  get hasUsedIndex(): boolean {
    return this.#summaries !== undefined;
  }

  /** Returns undefined for a file that is missing or cannot be read. */
  scopesOf(file: SourceFile): FileScopes | undefined {
    const { location } = file;
    this.consulted.add(location);
    const known = this.#copies.get(location) ?? this.#stored.get(location)?.deref();
    if (known) return FileScopes.of(known);
    if (!file.isWorkingCopy && file.$peekBody()?.snapshot.isExpired) file.close();
    const body = attempt(() => finishNow(file.ownedBy(undefined).$storedBody()));
    if (body) this.#stored.set(location, new WeakRef(body));
    return body && FileScopes.of(body);
  }

  findImport(importer: SourceFile, path: string): SourceFile | undefined {
    const find = (): SourceFile | null => {
      this.consulted.add(path);
      for (const file of this.layout.candidatesFor(importer, path)) {
        if (file.isStored() || this.#copies.has(file.location)) return file;
      }
      return null;
    };
    return getOrCreate(this.#imports, `${importer.parent.key}\0${path}`, find) ?? undefined;
  }

  /** Returns the file that an import leads to, if it can be read. Many files may reach one import through reexports. */
  follow(importer: FileScopes, item: Import): FileScopes | undefined {
    const read = (): FileScopes | null => {
      const file = this.findImport(importer.body.element, item.path);
      return (file && this.scopesOf(file)) ?? null;
    };
    return (item.reexport ? getOrCreate(this.#followed, item, read) : read()) ?? undefined;
  }

  // The methods below use the index. A caller that can wait calls `Model.updateIndex` first, or they block.

  /** The files that mention a name or declare it in a namespace, sorted by location. */
  filesThatHave(list: 'mentioned' | 'declared', name: string): SummarizedFile[] {
    const copies = this.#summarizedCopies().filter(({ summary }) => setOf(summary[list]).has(name));
    return this.#overlay(this.#index.filesThatHave(list, name), copies);
  }

  allFiles(): SummarizedFile[] {
    return this.#overlay([...this.#index.entries.values()], this.#summarizedCopies());
  }

  /** Like `scopesOf(file).summary`, but it parses no file. */
  summaryOf(file: SourceFile): Summary | undefined {
    const copy = this.#copies.get(file.location);
    return copy ? FileScopes.of(copy).summary : this.#index.entries.get(file.location)?.summary;
  }

  get #index(): SummaryIndex<SourceFile> {
    return (this.#summaries ??= this.model.$summaries());
  }

  #summarizedCopies(): SummarizedFile[] {
    return Array.from(this.#copies, ([location, body]) => ({
      file: body.element,
      location,
      summary: FileScopes.of(body).summary,
    }));
  }

  #overlay(stored: readonly SummarizedFile[], copies: readonly SummarizedFile[]): SummarizedFile[] {
    const all = stored.filter(({ location }) => !this.#copies.has(location)).concat(copies);
    return all.sort((a, b) => compareText(a.location, b.location));
  }
}

const sets = new WeakMap<readonly string[], ReadonlySet<string>>();

function setOf(names: readonly string[]): ReadonlySet<string> {
  return getOrCreate(sets, names, () => new Set(names));
}

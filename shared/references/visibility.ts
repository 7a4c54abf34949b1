import { getOrCreate } from '../collections.js';
import type { SourceFile } from '../model/source-file.js';
import type { Header, ImportSpec } from './reference-info.js';
import type { Sources } from './sources.js';

/** Says why a lookup cannot tell what a name means. */
export type Doubt =
  | { readonly cause: 'syntax error'; readonly file: SourceFile }
  | {
      /** An import is `pending` while it may lead to a folder that is not listed yet. */
      readonly cause: 'missing import' | 'ambiguous import' | 'pending import';
      /** This is the file that has the import. */
      readonly file: SourceFile;
      readonly item: ImportSpec;
      readonly rivals?: readonly SourceFile[] | undefined;
    };

/** A place at which an import may bring names that nobody can list. */
export interface Gap {
  readonly doubt: Doubt;
  /** A list is the namespace that the hidden names lie in. */
  readonly hides: 'all names' | 'qualified names' | 'no names' | readonly string[];
}

/** A file, and the namespace in which its top level lies for the file that sees it. */
export interface VisibleFile {
  readonly file: SourceFile;
  readonly namespace: readonly string[];
  /** This is set if only an ambiguous import leads to the file. */
  readonly doubt?: Doubt | undefined;
}

/** The files that one file sees. Lookups, searches and renames all rely on this one definition. */
export interface Visibility {
  /** Those that may add `name` to a namespace. Without a name, these are all of them. */
  filesWith(name?: string): readonly VisibleFile[];
  /** The names that a visible file declares at its top level. */
  namesIn(file: SourceFile): readonly string[];
  /** What is seen under each name that an import has as its `as`. It is worked out on demand, which ends cycles. */
  readonly aliases: ReadonlyMap<string, () => Visibility>;
  readonly gaps: readonly Gap[];
  /** Finds a syntax error that may hide a declaration of this name, apart from those among the `gaps`. */
  doubtAbout(name: string): Doubt | undefined;
  /** Whether one of the files is seen, under an alias or not. */
  includesAny(files: readonly SourceFile[]): boolean;
  /** The gaps here and under all aliases. */
  allGaps(): Gap[];
}

/** Gives a file's header, from the parsed file or from the index. It is undefined if the file cannot be read. */
type ReadHeader = (file: SourceFile) => Header | undefined;

/** A file sees itself, what it imports and what those files reexport. Without a list of imports, it sees its project. */
export function visibilityOf(
  sources: Sources,
  file: SourceFile,
  { namespace, imports }: Header,
  read: ReadHeader = (each) => sources.scopesOf(each)?.info,
): Visibility {
  if (imports) {
    const edges = imports.map((item) => ({ importer: file, item }));
    return new ImportedFiles(sources, read, edges, { file, namespace });
  }
  return indexedFiles(sources, file, sources.layout.neighboursOf(file));
}

/** What `viewer` would see if it saw itself and all files that pass the test. */
export function indexedFiles(sources: Sources, viewer: SourceFile, test: (file: SourceFile) => boolean): Visibility {
  const { location } = viewer;
  const isSeen = (file: SourceFile): boolean => test(file) || file.location === location;
  return {
    filesWith: (name) =>
      (name === undefined ? sources.allFiles() : sources.filesThatHave('declared', name))
        .filter(({ file }) => isSeen(file))
        .map(({ file, summary }) => ({ file, namespace: summary.namespace })),
    // The index has these names, so completion need not parse the whole project.
    namesIn: (file) => sources.summaryOf(file)?.declared ?? [],
    aliases: new Map(),
    gaps: [],
    doubtAbout(name) {
      const file = sources.filesThatMayHide(name).find((each) => test(each) && each.location !== location);
      return file && { cause: 'syntax error', file };
    },
    includesAny: (files) => files.some(isSeen),
    allGaps: () => [],
  };
}

/** An import that is still to be followed. It has a `doubt` if the way to it is ambiguous. */
interface Edge {
  readonly importer: SourceFile;
  readonly item: ImportSpec;
  readonly doubt?: Doubt | undefined;
}

/** The files that some imports lead to. Under an alias there is no `viewer`, and the files' namespaces do not count. */
class ImportedFiles implements Visibility {
  readonly aliases = new Map<string, () => ImportedFiles>();
  readonly gaps: Gap[] = [];
  readonly #byLocation = new Map<string, VisibleFile>();
  readonly #files: VisibleFile[];
  readonly #edgesByAlias = new Map<string, Edge[]>();

  constructor(
    private readonly sources: Sources,
    private readonly read: ReadHeader,
    starts: readonly Edge[],
    private readonly viewer?: VisibleFile,
  ) {
    if (viewer) this.#byLocation.set(viewer.file.location, viewer);
    // Ambiguous ways are followed last, so that a file is in doubt only if there is no other way to it.
    const queues: [Edge[], Edge[]] = [[], []];
    const enqueue = (edge: Edge): unknown => queues[edge.doubt ? 1 : 0].push(edge);
    const add = (edge: Edge): unknown =>
      edge.item.as === undefined ? enqueue(edge) : getOrCreate(this.#edgesByAlias, edge.item.as, () => []).push(edge);
    starts.forEach(viewer ? add : enqueue);
    for (const queue of queues) for (const edge of queue) this.#follow(edge, enqueue).forEach(add);
    this.#files = [...this.#byLocation.values()];
    for (const [name, edges] of this.#edgesByAlias)
      this.aliases.set(name, () => new ImportedFiles(sources, read, edges));
  }

  filesWith(): readonly VisibleFile[] {
    return this.#files;
  }

  namesIn(file: SourceFile): readonly string[] {
    return [...(this.sources.scopesOf(file)?.membersOf().keys() ?? [])];
  }

  doubtAbout(): undefined {
    return undefined;
  }

  includesAny(files: readonly SourceFile[]): boolean {
    return this.#withAliases().some((each) => files.some(({ location }) => each.#byLocation.has(location)));
  }

  allGaps(): Gap[] {
    return this.#withAliases().flatMap(({ gaps }) => gaps);
  }

  /** This and what is seen under aliases, at any depth. Each import is followed once. */
  #withAliases(): ImportedFiles[] {
    const [all, followed] = [[this as ImportedFiles], new Set<ImportSpec>()];
    for (const each of all) {
      const edges = [...each.#edgesByAlias.values()].flat().filter(({ item }) => !followed.has(item));
      for (const { item } of edges) followed.add(item);
      if (edges.length > 0) all.push(new ImportedFiles(this.sources, this.read, edges));
    }
    return all;
  }

  /** Adds the file that an import leads to, and returns that file's reexports. */
  #follow(edge: Edge, postpone: (edge: Edge) => unknown): Edge[] {
    const { importer, item } = edge;
    const match = this.sources.findImport(importer, item);
    const { file, rivals } = match ?? {};
    if (!file) {
      const cause = !match ? 'pending import' : rivals ? 'ambiguous import' : 'missing import';
      this.gaps.push({ doubt: { cause, file: importer, item, rivals }, hides: this.#hiddenBy(item) });
      return [];
    }
    if (rivals && !edge.doubt) {
      const doubt: Doubt = { cause: 'ambiguous import', file: importer, item, rivals };
      // The first file stands for the import, so a name that it lacks is still reported.
      this.gaps.push({ doubt, hides: 'no names' });
      postpone({ ...edge, doubt });
      return [];
    }
    const location = this.sources.locationOf(file);
    if (this.#byLocation.has(location)) return [];
    const header = this.read(file);
    if (!header || header.isBroken) this.gaps.push({ doubt: { cause: 'syntax error', file }, hides: 'all names' });
    const { doubt } = edge;
    this.#byLocation.set(location, { file, namespace: (this.viewer && header?.namespace) ?? [], doubt });
    return (header?.imports ?? []).flatMap((next) => (next.reexport ? { importer: file, item: next, doubt } : []));
  }

  #hiddenBy({ external }: ImportSpec): Gap['hides'] {
    if (!external || !this.viewer) return 'all names';
    return external === true ? 'qualified names' : external;
  }
}

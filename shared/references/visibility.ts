import type { BodyView } from '../model/body-view.js';
import type { SourceFile } from '../model/source-file.js';
import { Threshold } from '../threshold.js';
import { ImportedFiles } from './imported-files.js';
import type { Header, ImportSpec } from './reference-info.js';
import type { HeaderSource, Sources } from './sources.js';
import { keyOfPath } from './summary.js';

/** If more files than this declare one name, all files of a project share the list of those declarations. */
const MANY_NAMESAKES = new Threshold(16, { low: 1 });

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

/** The declarations of one name. They have a `doubt` if only an ambiguous import leads to one of them. */
export interface Declared {
  readonly declarations: readonly BodyView[];
  readonly doubt?: Doubt | undefined;
}

/** The files that one file sees. Lookups, searches and renames all rely on this one definition. */
export interface Visibility {
  /** What the files in exactly this namespace declare under a name. */
  declarationsOf(namespace: readonly string[], name: string): Declared;
  /** The files that lie in this namespace, or in one inside it. */
  filesIn(namespace: readonly string[]): readonly VisibleFile[];
  /** Whether `filesIn` would find a file. */
  hasNamespace(namespace: readonly string[]): boolean;
  /** The names that a visible file declares at its top level. */
  namesIn(file: SourceFile): readonly string[];
  /** What is seen under each name that an import has as its `as`. It is worked out on demand, which ends cycles. */
  readonly aliases: ReadonlyMap<string, () => Visibility>;
  /** Of the gaps that hide the same names, this has only the first. */
  readonly gaps: readonly Gap[];
  /** Finds a syntax error that may hide a declaration of this name, apart from those among the `gaps`. */
  doubtAbout(name: string): Doubt | undefined;
  /** Whether the file is seen without an alias. */
  includes(file: SourceFile): boolean;
  /** Whether one of the files is seen, under an alias or not. */
  includesAny(files: readonly SourceFile[]): boolean;
  /** The gaps here and under all aliases. */
  allGaps(): Gap[];
}

/** A file sees itself, what it imports and what those files reexport. Without a list of imports, it sees its project. */
export function visibilityOf(
  sources: Sources,
  file: SourceFile,
  { namespace, imports }: Header,
  from: HeaderSource = 'text',
): Visibility {
  if (imports) {
    const edges = imports.map((item) => ({ importer: file, item }));
    return new ImportedFiles(sources, from, edges, { file, namespace });
  }
  return indexedFiles(sources, file, sources.layout.neighboursOf(file), sources.namesakesIn(file));
}

/** What `viewer` would see if it saw itself and all files that pass the test. Viewers with one test share `namesakes`. */
export function indexedFiles(
  sources: Sources,
  viewer: SourceFile,
  test: (file: SourceFile) => boolean,
  namesakes = new Map<string, Declared>(),
): Visibility {
  const { location } = viewer;
  const isSeen = (file: SourceFile): boolean => test(file) || sources.locationOf(file) === location;
  return {
    declarationsOf(namespace, name) {
      const key = keyOfPath([...namespace, name]);
      const known = namesakes.get(key);
      if (known) return known;
      const files = sources.filesThatDeclare(namespace, name);
      const declarations = files.flatMap(
        ({ file }) => (isSeen(file) && sources.scopesOf(file)?.membersOf().get(name)) || [],
      );
      // A declaration keeps its file in memory, so a list that is quick to make again is not kept.
      if (files.length > MANY_NAMESAKES.value) namesakes.set(key, { declarations });
      return { declarations };
    },
    filesIn: (namespace) =>
      sources
        .filesThatHave('namespaces', keyOfPath(namespace))
        .flatMap(({ file, summary }) => (isSeen(file) ? { file, namespace: summary.namespace } : [])),
    hasNamespace: (namespace) => sources.findFile('namespaces', keyOfPath(namespace), isSeen) !== undefined,
    // The index has these names, so completion need not parse the whole project.
    namesIn: (file) => sources.summaryOf(file)?.declared ?? [],
    aliases: new Map(),
    gaps: [],
    doubtAbout(name) {
      const file = sources.findFileThatMayHide(name, (each) => test(each) && each.location !== location);
      return file && { cause: 'syntax error', file };
    },
    includes: isSeen,
    includesAny: (files) => files.some(isSeen),
    allGaps: () => [],
  };
}

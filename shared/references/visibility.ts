import type { BodyView } from '../model/body-view.js';
import type { SourceFile } from '../model/source-file.js';
import type { ImportSpec, Reference } from './reference-info.js';

/** Says why a lookup cannot tell what a name means. */
export type Doubt =
  | { readonly cause: 'syntax error'; readonly file: SourceFile }
  /** An `entry` of `membersOf` or `within` in the file means nothing, or the list of `within` is empty. */
  | {
      readonly cause: 'unknown type';
      readonly file: SourceFile;
      readonly entry?: Reference;
      /** This is the entry's own lookup, which may be in doubt in turn. */
      readonly failure?: { readonly doubt?: Doubt | undefined } | undefined;
    }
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

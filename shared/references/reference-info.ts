import type { DeclarationTable } from '../outline/declaration-table.js';
import type { TextRange } from '../text/range.js';

export interface NameInText {
  readonly name: string;
  readonly range: TextRange;
}

/** A use of a name. In `a.b.C`, the name is `C`, and the qualifiers are `a` and `b`. */
export interface Reference<Kind extends string = string> extends NameInText {
  readonly qualifiers?: readonly NameInText[] | undefined;
  /** The kinds that the name may mean. By default it may mean any. */
  readonly kinds?: readonly Kind[] | undefined;
  /** The kinds that are allowed here. Unlike `kinds`, this does not affect the lookup: a match of another kind is an error. */
  readonly mustBe?: readonly Kind[] | undefined;
  /** Whether the first name is looked up only at the top, outside all namespaces. */
  readonly absolute?: boolean | undefined;
  /** How many of the scopes around the reference the lookup leaves out, innermost first. A scope has `children`. */
  readonly skipScopes?: number | undefined;
  /** Whether the declaration around the reference extends or implements what the reference means. */
  readonly isSupertype?: boolean | undefined;
  /** The first name is looked up among the members of what these mean, instead of outwards. */
  readonly within?: readonly Reference<Kind>[] | undefined;
  /** Whether the reference goes by its name alone, and is no error, if the lookup finds nothing. */
  readonly hint?: boolean | undefined;
}

/**
 * By default `external` is a boolean, so that a program which reads it as one still compiles. `run` takes both forms.
 * To give a namespace, pass `boolean | string[]` as the last type argument of this, a result or `GivenDefinition`.
 */
export interface Import<External extends boolean | readonly string[] = boolean> {
  /** The path of a file, with `/` and with its extension. */
  readonly path: string;
  readonly range: TextRange;
  /**
   * The qualifier under which the imported declarations are known, in place of their own namespace.
   * Completion leaves out one that has a space, so a parser can make one up.
   */
  readonly as?: string | undefined;
  /** Whether files that import this file also see the imported one. */
  readonly reexport?: boolean | undefined;
  /** Whether the path is tried in the importing file's folder first, as that of `#include "x"` is in C. */
  readonly beside?: boolean | undefined;
  /**
   * Whether the file may be missing without a warning, as a compiler's own files are. In place of `true`, this may be
   * the namespace that the file declares, and then a missing file hides only the names in that namespace.
   */
  readonly external?: External | undefined;
}

/** @internal */
export type AnyImport = Import<boolean | readonly string[]>;

/** @internal An import without its place in the text. */
export type ImportSpec = Omit<AnyImport, 'range'>;

/** @internal The facts about a file that decide what it sees, and what a file that imports it sees. */
export interface Header {
  readonly namespace: readonly string[];
  /** If this is undefined, the file sees all files of its project. */
  readonly imports: readonly ImportSpec[] | undefined;
  /** Whether the text has errors, so that some of its declarations may be missing. */
  readonly isBroken: boolean;
}

/** @internal What a parser says about the names in a file, besides its outline. */
export interface ReferenceInfo extends Header {
  /** These are in source order. */
  readonly references: readonly Reference[];
  /** The references in all `membersOf` and `within` lists. They serve the lookup, and are not uses. */
  readonly entries: readonly Reference[];
  /** Gives the `membersOf` of the declaration or local at an index. It is undefined if the file has no such list. */
  readonly membersOf?: ((index: number, isLocal: boolean) => readonly Reference[] | undefined) | undefined;
  readonly imports: readonly AnyImport[] | undefined;
  /** The local declarations, and for each one at the table's top level the range in which it is known. */
  readonly locals?: { readonly table: DeclarationTable; readonly visibleIn: readonly TextRange[] } | undefined;
  /** The kinds whose members are also known beside them. */
  readonly transparent: readonly string[];
  /** Whether every reference is a hint, because the language has no `exactKinds`. */
  readonly areHints: boolean;
  /** Whether the parser gave up, so that any references are only carried over from an earlier text. */
  readonly isIncomplete: boolean;
}

/** @internal */
export const NO_REFERENCES: ReferenceInfo = {
  references: [],
  entries: [],
  namespace: [],
  imports: undefined,
  transparent: [],
  areHints: false,
  isBroken: false,
  isIncomplete: false,
};

/** @internal Everything in a file that is looked up. An entry that is a use too is listed twice. */
export function lookupsIn({ references, entries }: ReferenceInfo): readonly Reference[] {
  return entries.length > 0 ? references.concat(entries) : references;
}

/** @internal The qualifiers and then the name. */
export function partsOf(reference: Reference): readonly NameInText[] {
  return reference.qualifiers ? [...reference.qualifiers, reference] : [reference];
}

/** @internal The name as it is written, up to and including the part at `last`. */
export function writtenName(reference: Reference, last = Infinity): string {
  return partsOf(reference)
    .slice(0, last + 1)
    .map(({ name }) => name)
    .join('.');
}

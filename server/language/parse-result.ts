import type { Import, Reference } from '../../shared/references/reference-info.js';
import type { TextRange } from '../../shared/text/range.js';

export interface ParseContext {
  /** The file's absolute path. It is undefined for a text without a file, such as standard input. */
  readonly path?: string | undefined;
}

export type ProblemSeverity = 'error' | 'warning' | 'information' | 'hint';

/** What a parser finds in one text. All ranges are UTF-16 offsets into that text. */
export interface ParseResult<
  Kind extends string = string,
  Severity extends ProblemSeverity = 'error' | 'warning',
  External extends boolean | readonly string[] = boolean,
> {
  readonly declarations: readonly ParsedDeclaration<Kind>[];
  readonly problems?: readonly ParsedProblem<Severity>[] | undefined;
  /** Each range includes the comment's markers. The comments directly above a declaration are its documentation. */
  readonly comments?: readonly TextRange[] | undefined;
  /** The uses of names. A parser that finds none gives an empty list, also for the empty text. */
  readonly references?: readonly Reference<Kind>[] | undefined;
  /** The namespace that the file's top level lies in, such as `['shop', 'v1']`. */
  readonly namespace?: readonly string[] | undefined;
  /** Without this list, the file sees every file of its project and of the required ones. */
  readonly imports?: readonly Import<External>[] | undefined;
  /** Whether the parser stopped at an error. An open document then keeps the declarations that it had before. */
  readonly incomplete?: boolean | undefined;
}

/** The result of a parser that stopped at an error. It needs no `declarations`. */
export interface IncompleteResult<
  Kind extends string = string,
  External extends boolean | readonly string[] = boolean,
> extends Omit<ParseResult<Kind, ProblemSeverity, External>, 'declarations'> {
  readonly incomplete: true;
  readonly declarations?: readonly ParsedDeclaration<Kind>[] | undefined;
}

export interface ParsedDeclaration<Kind extends string = string> {
  readonly kind: Kind;
  readonly name: string;
  /** The whole declaration, which includes its children. */
  readonly fullRange: TextRange;
  /** The name, which lies in `fullRange`. */
  readonly identifyingRange: TextRange;
  /**
   * A type or a signature, for example. Editors show it beside the name and on one line, after a colon unless it starts
   * with `(`, `<`, `:` or `=`. `diff` and deltas report a change in it.
   */
  readonly detail?: string | undefined;
  /** Hover shows this Markdown in place of the comments above. It is not escaped, so put plain text in a code block. */
  readonly documentation?: string | undefined;
  /** This makes the declaration a local, which is known only in this range and is in no outline or search. */
  readonly visibleIn?: TextRange | undefined;
  /** It also has the members of what these mean: its supertypes, its declared type, or an alias's target. */
  readonly membersOf?: readonly Reference<Kind>[] | undefined;
  /** A declaration can qualify a name only if it has this list or `membersOf`, even an empty one. */
  readonly children?: readonly ParsedDeclaration<Kind>[] | undefined;
}

/** By default the type has two severities, so that a `switch` over those stays complete. `run` takes all four. */
export interface ParsedProblem<Severity extends ProblemSeverity = 'error' | 'warning'> {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly range: TextRange;
}

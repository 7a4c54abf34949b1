import type { ReferenceInfo } from '../references/reference-info.js';
import type { TextEdit } from '../text/edit.js';
import type { TextRange } from '../text/range.js';
import type { Steps } from '../time-slices.js';
import type { DeclarationTable } from './declaration-table.js';

/** What a language's parser finds in a text, as plain data. The model makes handles and bodies from it. */
export interface Outline<Properties = unknown, Item extends DeclarationOutline = DeclarationOutline> {
  /** In source order. */
  readonly declarations: readonly Item[];
  readonly properties: Properties;
  readonly problems?: readonly Problem[];
}

/** An outline in the form that the model stores. The model converts an `Outline` to this once, after the parse. */
export interface Structure<Properties = unknown> {
  readonly table: DeclarationTable;
  readonly properties: Properties;
  readonly problems: readonly Problem[];
  /** Finds problems beyond those of syntax, when somebody asks for the problems. */
  readonly validate?: () => Steps<readonly Problem[]>;
  /** @internal Gives what the parser says about references, if it says anything. */
  readonly readReferenceInfo?: (() => ReferenceInfo) | undefined;
  /** @internal Whether the file's own `validate` method finds those problems instead. */
  readonly callsValidate?: boolean;
  /** @internal Makes a compact copy that does not keep the file's text alive. */
  readonly withoutText?: () => Structure<Properties>;
}

/** One declaration in an outline. `fullRange` covers it all, and `identifyingRange` its name. */
export interface DeclarationOutline<Properties = unknown> {
  readonly kind: string;
  readonly name: string;
  /** For languages that overload a name: the number of parameters, which is then part of the identity. */
  readonly arity?: number | undefined;
  readonly fullRange: TextRange;
  readonly identifyingRange: TextRange;
  readonly properties: Properties;
  readonly children?: readonly DeclarationOutline<Properties>[];
}

/** Something wrong in a source file. */
export interface Problem {
  readonly code: string;
  /** Where a language's parser reports 'information' or 'hint', that is passed on too. */
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly range: TextRange;
  /** Another place in the file that explains the problem. */
  readonly related?: { readonly message: string; readonly range: TextRange };
  /** An edit that mends the problem, where only one makes sense. */
  readonly fix?: TextEdit | undefined;
}

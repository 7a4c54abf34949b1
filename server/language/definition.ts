import type { TextRange } from '../../shared/text/range.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import type { WorkspaceLanguage, WorkspaceModel, WorkspaceOptions } from '../workspace/model.js';
import type { LanguageFile, Workspace } from './elements.js';
import type { IncompleteResult, ParseContext, ParseResult, ProblemSeverity } from './parse-result.js';
import type { SymbolKindName } from './symbol-kinds.js';

/** Describes a language. The server's capabilities and commands follow from its keys. `Kind` is inferred from `kinds`. */
export interface LanguageDefinition<Kind extends string = string, Result = ParseResult<Kind>> {
  /** Names the settings' section, the diagnostics' source and the program. */
  readonly id: string;
  /** What messages call the language. The default is `id`. */
  readonly displayName?: string | undefined;
  readonly version: string;
  /** Each starts with its dot, as in `.proto`. */
  readonly extensions: readonly string[];
  /** Whole names of source files, such as `Makefile`. With these, `extensions` may be empty. */
  readonly fileNames?: readonly string[] | undefined;
  /** The name of a project's configuration file. The default is `<id>.json`. */
  readonly configFile?: string | undefined;
  /** What a name looks like. The default is a run of letters, digits and `_`. */
  readonly wordPattern?: RegExp | undefined;
  /** The `SymbolKind` that editors show for each of the language's kinds. A search ranks earlier kinds higher. */
  readonly kinds: Readonly<Record<Kind, SymbolKindName>>;
  /** The letter that stands for a kind in a tags file. The default is the kind's name. */
  readonly tagKinds?: Readonly<Partial<Record<NoInfer<Kind>, string>>> | undefined;
  /** The codes that the setting `ignoredWarnings` accepts. By default it accepts any. */
  readonly warningCodes?: readonly string[] | undefined;
  /** The kinds whose every use the parser reports. They can be renamed, and with them an unknown name is an error. */
  readonly exactKinds?: readonly NoInfer<Kind>[] | undefined;
  /** The kinds whose children are also known beside them, as the values of an enum are in C. */
  readonly transparent?: readonly NoInfer<Kind>[] | undefined;
  /** Completion offers these words, and rename refuses them. */
  readonly keywords?: readonly string[] | undefined;
  /** The absolute paths of folders such as a compiler's `include`, in which imports are sought last. */
  readonly libraries?: readonly string[] | undefined;
  /**
   * Gets any text, however broken, and returns what it can find there. The server always passes one `context`.
   * With `toString` the type also admits the index that `texts.map(definition.parse)` passes.
   */
  parse(text: string, ...context: (ParseContext & { toString(): string })[]): Result;
  /** Returns the formatted text, or undefined to leave the text as it is. */
  format?(text: string, options: FormatOptions): string | undefined;
  /** Handlers for requests, by method. One for a method that the server has replaces the server's own. */
  readonly requests?: Readonly<Record<string, RequestHandler<NoInfer<Kind>> | CallableFunction>> | undefined;
  /** This is merged into the capabilities in the reply to `initialize`. A function gets the client's capabilities. */
  readonly capabilities?: JsonObject | { of(client: JsonObject): JsonObject }['of'] | undefined;
}

/** What `run` and `openWorkspace` take: a definition whose parser may also stop at an error, and report any severity. */
export type GivenDefinition<
  Kind extends string = string,
  External extends boolean | readonly string[] = boolean,
> = LanguageDefinition<
  Kind,
  // TypeScript explains a mismatch against the last member, so the usual result comes last.
  IncompleteResult<NoInfer<Kind>, External> | ParseResult<NoInfer<Kind>, ProblemSeverity, External>
>;

/** @internal */
export type AnyDefinition = GivenDefinition<string, boolean | readonly string[]>;

/** @internal A definition after its check, in which `parse` has been adapted to the model. */
export interface Language extends WorkspaceLanguage, Omit<LanguageDefinition, 'parse' | 'format' | 'displayName'> {
  readonly requests?: Readonly<Record<string, RequestHandler>> | undefined;
  /** A formatter that uses the same parser gets the text's `body`, and so need not parse the text again. */
  format?(text: string, options: FormatOptions, body: WorkspaceFileBody): string | undefined;
  /** Whether the parser reports references. The server must know that before it has read a file. */
  reportsReferences?(): boolean;
  /** Makes a model with the language's own handle classes. */
  createModel?(folders: readonly string[], options: WorkspaceOptions): WorkspaceModel;
}

/** @internal A model's type shows only what a workspace needs, but every model is made from a whole `Language`. */
export function languageOf(element: { readonly model: WorkspaceModel }): Language {
  return element.model.$language as Language;
}

export type JsonObject = Readonly<Record<string, unknown>>;

/** The protocol's formatting options. The `format` command passes two spaces. */
export interface FormatOptions {
  readonly tabSize: number;
  readonly insertSpaces: boolean;
  readonly trimTrailingWhitespace?: boolean;
  readonly insertFinalNewline?: boolean;
  readonly trimFinalNewlines?: boolean;
  /** The part to format. It is set only if `capabilities` has `documentRangeFormattingProvider`. */
  readonly range?: TextRange | undefined;
}

/** Answers a request. It may be async, and if it throws, only that request fails. */
export type RequestHandler<Kind extends string = string> = {
  // As a method, a handler may declare a narrower type for its parameters.
  handle(params: JsonObject, context: RequestContext<Kind>): unknown;
}['handle'];

export interface RequestContext<Kind extends string = string> {
  readonly workspace: Workspace<Kind>;
  /** The file that `params.textDocument` names, with the text that it had at the time of the request. */
  readonly file: LanguageFile<Kind> | undefined;
  /** The language's section of the editor's settings, as the editor sent it. */
  readonly settings: JsonObject;
  /** This aborts when the client cancels the request. */
  readonly signal: AbortSignal;
}

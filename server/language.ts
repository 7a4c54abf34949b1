/**
 * A parser in, a language server out. `run` is a whole program for a language, and `openWorkspace` gives its model
 * to a program of your own.
 *
 * @packageDocumentation
 */
import '../shared/compat/members.js';
import { asError } from '../shared/errors.js';
import { runProgram } from './cli/program.js';
import { printable } from './io/printable.js';
import { checkDefinition } from './language/check-definition.js';
import type { GivenDefinition } from './language/definition.js';
import { Workspace } from './language/elements.js';
import type { WorkspaceOptions } from './workspace/model.js';

export type { TextRange } from '../shared/text/range.js';
export type {
  FormatOptions,
  GivenDefinition,
  JsonObject,
  LanguageDefinition,
  RequestContext,
  RequestHandler,
} from './language/definition.js';
export type { LanguageDeclaration, LanguageFile, Workspace } from './language/elements.js';
export { nestByRange } from './language/nest-by-range.js';
export type {
  IncompleteResult,
  ParseContext,
  ParsedDeclaration,
  ParsedProblem,
  ParseResult,
  ProblemSeverity,
} from './language/parse-result.js';
export type { Import, NameInText, Reference } from '../shared/references/reference-info.js';
export type {
  HierarchyOptions,
  ReferenceMatch,
  ReferenceOptions,
  ResolveOptions,
  SearchEngine,
} from './language/search-engine.js';
export type { SymbolKindName } from './language/symbol-kinds.js';
export type { WorkspaceOptions } from './workspace/model.js';

/**
 * Reads the command line, and serves an editor or runs a command. It sets the exit status.
 * A wrong definition gets a message on standard error, and the status 2.
 */
export async function run<const Kind extends string>(
  definition: GivenDefinition<Kind, boolean | readonly string[]>,
): Promise<void> {
  try {
    await runProgram(checkDefinition(definition));
  } catch (error) {
    process.stderr.write(`${printable(asError(error).message)}\n`);
    process.exitCode = 2;
  }
}

/** A model of the language's files in `folders`, which has indexed them all. It follows the disk until `dispose`. */
export async function openWorkspace<const Kind extends string>(
  definition: GivenDefinition<Kind, boolean | readonly string[]>,
  folders: readonly string[],
  options: WorkspaceOptions = {},
): Promise<Workspace<Kind>> {
  const workspace = new Workspace<Kind>(checkDefinition(definition), folders, options);
  await workspace.updateIndex();
  return workspace;
}

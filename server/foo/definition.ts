import { applyEdits } from '../../shared/text/edit.js';
import type { Work } from '../../shared/time-slices.js';
import type { Locate } from '../features/name-features.js';
import type { Language } from '../language/definition.js';
import { nameCapabilities, nameRequests } from '../lsp/handlers/name-requests.js';
import { legendOf } from '../lsp/semantic-tokens.js';
import { completions } from './features/completion.js';
import { highlights, nameAt, rename } from './features/declared-names.js';
import { format } from './features/formatting.js';
import { TOKEN_TYPES } from './features/semantic-tokens.js';
import { FOO_SYNTAX } from './language.js';
import { CODE_ACTION_REQUESTS, codeActionProvider } from './lsp/code-actions.js';
import { Command, COMMAND_REQUESTS } from './lsp/commands.js';
import { DESTINATION_REQUESTS } from './lsp/destinations.js';
import { SEMANTIC_TOKEN_REQUESTS } from './lsp/semantic-tokens.js';
import type { FooFileBody } from './model/foo-file.js';
import { FooModel } from './model/foo-model.js';

/** Foo has no uses, so a name is its own only reference. */
function references<Result>(
  fileBody: FooFileBody,
  offset: number,
  withDeclarations: boolean,
  _work: Work,
  convert: Locate<Result>,
): Result[] {
  const found = withDeclarations ? nameAt(fileBody, offset) : undefined;
  return found ? [convert(fileBody, found.range)] : [];
}

export const FOO: Language = {
  ...FOO_SYNTAX,
  createModel: (folders, options) => new FooModel(folders, options),
  format(text, { range }, body: FooFileBody) {
    const edits = format(body, range);
    return edits && applyEdits(text, edits).text;
  },
  requests: {
    ...nameRequests({
      nameAt,
      highlights,
      references,
      completions: (body: FooFileBody, offset) => ({ items: completions(body, offset) }),
      rename: (body: FooFileBody, offset, newName, _work, convert) => rename(body, offset, newName).map(convert),
    }),
    ...SEMANTIC_TOKEN_REQUESTS,
    ...CODE_ACTION_REQUESTS,
    ...COMMAND_REQUESTS,
    ...DESTINATION_REQUESTS,
  },
  capabilities: (client) => ({
    ...nameCapabilities(client),
    semanticTokensProvider: { legend: legendOf(TOKEN_TYPES, client), full: true, range: true },
    documentRangeFormattingProvider: true,
    codeActionProvider: codeActionProvider(client),
    executeCommandProvider: { commands: Object.values(Command) },
  }),
};

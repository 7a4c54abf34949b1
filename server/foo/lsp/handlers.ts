import type { Handler } from '../../lsp/session.js';
import type { FooHandles } from '../model/foo-model.js';
import { handleCodeActions } from './code-actions.js';
import { handleCommands } from './commands.js';
import { handleDestinations } from './destinations.js';
import { handleEditing } from './editing.js';
import { handleOccurrences } from './occurrences.js';
import { handleSemanticTokens } from './semantic-tokens.js';

/** The requests that need more than an outline. */
export const FOO_HANDLERS: readonly Handler<FooHandles>[] = [
  handleOccurrences,
  handleSemanticTokens,
  handleEditing,
  handleCodeActions,
  handleCommands,
  handleDestinations,
];

import type { Session } from '../../lsp/session.js';
import type { FooHandles } from '../model/foo-model.js';

export type FooSession = Session<FooHandles>;

import * as lsp from 'vscode-languageserver';
import { REFERENCE_FEATURES } from '../../features/references.js';
import type { Language } from '../../language/definition.js';
import type { Requests } from '../requests.js';
import { HIERARCHY_REQUESTS } from './hierarchy.js';
import { nameCapabilities, nameRequests } from './name-requests.js';

const RENAMING: readonly string[] = [lsp.PrepareRenameRequest.method, lsp.RenameRequest.method];

/** What a language gets if its parser reports references. If those are only hints, it gets no rename. */
export function referenceRequests({ exactKinds }: Language): Requests {
  const requests = Object.entries({ ...nameRequests(REFERENCE_FEATURES), ...HIERARCHY_REQUESTS });
  return Object.fromEntries(requests.filter(([method]) => exactKinds ?? !RENAMING.includes(method)));
}

export function referenceCapabilities(
  { exactKinds }: Language,
  client: lsp.ClientCapabilities,
): lsp.ServerCapabilities {
  const names = nameCapabilities(client);
  return {
    ...names,
    referencesProvider: { workDoneProgress: true },
    completionProvider: { ...names.completionProvider, triggerCharacters: ['.'] },
    renameProvider: exactKinds && names.renameProvider,
    typeHierarchyProvider: true,
    implementationProvider: true,
  };
}

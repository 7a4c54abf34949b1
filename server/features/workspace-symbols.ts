import type { FooDeclarationBody } from '../foo/model/declarations.js';
import type { FooModel } from '../workspace/model.js';

/** The best matches for what a user has typed, in all projects and open documents. */
export function findSymbols(model: FooModel, query: string, signal: AbortSignal): Promise<FooDeclarationBody[]> {
  return model.search(query.trim(), { limit: symbolLimit(model), signal });
}

/** One search spans all projects, so the most generous of the workspace folders' limits counts. */
function symbolLimit(model: FooModel): number {
  // Unlike `model.projects`, this does not wait for the scan.
  const { tree } = model.workspace;
  const limits = [...tree.roots.values()]
    .filter((root) => root.isWorkspaceFolder && root.identity !== undefined)
    .map((root) => tree.optionsOf(root).symbolLimit);
  if (limits.length === 0) return model.options.symbolLimit;
  return limits.includes(0) ? 0 : Math.max(...limits);
}

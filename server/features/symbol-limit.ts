import type { WorkspaceModel } from '../workspace/model.js';

/** Returns the largest `symbolLimit` of the workspace folders, as one search covers them all. 0 means no limit. */
export function symbolLimit(model: WorkspaceModel): number {
  const limits = model.$workspaceProjects.filter((each) => each.exists()).map(({ options }) => options.symbolLimit);
  if (limits.length === 0) return model.options.symbolLimit;
  return limits.includes(0) ? 0 : Math.max(...limits);
}

import { dirname, isAbsolute, join } from 'node:path';
import type { FileBody } from '../../shared/model/file-body.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import { FileScopes } from '../../shared/references/file-scopes.js';
import { Resolver } from '../../shared/references/resolver.js';
import { type Layout, Sources } from '../../shared/references/sources.js';
import type { Project } from '../workspace/containers.js';
import type { WorkspaceFile, WorkspaceFileBody } from '../workspace/file.js';
import { MAX_FOLDER_DEPTH } from '../workspace/files/limits.js';
import { foldersUpFrom, innermost, isWithin, namesBetween } from '../workspace/files/paths.js';
import type { WorkspaceModel } from '../workspace/model.js';

const LAYOUT = { candidatesFor, neighboursOf } as unknown as Layout;

/** Takes the working copies as they are now. Call it before any `await`, so that later edits do not show. */
export function sourcesOf(model: WorkspaceModel, owner?: WorkingCopyOwner, given?: FileBody[]): Sources {
  return new Sources(model, LAYOUT, owner, given);
}

export function resolverFor(body: WorkspaceFileBody, sources?: Sources): Resolver {
  const { model, owner } = body.element;
  return new Resolver(sources ?? sourcesOf(model, owner, [body]), FileScopes.of(body));
}

/** Waits for the changes on disk. It waits for the index too, unless the file names its imports and that is enough. */
export function prepare(body: WorkspaceFileBody, signal?: AbortSignal, needsIndex = false): Promise<void> {
  const { model } = body.element;
  model.$disk.markUnwatchedSourcesDirty();
  return needsIndex || !FileScopes.of(body).info.imports ? model.updateIndex({ signal }) : model.$disk.catchUp(signal);
}

/** This only makes handles inside the projects, and reads nothing, so no path can lead the server out of them. */
function* candidatesFor(importer: WorkspaceFile, path: string): Generator<WorkspaceFile> {
  const projects = projectsSeenFrom(importer);
  const above = isAbsolute(importer.path) ? foldersUpFrom(dirname(importer.path)) : [];
  const folders = /^\.\.?\//.test(path)
    ? above.slice(0, 1)
    : [
        ...projects.flatMap(({ sourceRoots }) => sourceRoots.map((root) => root.path)),
        ...above.filter((folder) => isWithin(folder, importer.project.path)),
      ];
  for (const folder of isAbsolute(path) ? [] : folders) {
    const target = join(folder, path);
    const project = innermost(projects, target, (each) => each.path);
    const names = (project && namesBetween(project.path, target)) ?? [];
    const container = names.length <= MAX_FOLDER_DEPTH + 1 ? project?.$folderAt(names.slice(0, -1)) : undefined;
    // Outside the projects, only a document that is open can be found under this handle.
    const file = container ? container.$present.file(names.at(-1) ?? '') : importer.model.externalFile(target);
    if (file) yield file;
  }
}

function neighboursOf(file: WorkspaceFile): (other: WorkspaceFile) => boolean {
  const keys = new Set(projectsSeenFrom(file).map(({ key }) => key));
  return ({ project }) => keys.has(project.key) || (project.$isPlaceholder && file.project.$isPlaceholder);
}

/** A text that lies in no project, such as an untitled document, sees all workspace folders. */
function projectsSeenFrom({ project, model }: WorkspaceFile): Project[] {
  const roots = project.$isPlaceholder
    ? [...model.$disk.tree.roots.values()].filter((root) => root.isWorkspaceFolder)
    : [];
  const own = project.$isPlaceholder ? roots.map(({ name }) => model.project(name)) : [project];
  return own.flatMap((each) => each.withRequiredProjects());
}

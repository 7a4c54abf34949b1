import type { Declaration } from '../../shared/model/declaration.js';
import type { Folder, Project, WorkspaceContainer } from './containers.js';
import type { WorkspaceFile } from './file.js';
import type { WorkspaceModel } from './model.js';

/** A language's handle classes, as one type parameter, so that each class's members have that language's types. */
export interface Handles {
  model: WorkspaceModel;
  container: WorkspaceContainer;
  project: Project;
  folder: Folder;
  file: WorkspaceFile;
  declaration: Declaration;
}

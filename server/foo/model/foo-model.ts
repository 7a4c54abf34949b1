import type { SearchOptions } from '../../../shared/model/model.js';
import type { WorkingCopyOwner } from '../../../shared/model/owner.js';
import { WorkspaceModel, type WorkspaceOptions } from '../../workspace/model.js';
import { FOO } from '../language.js';
import { isKeyword, nameOf } from '../syntax/names.js';
import { type FooContainer, FooFolder, FooProject } from './containers.js';
import type { FooDeclaration } from './declarations.js';
import { FooFile, type FooFileBody } from './foo-file.js';

export interface FooHandles {
  model: FooModel;
  container: FooContainer;
  project: FooProject;
  folder: FooFolder;
  file: FooFile;
  declaration: FooDeclaration;
}

/** The Foo projects in some folders: FooModel > FooProject > FooFolder* > FooFile > FooVar | FooDef. */
export class FooModel extends WorkspaceModel<FooHandles> {
  /** Reads only the `foo.json` of each folder. All below them is listed, and watched, at the first lookup or search. */
  constructor(folders: readonly string[], options: WorkspaceOptions = {}) {
    super(FOO, folders, options);
  }

  /** A model that has indexed all its files, and so reports changes to any of them. */
  static async open(folders: readonly string[], options?: WorkspaceOptions): Promise<FooModel> {
    const model = new FooModel(folders, options);
    await model.updateIndex();
    return model;
  }

  /** In Foo's searches a keyword may have its `^`, and an ending like `/2` asks for functions of that arity. */
  override searchRows<Result>(
    query: string,
    options: SearchOptions<FooDeclaration['kind']>,
    convert: (fileBody: FooFileBody, row: number) => Result,
  ): Promise<Result[]> {
    const [, stem, digits] = (options.arity === undefined && /^(.*)\/(\d+)$/s.exec(query)) || [];
    const spelling = stem ?? query;
    const name = options.match !== 'regexp' && isKeyword(nameOf(spelling)) ? nameOf(spelling) : spelling;
    return super.searchRows(name, digits === undefined ? options : { ...options, arity: Number(digits) }, convert);
  }

  /** @internal */
  createFolder(parent: FooContainer, name: string): FooFolder {
    return new FooFolder(parent, name);
  }

  /** @internal */
  createFile(parent: FooContainer, name: string, owner?: WorkingCopyOwner): FooFile {
    return new FooFile(parent, name, owner);
  }

  /** @internal */
  protected createProject(name: string, externalLocation?: string): FooProject {
    return new FooProject(this, name, externalLocation);
  }
}

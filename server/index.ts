/**
 * The code model of Foo. `FooModel.open` is the way in. The classes that all languages share, such as
 * `SourceElementBody` and `ElementDelta`, are in `foo-language-server/model`.
 *
 * @packageDocumentation
 */
export type { FooOptions } from './workspace/disk/options.js';
export { FooContainer, FooFolder, FooProject } from './workspace/containers.js';
export { FooDeclaration, type FooDeclarationBody, FooDef, FooVar } from './foo/model/declarations.js';
export { FooFile, type FooFileBody } from './workspace/file.js';
export { FooModel, type FooModelOptions } from './workspace/model.js';
export {
  type Destination,
  type Movable,
  planCopy,
  planCreateFile,
  planDelete,
  planMove,
  planRename,
  planRenameParameter,
  type TransferOptions,
} from './foo/operations/operations.js';
export type { FolderStep, Plan, PlanStep } from './foo/operations/plan.js';
export type { DeclarationProperties, FileProperties, Parameter } from './foo/syntax/outline.js';

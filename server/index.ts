/**
 * The code model of Foo. `FooModel.open` is the way in. The classes that all languages share, such as
 * `SourceElementBody` and `ElementDelta`, are in `foo-language-server/model`.
 *
 * @packageDocumentation
 */
export type { FooOptions } from './disk/options.js';
export { FooContainer, FooFolder, FooProject } from './model/containers.js';
export { FooDeclaration, type FooDeclarationBody, FooDef, FooVar } from './model/declarations.js';
export { FooFile, type FooFileBody } from './model/foo-file.js';
export { FooModel, type FooModelOptions } from './model/foo-model.js';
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
} from './model/operations/operations.js';
export type { FolderStep, Plan, PlanStep } from './model/operations/plan.js';
export type { DeclarationProperties, FileProperties, Parameter } from './syntax/outline.js';

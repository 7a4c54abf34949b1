import { ModelError, type ModelErrorCode } from '../../../shared/errors.js';
import { removeDescendants, unexpectedArgument } from '../../../shared/model/element.js';
import { LINE_ENDS } from '../../../shared/text/spacing.js';
import { quote } from '../../../shared/wording.js';
import { isEntryName } from '../../workspace/files/paths.js';
import { outOfSync } from '../../workspace/write/write-bytes.js';
import { FooContainer, FooFolder } from '../model/containers.js';
import { FooDeclaration, FooDef } from '../model/declarations.js';
import { FooFile } from '../model/foo-file.js';
import { isKeyword, isValidSpelling, nameOf } from '../syntax/identifiers.js';
import { checkCodePages } from './code-pages.js';
import { spellAt } from './file-rewrite.js';
import { Plan } from './plan.js';
import { PlanBuilder } from './plan-builder.js';

/** The elements that operations work on, apart from folders. */
export type Movable = FooFile | FooDeclaration;

/** Files and folders go into projects and folders; declarations go into files. */
export type Destination = FooContainer | FooFile;

/** The options of `planCopy` and `planMove`. */
export interface TransferOptions {
  /** New names, one for each element. A keyword must be escaped: `^var`. */
  readonly names?: readonly (string | undefined)[];
  /** The declarations to insert before, one for each element. The default is last. */
  readonly siblings?: readonly (FooDeclaration | undefined)[];
  /** Replaces a declaration or file of that name, or merges into such a folder, instead of `NAME_COLLISION`. */
  readonly replace?: boolean;
}

/** The text is not checked. Missing folders are created, and `force` overwrites an existing file. */
export function planCreateFile(
  container: FooContainer,
  name: string,
  text: string,
  { force = false }: { force?: boolean } = {},
): Plan {
  if (!(container instanceof FooContainer)) throw unexpectedArgument('The container', 'a project or folder', container);
  if (typeof text !== 'string') throw new ModelError('INVALID_CONTENTS', `The text for ${name} is not a string`);
  return new Plan([{ kind: 'create', file: fileIn(container, name), text, replace: force }]);
}

/** Give one destination for all elements, or one for each. */
export function planCopy(
  elements: readonly (Movable | FooFolder)[],
  destinations: Destination | readonly Destination[],
  options: TransferOptions = {},
): Plan {
  return planTransfer('copy', elements, destinations, options);
}

/** Give one destination for all elements, or one for each. A declaration may move within its own file. */
export function planMove(
  elements: readonly (Movable | FooFolder)[],
  destinations: Destination | readonly Destination[],
  options: TransferOptions = {},
): Plan {
  return planTransfer('move', elements, destinations, options);
}

/** Foo has no references, so renaming a declaration edits one name. */
export function planRename(
  elements: readonly (Movable | FooFolder)[],
  names: readonly string[],
  { replace = false }: { replace?: boolean } = {},
): Plan {
  const builder = new PlanBuilder(elements, replace);
  assertOneEach(elements.length, names, 'INVALID_NAME', 'names');
  elements.forEach((element, index) => {
    const name = names[index] as string;
    if (element instanceof FooDeclaration) builder.rewriteOf(element.file).rename(element, checkSpelling(name));
    else builder.transfer('move', element, handleIn(element.parent, element, name));
  });
  return builder.toPlan();
}

/** `index` counts from 0. */
export function planRenameParameter(def: FooDef, index: number, name: string): Plan {
  if (!(def instanceof FooDef)) throw unexpectedArgument('The first argument', 'a function of Foo', def);
  const { file } = def;
  file.reconcile();
  const { properties, snapshot } = def.body;
  const parameter = properties.parameters[index];
  if (!parameter)
    throw new ModelError('ELEMENT_DOES_NOT_EXIST', `${def.toString()} has no parameter at index ${index}`);
  const newName = nameOf(checkSpelling(name));
  if (newName === parameter.name) return new Plan([]);
  if (properties.parameters.some((other) => other.name === newName)) {
    throw new ModelError('NAME_COLLISION', `Function ${quote(def.name)} already has a parameter ${quote(newName)}`);
  }
  const edits = [{ start: parameter.start, end: parameter.end, text: spellAt(snapshot.text, parameter.start, name) }];
  return new Plan([{ kind: 'edit', file, base: snapshot, edits }]);
}

/** Without `force`, this throws `OUT_OF_SYNC` if a file or folder has changed on disk since the model read it. */
export function planDelete(
  elements: readonly (Movable | FooFolder)[],
  { force = false }: { force?: boolean } = {},
): Plan {
  const builder = new PlanBuilder(elements, false);
  for (const element of removeDescendants(elements)) {
    const whole = element instanceof FooDeclaration ? element.file : element;
    const isReadFromDisk = !(element instanceof FooDeclaration && element.file.isWorkingCopy);
    if (isReadFromDisk && isOutOfSync(whole)) {
      if (!force) throw outOfSync(whole.path);
      element.model.$handleInInnermostProject(whole).close();
    }
    if (element instanceof FooDeclaration) builder.rewriteOf(element.file).remove(element);
    else builder.delete(element, force);
  }
  return builder.toPlan();
}

function isOutOfSync(element: FooFile | FooFolder): boolean {
  if (element instanceof FooFile) return element.$listed?.parent.$diskFolder?.isOutOfSync(element.name) ?? false;
  const present = element.model.$handleInInnermostProject(element);
  let hasChanged = false;
  const stop = element.model.listen(({ delta }) => (hasChanged ||= delta.find(present) !== undefined), ['change']);
  element.model.refresh([element.path]);
  stop();
  return hasChanged;
}

function planTransfer(
  kind: 'copy' | 'move',
  elements: readonly (Movable | FooFolder)[],
  destinations: Destination | readonly Destination[],
  { names, siblings, replace = false }: TransferOptions,
): Plan {
  const builder = new PlanBuilder(elements, replace);
  const targets = [destinations].flat();
  if (targets.length !== 1) assertOneEach(elements.length, targets, 'INVALID_DESTINATION', 'destinations');
  assertOneEach(elements.length, names, 'INVALID_NAME', 'names');
  assertOneEach(elements.length, siblings, 'INVALID_SIBLING', 'siblings');
  elements.forEach((element, index) => {
    const [target, name, sibling] = [targets[index] ?? targets[0], names?.[index], siblings?.[index]];
    if (element instanceof FooDeclaration && target instanceof FooFile) {
      transferDeclaration(builder, kind, element, { target, name, sibling });
    } else if (element instanceof FooDeclaration || !(target instanceof FooContainer)) {
      const place = element instanceof FooDeclaration ? 'a file' : 'a project or folder';
      throw new ModelError('INVALID_DESTINATION', `${element.toString()} can go only into ${place}`);
    } else if (sibling) {
      throw new ModelError('INVALID_SIBLING', `${sibling.toString()} is not in ${target.name}`);
    } else {
      builder.transfer(kind, element, handleIn(target, element, name ?? element.name));
    }
  });
  return builder.toPlan();
}

function transferDeclaration(
  builder: PlanBuilder,
  kind: 'copy' | 'move',
  element: FooDeclaration,
  { target, name, sibling }: { target: FooFile; name: string | undefined; sibling: FooDeclaration | undefined },
): void {
  const from = builder.rewriteOf(element.file);
  let text = from.textOf(element, name === undefined ? undefined : checkSpelling(name));
  const to = builder.rewriteOf(target);
  if (sibling && !sibling.file.equals(target)) {
    throw new ModelError('INVALID_SIBLING', `${sibling.toString()} is not in ${target.name}`);
  }
  if (to !== from) {
    text = text.replace(LINE_ENDS, to.body.snapshot.lineEnd);
    const refusal = checkCodePages(text, element.file, target);
    builder.refusal ??= refusal;
  }
  if (kind === 'move') from.remove(element);
  // Only `apply` refuses this. The server plans such moves into private copies, and the editor writes the files.
  if (kind === 'move' && target.owner && target.owner !== element.file.owner) {
    const message = "A move into an owner's private copy would be lost with that copy; copy instead";
    builder.refusal = new ModelError('INVALID_DESTINATION', message);
  }
  const newName = nameOf(name ?? element.name);
  const isReorder = kind === 'move' && to === from && newName === element.name;
  to.insert({ kind: element.kind, name: newName, arity: element.arity, text, isReorder }, sibling);
}

/** Checks that an optional list has one item for each of `count` elements. */
function assertOneEach(count: number, list: readonly unknown[] | undefined, code: ModelErrorCode, what: string): void {
  if (!list || list.length === count) return;
  if (typeof list === 'string') throw new ModelError(code, `The ${what} must be a list, with one for each element`);
  throw new ModelError(code, `There are ${count} elements, but ${list.length} ${what}`);
}

function checkSpelling(spelling: string): string {
  if (isValidSpelling(spelling)) return spelling;
  const reason = isKeyword(spelling)
    ? `it is a keyword; write '^${spelling}'`
    : "use ASCII letters, digits and '_', and do not start with a digit";
  throw new ModelError('INVALID_NAME', `${quote(spelling)} is not a valid name: ${reason}`);
}

function fileIn(container: FooContainer, name: string): FooFile {
  const file = checkFolderNames(container).file(name);
  if (!file) throw new ModelError('INVALID_NAME', `${quote(name)} is not a file name that ends in .foo`);
  return file;
}

/** The handle that a file or folder would have in `container`, under `name`. */
function handleIn(container: FooContainer, element: FooFile | FooFolder, name: string): FooFile | FooFolder {
  return element instanceof FooFile ? fileIn(container, name) : checkFolderNames(container.folder(name));
}

/** A program can make a handle for a folder named `..`, which would lead out of the project. */
function checkFolderNames<Folder extends FooContainer>(container: Folder): Folder {
  const invalid = container.$namesInProject.find((name) => !isEntryName(name));
  if (invalid !== undefined) throw new ModelError('INVALID_NAME', `${quote(invalid)} is not a folder name`);
  return container;
}

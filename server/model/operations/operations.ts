import { ModelError } from '../../../shared/errors.js';
import { removeDescendants } from '../../../shared/model/element.js';
import { quote } from '../../syntax/messages.js';
import { isKeyword, isValidSpelling, nameOf } from '../../syntax/names.js';
import { FooContainer } from '../containers.js';
import { FooDeclaration, type FooDef } from '../declarations.js';
import { FooFile } from '../foo-file.js';
import { Draft } from './draft.js';
import { Plan } from './plan.js';

/** What operations work on. */
export type Movable = FooFile | FooDeclaration;

/** Files go into projects and folders; declarations go into files. */
export type Destination = FooContainer | FooFile;

/** For `planCopy` and `planMove`. */
export interface TransferOptions {
  /** New names, one for each element. A keyword must be escaped: `^var`. */
  readonly names?: readonly (string | undefined)[];
  /** The declarations to insert before, one for each element. The default is last. */
  readonly siblings?: readonly (FooDeclaration | undefined)[];
  /** Removes whatever has the name already, instead of failing with `NAME_COLLISION`. */
  readonly replace?: boolean;
}

/** The text is not checked. `force` overwrites an existing file. */
export function planCreateFile(
  container: FooContainer,
  name: string,
  text: string,
  { force = false }: { force?: boolean } = {},
): Plan {
  if (typeof text !== 'string') throw new ModelError('INVALID_CONTENTS', `The text for ${name} is not a string`);
  return new Plan([{ kind: 'create', file: fileIn(container, name), text, replace: force }]);
}

/** `destinations` is one for all elements, or one for each. */
export function planCopy(
  elements: readonly Movable[],
  destinations: Destination | readonly Destination[],
  options: TransferOptions = {},
): Plan {
  return planTransfer('copy', elements, destinations, options);
}

/** `destinations` is one for all elements, or one for each. A declaration may move within its own file. */
export function planMove(
  elements: readonly Movable[],
  destinations: Destination | readonly Destination[],
  options: TransferOptions = {},
): Plan {
  return planTransfer('move', elements, destinations, options);
}

/** Foo has no references, so renaming a declaration edits one name. */
export function planRename(
  elements: readonly Movable[],
  names: readonly string[],
  { replace = false }: { replace?: boolean } = {},
): Plan {
  const draft = new Draft(elements, replace);
  assertOneEach(elements, names, 'INVALID_NAME', 'names');
  elements.forEach((element, index) => {
    const name = names[index] as string;
    if (element instanceof FooFile) draft.transferFile('move', element, fileIn(element.parent, name));
    else draft.rewriteOf(element.file).rename(element, checkSpelling(name));
  });
  return draft.toPlan();
}

/** `index` counts from 0. */
export function planRenameParameter(def: FooDef, index: number, name: string): Plan {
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
  const edits = [{ start: parameter.start, end: parameter.end, text: name }];
  return new Plan([{ kind: 'edit', file, base: snapshot, edits }]);
}

/** Without `force`, a file that has changed on disk behind the model's back is `OUT_OF_SYNC`. */
export function planDelete(elements: readonly Movable[], { force = false }: { force?: boolean } = {}): Plan {
  const draft = new Draft(elements, false);
  for (const element of removeDescendants(elements)) {
    const { file } = element;
    if ((element === file || !file.isWorkingCopy) && file.parent.diskFolder?.isOutOfSync(file.name)) {
      if (!force) throw new ModelError('OUT_OF_SYNC', `${file.path} has changed on disk`);
      file.close();
    }
    if (element instanceof FooDeclaration) draft.rewriteOf(file).remove(element);
    else draft.deleteFile(file, force);
  }
  return draft.toPlan();
}

function planTransfer(
  kind: 'copy' | 'move',
  elements: readonly Movable[],
  destinations: Destination | readonly Destination[],
  { names, siblings, replace = false }: TransferOptions,
): Plan {
  const draft = new Draft(elements, replace);
  const targets = 'length' in destinations ? destinations : elements.map(() => destinations);
  assertOneEach(elements, targets, 'INVALID_DESTINATION', 'destinations');
  assertOneEach(elements, names, 'INVALID_NAME', 'names');
  assertOneEach(elements, siblings, 'INVALID_SIBLING', 'siblings');
  elements.forEach((element, index) => {
    const [target, name, sibling] = [targets[index], names?.[index], siblings?.[index]];
    if (element instanceof FooFile && target instanceof FooContainer) {
      if (sibling) throw new ModelError('INVALID_SIBLING', `${sibling.toString()} is not in ${target.name}`);
      draft.transferFile(kind, element, fileIn(target, name ?? element.name));
    } else if (element instanceof FooDeclaration && target instanceof FooFile) {
      const source = draft.rewriteOf(element.file);
      const text = source.textOf(element, name === undefined ? undefined : checkSpelling(name));
      const newName = nameOf(name ?? element.name);
      const isReturning = kind === 'move' && target.equals(element.file) && newName === element.name;
      if (kind === 'move') source.remove(element);
      if (kind === 'move' && target.owner && target.owner !== element.file.owner) draft.movesOutOfSight = true;
      draft
        .rewriteOf(target)
        .insert({ kind: element.kind, name: newName, arity: element.arity, text, isReturning }, sibling);
    } else {
      const place = element instanceof FooFile ? 'a project or folder' : 'a file';
      throw new ModelError('INVALID_DESTINATION', `${element.toString()} can go only into ${place}`);
    }
  });
  return draft.toPlan();
}

function assertOneEach(
  elements: readonly Movable[],
  list: readonly unknown[] | undefined,
  code: ModelError['code'],
  what: string,
): void {
  if (list && list.length !== elements.length) {
    throw new ModelError(code, `There are ${elements.length} elements, but ${list.length} ${what}`);
  }
}

function checkSpelling(spelling: string): string {
  if (isValidSpelling(spelling)) return spelling;
  const reason = isKeyword(spelling)
    ? `it is a keyword; write '^${spelling}'`
    : "use ASCII letters, digits and '_', and do not start with a digit";
  throw new ModelError('INVALID_NAME', `${quote(spelling)} is not a valid name: ${reason}`);
}

function fileIn(container: FooContainer, name: string): FooFile {
  const file = container.file(name);
  if (!file) throw new ModelError('INVALID_NAME', `${quote(name)} is not a file name that ends in .foo`);
  return file;
}

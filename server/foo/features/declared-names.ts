import { ModelError } from '../../../shared/errors.js';
import { covers, type TextRange } from '../../../shared/text/range.js';
import type { FileEdits } from '../../features/name-features.js';
import { type FooDef, type FooView, parameterAt } from '../model/declarations.js';
import type { FooFileBody } from '../model/foo-file.js';
import { planRename, planRenameParameter } from '../operations/operations.js';
import { spellingOf } from '../syntax/identifiers.js';
import type { Parameter } from '../syntax/outline.js';

/** The name of a declaration or of one of its parameters. */
interface NameAtCursor {
  readonly declaration: FooView;
  readonly parameter?: Parameter;
  readonly name: string;
  readonly range: TextRange;
}

export function nameAt(fileBody: FooFileBody, offset: number): NameAtCursor | undefined {
  const declaration = fileBody.$declarations.innermostAt(offset);
  if (!declaration) return undefined;
  const parameter = parameterAt(declaration, offset);
  if (parameter) return { declaration, parameter, name: parameter.name, range: parameter };
  const range = declaration.identifyingRange;
  return covers(range, offset) ? { declaration, name: declaration.name, range } : undefined;
}

/** Finds the name at `offset`, its overloads and its duplicates. A variable never matches a function. */
export function highlights(fileBody: FooFileBody, offset: number): readonly TextRange[] {
  const found = nameAt(fileBody, offset);
  if (!found) return [];
  const { declaration, parameter, name } = found;
  if (parameter) return declaration.properties.parameters.filter((each) => each.name === name);
  const namesakes = fileBody.$declarations.named(name).filter(({ kind }) => kind === declaration.kind);
  return namesakes.map(({ identifyingRange }) => identifyingRange);
}

/** Renames the variable, overload or parameter at `offset`. A new name that is a keyword is escaped with `^`. */
export function rename(fileBody: FooFileBody, offset: number, newName: string): FileEdits[] {
  const found = nameAt(fileBody, offset);
  if (!found) throw new ModelError('NO_ELEMENTS_TO_PROCESS', 'There is no name here to rename');
  const { declaration, parameter } = found;
  const { element, properties } = declaration;
  const index = properties.parameters.findIndex(({ start }) => start === parameter?.start);
  const spelling = spellingOf(newName);
  const plan = parameter ? planRenameParameter(element as FooDef, index, spelling) : planRename([element], [spelling]);
  return plan.steps.filter((step) => step.kind === 'edit');
}

import { compareText } from '../../shared/collections.js';
import { isFolder } from '../disk/stamp.js';
import { type DeclarationChange, declarationChanges } from '../features/declaration-changes.js';
import { labelOf, parameterNamesOf } from '../model/declarations.js';
import type { FooFileBody } from '../model/foo-file.js';
import { STANDARD_INPUT } from './arguments.js';
import { type Input, Inputs } from './inputs.js';
import { JsonArray } from './json-array.js';
import { formatPlace, placeOfName, toRecord } from './records.js';
import { ExitStatus, type Terminal } from './terminal.js';

export interface DiffOptions {
  readonly format: 'text' | 'json';
}

/** `diff`: compares two files, or the files at the same paths in two folders. Any difference is a finding. */
export async function diff(
  oldPath: string,
  newPath: string,
  { format }: DiffOptions,
  terminal: Terminal,
): Promise<void> {
  if (oldPath === STANDARD_INPUT && newPath === STANDARD_INPUT) throw new Error('Only one side can be standard input');
  const before = new Side(await Inputs.open([oldPath], terminal, { anyFile: true }));
  const after = new Side(await Inputs.open([newPath], terminal, { anyFile: true }));
  if (before.isMissing || after.isMissing) return;
  if (namesFolder(oldPath) !== namesFolder(newPath)) throw new Error('A file cannot be compared with a folder');
  const names = [...new Set([...before.files.keys(), ...after.files.keys()])].sort(compareText);
  if (names.length === 0) throw new Error(`There are no Foo files in ${oldPath} or ${newPath}`);

  const array = new JsonArray(terminal);
  for (const [index, name] of names.entries()) {
    terminal.progress(index, names.length);
    const [oldBody, newBody] = [before.bodyOf(name), after.bodyOf(name)];
    for (const change of oldBody && newBody ? declarationChanges(oldBody, newBody) : []) {
      const path = (change.change === 'removed' ? before : after).files.get(name)?.path ?? '';
      if (format === 'json') array.add(toChangeRecord(path, change));
      else terminal.write(toText(path, change));
      terminal.raiseStatus(ExitStatus.FINDINGS);
    }
    if (terminal.isFull) await terminal.flush();
  }
  if (format === 'json') array.end();
}

/** The old or the new files. A file that one side lacks counts as empty there. */
class Side {
  readonly files: ReadonlyMap<string, Input>;
  readonly #empty: FooFileBody;

  constructor(private readonly inputs: Inputs) {
    this.files = new Map(inputs.files.map((input) => [input.pathInArgument, input]));
    this.#empty = inputs.model.createScratchCopy(inputs.owner, '').body;
  }

  get isMissing(): boolean {
    return this.files.size === 0 && !this.inputs.isComplete;
  }

  /** Undefined if the file cannot be read. */
  bodyOf(name: string): FooFileBody | undefined {
    const input = this.files.get(name);
    // What could not be listed must not look as if it were not there.
    if (!input) return this.inputs.isComplete ? this.#empty : undefined;
    const body = this.inputs.tryTo(input, ({ file }) => file.body);
    if (body) this.inputs.remarkOnErrors(input, body.problems);
    return body;
  }
}

function namesFolder(path: string): boolean {
  return path !== STANDARD_INPUT && isFolder(path);
}

function toChangeRecord(path: string, { change, declaration, previous }: DeclarationChange): object {
  return { change, ...toRecord(path, declaration), previousParameters: previous && parameterNamesOf(previous) };
}

function toText(path: string, { change, declaration, previous }: DeclarationChange): string {
  const labels = `${previous ? `${labelOf(previous)} -> ` : ''}${labelOf(declaration)}`;
  return `${formatPlace(placeOfName(path, declaration))}: ${change} ${declaration.element.kind} ${labels}\n`;
}

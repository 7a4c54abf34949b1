import { dirname } from 'node:path';
import { ModelError } from '../../../shared/errors.js';
import { doesNotExist } from '../../../shared/model/element.js';
import { applyEdits, type TextEdit } from '../../../shared/text/edit.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import { followWrites } from '../../workspace/follow-writes.js';
import { entriesBelow, entryAt, Fingerprint, isRecasing } from '../../workspace/write/file-identity.js';
import { Transaction } from '../../workspace/write/transaction.js';
import { Transfer } from '../../workspace/write/transfer.js';
import { assertWritable } from '../../workspace/write/write-bytes.js';
import { createText, editText, replaceText } from '../../workspace/write/write-file.js';
import type { FooFolder } from '../model/containers.js';
import { FooFile } from '../model/foo-file.js';

/** One change to one file. `base` is the text that it was planned for, and `replace` allows overwriting a file. */
export type PlanStep =
  | { readonly kind: 'edit'; readonly file: FooFile; readonly base: Snapshot; readonly edits: readonly TextEdit[] }
  | { readonly kind: 'create'; readonly file: FooFile; readonly text: string; readonly replace: boolean }
  | {
      readonly kind: 'copy' | 'move';
      readonly file: FooFile;
      readonly base: Snapshot | undefined;
      readonly to: FooFile;
      readonly replace: boolean;
    }
  | { readonly kind: 'delete'; readonly file: FooFile; readonly base: Snapshot | undefined };

/** One change to a folder and its contents. `replace` allows merging it into another folder. */
export type FolderStep =
  | { readonly kind: 'copy' | 'move'; readonly folder: FooFolder; readonly to: FooFolder; readonly replace: boolean }
  | { readonly kind: 'delete'; readonly folder: FooFolder };

type EditStep = Extract<PlanStep, { kind: 'edit' }>;
/** A step that creates, copies, moves or deletes a whole file or folder. */
type EntryStep = Exclude<PlanStep, { kind: 'edit' }> | FolderStep;

/** The changes that an operation would make. Nothing changes until `apply` is called. */
export class Plan {
  readonly #entrySteps: readonly EntryStep[];
  /** These record the files that the steps overwrite or delete, as they were at the time of planning. */
  readonly #fingerprints = new Map<EntryStep, Fingerprint>();

  /** @internal */
  constructor(
    /** The changes to files. A file that only gains text comes before one that loses some. */
    readonly steps: readonly PlanStep[],
    readonly folderSteps: readonly FolderStep[] = [],
    /** `apply` throws this error. It is set for a plan that only an editor can apply safely. */
    private readonly refusal?: ModelError,
  ) {
    this.#entrySteps = [...steps.filter((step) => step.kind !== 'edit'), ...folderSteps];
    for (const step of [...steps, ...folderSteps]) checkDisk(step);
    for (const step of this.#entrySteps) {
      if (step.kind === 'delete' || step.replace) this.#fingerprints.set(step, new Fingerprint(targetOf(step).path));
    }
  }

  /**
   * Makes the changes and fires the deltas. It refuses if a file has changed since the plan was made, and if a write
   * fails it undoes the earlier ones. A working copy with unsaved changes is edited in its buffer only.
   */
  apply(): void {
    const all = [...this.steps, ...this.folderSteps];
    const elements = all.flatMap((step) => [subjectOf(step), targetOf(step)]);
    const [first] = elements;
    if (!first) return;
    for (const { model } of elements) model.$assertAlive();
    if (this.refusal) throw this.refusal;
    all.forEach(checkDisk);
    this.steps.forEach(checkText);
    for (const fingerprint of this.#fingerprints.values()) fingerprint.verify();
    try {
      followWrites(elements, () => Transaction.run((each) => this.#perform(each), first.model.$onError));
    } finally {
      for (const element of elements) if (element instanceof FooFile) element.reconcile();
    }
  }

  #perform(transaction: Transaction): void {
    performEdits(transaction, this.steps);
    for (const step of this.#entrySteps) {
      // The file may have changed while the earlier steps ran, so it is checked again.
      this.#fingerprints.get(step)?.verify();
      perform(transaction, step);
    }
  }
}

/** @internal */
export function subjectOf(step: PlanStep | FolderStep): FooFile | FooFolder {
  return 'file' in step ? step.file : step.folder;
}

function targetOf(step: PlanStep | FolderStep): FooFile | FooFolder {
  return 'to' in step ? step.to : subjectOf(step);
}

function checkDisk(step: PlanStep | FolderStep): void {
  const { path } = subjectOf(step);
  if (step.kind === 'edit') {
    if (!step.file.isWorkingCopy) assertWritable(path);
    return;
  }
  if ('folder' in step && !entryAt(path)) throw doesNotExist(step.folder);
  if (step.kind === 'move' || step.kind === 'delete') [path, dirname(path)].forEach(assertWritable);
  if (step.kind === 'delete') {
    for (const [below, stats] of entriesBelow(path)) if (!stats.isSymbolicLink()) assertWritable(below);
    return;
  }
  const target = targetOf(step);
  const home = step.kind === 'create' ? target.project : target.parent;
  if (!home.exists()) throw doesNotExist(home);
  const isOccupied = entryAt(target.path) !== undefined && !(step.kind === 'move' && isRecasing(path, target.path));
  if ((isOccupied || (target instanceof FooFile && target.isWorkingCopy)) && !step.replace) {
    throw new ModelError('NAME_COLLISION', `${target.path} already exists`);
  }
  assertWritable(isOccupied ? target.path : dirname(target.path));
}

function checkText(step: PlanStep): void {
  if (step.kind === 'create' || !step.base) return;
  const { file, base } = step;
  const buffer = step.kind === 'edit' && file.isWorkingCopy ? file.buffer : undefined;
  if (buffer?.isReadOnly) throw new ModelError('READ_ONLY', `The buffer of ${file.path} is read-only`);
  const current = buffer?.snapshot ?? file.$listed?.$readStored();
  if (!current || !base.equals(current)) {
    throw new ModelError('STALE_SNAPSHOT', `${file.path} has changed since the operation was planned`);
  }
}

function perform(transaction: Transaction, step: EntryStep): void {
  const { path } = subjectOf(step);
  if (step.kind === 'delete') {
    transaction.delete(path);
  } else if (step.kind !== 'create') {
    const replace = step.replace && !isRecasing(path, step.to.path);
    new Transfer(transaction, step.to.model.$language, step.kind, path, step.to.path).run(replace);
  } else {
    transaction.makeFolder(dirname(path));
    if (step.replace) replaceText(transaction, path, step.text);
    else createText(transaction, path, step.text);
  }
}

/** Edits files on disk, or in their buffers where those hold unsaved text. */
function performEdits(transaction: Transaction, all: readonly PlanStep[]): void {
  const steps = all.filter((step) => step.kind === 'edit');
  const onDisk = new Map(steps.filter(isEditedOnDisk).map((step) => [step, step.base.text]));
  const write = (step: EditStep, edits: readonly TextEdit[]): void => {
    const { text } = applyEdits(step.base.text, edits);
    editText(transaction, step.file.path, text, onDisk.get(step) as string);
    onDisk.set(step, text);
  };

  // If files exchange declarations, all insertions are written before any removal, so that a crash loses nothing.
  const exchanging = [...onDisk.keys()].filter(({ edits }) => edits.some(isInsertion) && !edits.every(isInsertion));
  for (const step of exchanging.length > 1 ? exchanging : []) {
    const insertions = step.edits.filter(isInsertion).map((edit) => ({ ...edit, text: step.base.lineEnd + edit.text }));
    write(step, insertions);
  }

  for (const step of steps) {
    if (onDisk.has(step)) write(step, step.edits);
    else editBuffer(transaction, step);
  }
}

/** A working copy is edited in its buffer if it has unsaved changes, a buffer from a program, or no file on disk. */
function isEditedOnDisk({ file }: EditStep): boolean {
  return !file.isWorkingCopy || (file.buffer === file.$sharedBuffer && !file.buffer?.isDirty && file.hasStoredText());
}

function editBuffer(transaction: Transaction, { file: { buffer }, base, edits }: EditStep): void {
  const undo = buffer?.apply({ edits, base, saveMode: 'leave-unsaved' });
  if (undo) transaction.onRollback(() => buffer?.apply(undo));
}

function isInsertion({ start, end }: TextEdit): boolean {
  return start === end;
}

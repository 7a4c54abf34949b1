import { dirname } from 'node:path';
import { ModelError } from '../../../shared/errors.js';
import { doesNotExist } from '../../../shared/model/element.js';
import type { TextBuffer } from '../../../shared/text/buffer.js';
import { applyEdits, type TextEdit } from '../../../shared/text/edit.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import { statIfPresent } from '../../disk/stamp.js';
import { Transaction } from '../../disk/transaction.js';
import { isWriteProtected } from '../../disk/write-file.js';
import type { FooFile } from '../foo-file.js';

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

/** What an operation would do. Nothing has happened until `apply`. */
export class Plan {
  /** @internal */
  constructor(
    /** Text is added to its new file before it is taken from its old one, so stopping halfway loses nothing. */
    readonly steps: readonly PlanStep[],
    /** The server plans such moves, into its stand-ins for files that the editor will write. It never applies them. */
    private readonly movesOutOfSight = false,
  ) {
    steps.forEach(checkDisk);
  }

  /**
   * Makes all changes or none, and fires the deltas. A working copy is edited in its buffer, which is saved if it had
   * no unsaved changes; any other file is edited on disk.
   */
  apply(): void {
    const files = this.steps.flatMap((step) => ('to' in step ? [step.file, step.to] : [step.file]));
    files[0]?.model.$assertAlive();
    if (this.movesOutOfSight)
      throw new ModelError(
        'INVALID_DESTINATION',
        "A move into an owner's private copy would be lost with that copy; copy instead",
      );
    this.steps.forEach(checkDisk);
    this.steps.forEach(checkText);
    const toSave: TextBuffer[] = [];
    try {
      Transaction.run((transaction) => {
        for (const step of this.steps) perform(step, transaction, toSave);
      });
      // The disk has these texts already, so this only marks the buffers as clean.
      for (const buffer of toSave) buffer.save({ force: true });
    } finally {
      files[0]?.model.refresh(files.map(({ path }) => path));
      for (const file of files) file.reconcile();
    }
  }
}

function checkDisk(step: PlanStep): void {
  if (step.kind === 'edit') {
    if (!step.file.isWorkingCopy) assertWritable(step.file.path);
    return;
  }
  if (step.kind === 'move' || step.kind === 'delete') [step.file.path, dirname(step.file.path)].forEach(assertWritable);
  if (step.kind === 'delete') return;
  const target = step.kind === 'create' ? step.file : step.to;
  if (!target.parent.exists()) throw doesNotExist(target.parent);
  const occupant = statIfPresent(target.path);
  // Where the disk ignores letter case, a file is no obstacle to its own new name.
  const isRecased =
    step.kind === 'move' && target.path.toLowerCase() === step.file.path.toLowerCase() && !target.isStored();
  if ((occupant || target.isWorkingCopy) && !step.replace && !isRecased) {
    throw new ModelError('NAME_COLLISION', `${target.path} already exists`);
  }
  [target.path, dirname(target.path)].forEach(assertWritable);
}

function checkText(step: PlanStep): void {
  if (step.kind === 'create' || !step.base) return;
  const { file, base } = step;
  const buffer = step.kind === 'edit' && file.isWorkingCopy ? file.buffer : undefined;
  if (buffer?.isReadOnly) throw new ModelError('READ_ONLY', `The buffer of ${file.path} is read-only`);
  const current = buffer?.snapshot ?? (file.isStored() ? file.$storedSnapshot() : undefined);
  if (!current || !base.equals(current)) {
    throw new ModelError('STALE_SNAPSHOT', `${file.path} has changed since the operation was planned`);
  }
}

function assertWritable(path: string): void {
  if (isWriteProtected(path)) throw new ModelError('READ_ONLY', `${path} is read-only`);
}

function perform(step: PlanStep, transaction: Transaction, toSave: TextBuffer[]): void {
  const { file } = step;
  if (step.kind === 'create') transaction.create(file.path, step.text);
  else if (step.kind === 'delete') transaction.delete(file.path);
  else if (step.kind !== 'edit') transaction[step.kind](file.path, step.to.path);
  else {
    const buffer = file.isWorkingCopy ? file.buffer : undefined;
    // Only the file's own buffer saves to the disk; one that a program has supplied keeps to itself.
    const reachesDisk =
      !buffer || (!buffer.isDirty && buffer === file.model.$store.buffers.get(file.key) && file.isStored());
    if (reachesDisk) transaction.edit(file.path, applyEdits(step.base.text, step.edits).text, step.base.text);
    const undo = buffer?.apply({ edits: step.edits, saveMode: 'leave-unsaved' });
    if (!buffer || !undo) return;
    transaction.onRollback(() => buffer.apply(undo));
    if (reachesDisk) toSave.push(buffer);
  }
}

import { Threshold } from '../threshold.js';
import { joinEdits, type TextEdit } from './edit.js';

/** Small edits keep an editor's cursor and marks in place, but millions would take more memory than the file. */
const MAX_SEPARATE_EDITS = new Threshold(50_000, { low: 2 });
const EDITS_PER_JOIN = new Threshold(1000, { low: 2 });

/** Collects edits in source order. Past a limit, it joins neighbours into larger edits with the same effect. */
export class EditList {
  readonly edits: TextEdit[] = [];
  #finishedCount = MAX_SEPARATE_EDITS.value;

  constructor(private readonly text: string) {}

  add(edit: TextEdit): void {
    if (this.edits.push(edit) < this.#finishedCount + EDITS_PER_JOIN.value) return;
    const run = this.edits.splice(this.#finishedCount++);
    this.edits.push(joinEdits(this.text, run));
  }
}

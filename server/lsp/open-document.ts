import type { TextDocumentContentChangeEvent, TextDocumentItem } from 'vscode-languageserver';
import { asError } from '../../shared/errors.js';
import { Pacer } from '../../shared/time-slices.js';
import type { WorkspaceFile } from '../workspace/file.js';
import { EditorBuffer } from './editor-buffer.js';

/** Long enough to let a burst of changes arrive, and too short to notice. */
const RECONCILE_DELAY_MS = 40;

/**
 * A document that the client has open: its buffer, and the working copy that is built from it.
 * A large one is parsed a slice at a time, so that requests about other documents need not wait.
 */
export class OpenDocument<File extends WorkspaceFile = WorkspaceFile> {
  readonly buffer: EditorBuffer;
  /** The requests that wait for the parse. They are answered before the text changes again. */
  readonly #waiting: (() => void)[] = [];
  #timer: NodeJS.Timeout | undefined;
  #isParsing = false;
  #isOpen = false;

  constructor(
    { uri, version, text }: TextDocumentItem,
    public file: File,
    private readonly onReconcile: () => void,
  ) {
    // A working copy is built as soon as it is made, so the text comes as its first change.
    this.buffer = new EditorBuffer(uri);
    this.#acquire();
    this.buffer.update([{ text }], version);
    this.#isOpen = true;
  }

  /** Reconciles, at once if that takes no more than a slice, and then calls `use`. */
  whenReconciled<Result>(use: (file: File) => Result): Promise<Awaited<Result>> {
    return new Promise((resolve, reject) => {
      this.#waiting.push(() => {
        try {
          this.file.reconcile();
          resolve(use(this.file) as Awaited<Result>);
        } catch (error) {
          reject(asError(error));
        }
      });
      this.reconcileInSlices();
    });
  }

  reconcileInSlices(): void {
    if (!this.#isParsing) this.#parse().catch((error: unknown) => this.file.model.reportError(asError(error)));
  }

  change(changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    this.#answerWaiting();
    this.buffer.update(changes, version);
    this.#timer = this.#timer?.refresh() ?? setTimeout(() => this.reconcileInSlices(), RECONCILE_DELAY_MS);
  }

  /** Continues under another handle, as when the document's folder joins the workspace. */
  moveTo(file: File): void {
    this.file.releaseWorkingCopy();
    this.file = file;
    this.#acquire();
  }

  close(): void {
    this.#answerWaiting();
    this.#isOpen = false;
    clearTimeout(this.#timer);
    this.file.releaseWorkingCopy();
    this.buffer.release();
  }

  async #parse(): Promise<void> {
    this.#isParsing = true;
    try {
      for (const pacer = new Pacer(); this.#isOpen && !this.file.currentBody().advance();) {
        if (pacer.isDue) await pacer.pause();
      }
    } finally {
      this.#isParsing = false;
    }
    this.#answerWaiting();
    if (this.#isOpen) this.file.reconcile();
  }

  #answerWaiting(): void {
    for (const answer of this.#waiting.splice(0)) answer();
  }

  #acquire(): void {
    const onReconcile = (): void => (this.#isOpen ? this.onReconcile() : undefined);
    this.file.becomeWorkingCopy({ buffer: this.buffer, onReconcile });
  }
}

import type { TextDocumentContentChangeEvent, TextDocumentItem } from 'vscode-languageserver';
import type { FooFile } from '../workspace/file.js';
import { EditorBuffer } from './editor-buffer.js';

/** Long enough to let a burst of changes arrive, and too short to notice. */
const RECONCILE_DELAY_MS = 40;

/** A document that the client has open: its buffer, and the working copy that is built from it. */
export class OpenDocument {
  readonly buffer: EditorBuffer;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    item: TextDocumentItem,
    public file: FooFile,
    private readonly onReconcile: (document: OpenDocument) => void,
  ) {
    this.buffer = new EditorBuffer(item);
    this.#acquire();
  }

  change(changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    this.buffer.update(changes, version);
    this.#timer = this.#timer?.refresh() ?? setTimeout(() => this.file.reconcile(), RECONCILE_DELAY_MS);
  }

  /** Continues under another handle, as when the document's folder joins the workspace. */
  moveTo(file: FooFile): void {
    this.file.releaseWorkingCopy();
    this.file = file;
    this.#acquire();
  }

  close(): void {
    clearTimeout(this.#timer);
    this.file.releaseWorkingCopy();
    this.buffer.release();
  }

  #acquire(): void {
    this.file.becomeWorkingCopy({ buffer: this.buffer, onReconcile: () => this.onReconcile(this) });
  }
}

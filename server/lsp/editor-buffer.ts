import type { TextDocumentContentChangeEvent } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { TextBuffer } from '../../shared/text/buffer.js';
import { joinEdits, type TextEdit } from '../../shared/text/edit.js';
import { MAX_SKIPPED_TEXTS } from '../language/carry-over.js';
import { countJoinable, leadingEdits } from './change-runs.js';

/** Holds the text of an open document. Only the client's changes can edit it. */
export class EditorBuffer extends TextBuffer {
  readonly #document: TextDocument;

  constructor(uri: string) {
    super('', { readOnly: true });
    this.#document = TextDocument.create(uri, '', 0, '');
  }

  /** Returns the URI exactly as the client sent it, without normalization. */
  get uri(): string {
    return this.#document.uri;
  }

  get version(): number {
    return this.#document.version;
  }

  update(changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    const document = this.#document;
    // The last changes are applied singly, since `CarryOver` may need to parse the texts between them.
    const joinable = countJoinable(this.text, changes.slice(0, -MAX_SKIPPED_TEXTS));
    for (let done = 0; done < changes.length;) {
      const edits = leadingEdits(document, changes, done, joinable);
      TextDocument.update(document, [this.#asOneChange(edits)], version);
      this.$replaceStored(document.getText(), () => edits);
      done += edits.length;
    }
    if (changes.length > 0) return;
    TextDocument.update(document, [], version);
    this.reload(this.text);
  }

  #asOneChange(edits: readonly TextEdit[]): TextDocumentContentChangeEvent {
    const { start, end, text } = joinEdits(this.text, edits);
    // With a whole text, the document finds its lines only when they are needed.
    if (end - start === this.text.length) return { text };
    return { range: { start: this.#document.positionAt(start), end: this.#document.positionAt(end) }, text };
  }
}

import type { Position, TextDocumentContentChangeEvent } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { TextBuffer } from '../../shared/text/buffer.js';

/** The text of an open document. It is read-only to everybody but the client. */
export class EditorBuffer extends TextBuffer {
  readonly #document: TextDocument;

  constructor(uri: string) {
    super('', { readOnly: true });
    this.#document = TextDocument.create(uri, '', 0, '');
  }

  /** As the client spelled it. */
  get uri(): string {
    return this.#document.uri;
  }

  get version(): number {
    return this.#document.version;
  }

  update(changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    const document = this.#document;
    // A line past the end would corrupt the document's table of lines.
    const clamp = (position: Position): Position => document.positionAt(document.offsetAt(position));
    for (const change of changes) {
      // Some clients send a null range with the whole text.
      const { range, text } = change as { range?: { start: Position; end: Position } | null; text: string };
      TextDocument.update(
        document,
        [range ? { range: { start: clamp(range.start), end: clamp(range.end) }, text } : { text }],
        version,
      );
    }
    TextDocument.update(document, [], version);
    this.reload(document.getText());
  }
}

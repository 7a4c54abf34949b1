import * as lsp from 'vscode-languageserver';
import { smallEdits } from '../../../shared/text/diff.js';
import { LINE_ENDS } from '../../../shared/text/spacing.js';
import type { WorkspaceFileBody } from '../../workspace/file.js';
import { TOO_LARGE_CODE } from '../../workspace/files/limits.js';
import { toOffsets, toTextEdits } from '../convert.js';
import { IN_DOCUMENT, IN_RANGE } from '../params.js';
import { type DocumentContext, documentRequest, type Requests } from '../requests.js';
import { checkColumnsAreKnown, readStored } from '../workspace-edit.js';

/** These serve a language whose definition has `format`. */
export const FORMATTING_REQUESTS: Requests = {
  ...documentRequest(lsp.DocumentFormattingRequest.type, IN_DOCUMENT, format),
  ...documentRequest(lsp.DocumentRangeFormattingRequest.type, IN_RANGE, format),
};

function format(
  { textDocument: { uri }, options, range }: lsp.DocumentFormattingParams & { range?: lsp.Range },
  { body, session: { clientName, documents, language, log } }: DocumentContext,
): lsp.TextEdit[] {
  const editsFor = (fileBody: WorkspaceFileBody): lsp.TextEdit[] => {
    const { snapshot } = fileBody;
    const text = language.format?.(
      snapshot.text,
      { ...options, ...(range && { range: toOffsets(snapshot, range) }) },
      fileBody,
    );
    const reason = text === undefined ? whyNotFormatted(fileBody) : undefined;
    if (reason !== undefined) log.show(`Cannot format ${fileBody.element.name}: ${reason}`);
    const { path } = fileBody.element;
    const wanted = text === undefined ? snapshot.text : asTheEditorHasIt(text, snapshot.text, path);
    const edits = toTextEdits(snapshot, smallEdits(snapshot.text, wanted));
    if (!documents.get(uri)) checkColumnsAreKnown(path, readStored(path), edits);
    const addsLastLineEnd = wanted.endsWith('\n') && !snapshot.text.endsWith('\n');
    return clientName === 'Neovim' && addsLastLineEnd ? endingPastLastLine(edits) : edits;
  };
  // These edits name no document, so they must fit the text at `uri` even if the file is open under another URI.
  if (documents.get(uri) || !documents.showing(body.element)) return editsFor(body);
  return documents.readFromDisk(uri, (file) => editsFor(file.body)) ?? [];
}

/** Emacs shows a file's CRLF as LF, and writes CRLF again. It would keep each CR of an edit, and so save two. */
function asTheEditorHasIt(formatted: string, shown: string, path: string): string {
  const isConverted = formatted.includes('\r') && !shown.includes('\r') && readStored(path)?.text.includes('\r');
  return isConverted ? formatted.replace(LINE_ENDS, '\n') : formatted;
}

/**
 * Neovim adds a missing last line end when it writes the file, so an edit that adds one leaves a blank line.
 * It removes that line only after an edit that ends past the last line.
 */
function endingPastLastLine(edits: readonly lsp.TextEdit[]): lsp.TextEdit[] {
  const { range, newText } = edits.at(-1) as lsp.TextEdit;
  return edits.with(-1, { range: { start: range.start, end: { line: range.end.line + 1, character: 0 } }, newText });
}

function whyNotFormatted({ problems, snapshot }: WorkspaceFileBody): string | undefined {
  const error = problems.find(({ severity }) => severity === 'error');
  if (!error) return problems.find(({ code }) => code === TOO_LARGE_CODE)?.message;
  return `it has a syntax error on line ${snapshot.lineAt(error.range.start) + 1}. ${error.message}`;
}

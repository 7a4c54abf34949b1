import * as v from 'valibot';
import * as lsp from 'vscode-languageserver';
import { list, NUMBER, object, STRING } from '../../io/schema.js';
import { unsyncedMessage } from '../documents.js';
import { IN_DOCUMENT, RANGE } from '../params.js';
import type { Session } from '../session.js';
import { TEXT_REFUSED } from '../wire/dropped-message.js';

const VERSIONED = { uri: STRING, version: NUMBER };
const OPENED = { textDocument: object({ ...VERSIONED, text: STRING }) };
const CHANGED = {
  textDocument: object(VERSIONED),
  contentChanges: list(object({ range: v.nullish(RANGE), text: STRING })),
};
const REFUSED = object({ textDocument: object({ uri: STRING, version: v.fallback(NUMBER, 0) }) });

/** didOpen acquires a document's working copy, didChange schedules a reconcile, and didClose releases the copy. */
export function handleDocumentSync(session: Session): void {
  const { connection, documents, log } = session;
  /** These documents may have missed an edit: they were open when a message with an unknown URI was refused. */
  let mayLackChange: WeakSet<object> | undefined;

  // The buffer is emptied, because edits computed from outdated text would corrupt the document in the editor.
  const refuseText = (params: unknown): void => {
    const { success, output } = v.safeParse(REFUSED, params);
    if (!success) {
      mayLackChange = new WeakSet(documents.all);
      log.show('A message with the text of an unknown document was refused. Close your documents and open them again');
      return;
    }
    const { uri, version } = output.textDocument;
    const document = documents.get(uri) ?? documents.open({ uri, version, languageId: '', text: '' });
    if (!document.isUnsynced) log.show(unsyncedMessage(uri));
    document.change([{ text: '' }], version);
    document.isUnsynced = true;
  };

  const open = ({ textDocument }: lsp.DidOpenTextDocumentParams): void => {
    const earlier = documents.get(textDocument.uri);
    if (earlier?.isUnsynced === false) log.warn(`${textDocument.uri} was open already; its new text replaces the old`);
    if (earlier) documents.close(earlier);
    documents.open(textDocument);
  };

  const change = (params: lsp.DidChangeTextDocumentParams): void => {
    const { textDocument, contentChanges } = params;
    const { uri, version } = textDocument;
    const document = documents.get(uri);
    if (!document)
      return mayLackChange ? refuseText(params) : log.warn(`Ignored a change to ${uri}, which is not open`);
    const hasGap = mayLackChange?.delete(document) && version !== document.buffer.version + 1;
    const hasWholeText = contentChanges.some((each) => !('range' in each && Boolean(each.range)));
    if ((document.isUnsynced || hasGap) && !hasWholeText) return refuseText(params);
    document.change(contentChanges, version);
    document.isUnsynced = false;
  };

  connection.onNotification(TEXT_REFUSED, refuseText);
  session.onNotification(lsp.DidOpenTextDocumentNotification.type, OPENED, open, refuseText);
  session.onNotification(lsp.DidChangeTextDocumentNotification.type, CHANGED, change, refuseText);
  session.onNotification(lsp.DidCloseTextDocumentNotification.type, IN_DOCUMENT, ({ textDocument: { uri } }) => {
    const document = documents.get(uri);
    if (document) documents.close(document);
    else log.warn(`Ignored the closing of ${uri}, which is not open`);
  });
}

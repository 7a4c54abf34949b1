import * as v from 'valibot';
import {
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
} from 'vscode-languageserver';
import { list, NUMBER, object, STRING } from '../../schema.js';
import { IN_DOCUMENT, RANGE } from '../params.js';
import type { Session } from '../session.js';

const VERSIONED = { uri: STRING, version: NUMBER };
const OPENED = { textDocument: object({ ...VERSIONED, text: STRING }) };
const CHANGED = {
  textDocument: object(VERSIONED),
  contentChanges: list(object({ range: v.nullish(RANGE), text: STRING })),
};

/** Opening, changing and closing a document acquire, reconcile and release its working copy. */
export function handleDocumentSync(session: Session): void {
  const { documents, log } = session;

  session.onNotification(DidOpenTextDocumentNotification.type, OPENED, ({ textDocument }) => {
    const earlier = documents.get(textDocument.uri);
    if (earlier) {
      log.warn(`${textDocument.uri} was open already; its new text replaces the old`);
      documents.close(earlier);
    }
    documents.open(textDocument);
  });

  session.onNotification(
    DidChangeTextDocumentNotification.type,
    CHANGED,
    ({ textDocument: { uri, version }, contentChanges }) => {
      const document = documents.get(uri);
      if (document) document.change(contentChanges, version);
      else log.warn(`Ignored a change to ${uri}, which is not open`);
    },
  );

  session.onNotification(DidCloseTextDocumentNotification.type, IN_DOCUMENT, ({ textDocument: { uri } }) => {
    const document = documents.get(uri);
    if (document) documents.close(document);
    else log.warn(`Ignored the closing of ${uri}, which is not open`);
  });
}

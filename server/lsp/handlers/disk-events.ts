import { resolve } from 'node:path';
import * as lsp from 'vscode-languageserver';
import { list, object, STRING } from '../../io/schema.js';
import { configNameOf } from '../../workspace/files/file-names.js';
import { GITIGNORE_NAME } from '../../workspace/ignore/ignore-rules.js';
import { IN_DOCUMENT, WITH_URI } from '../params.js';
import type { Session } from '../session.js';
import { pathsOf } from '../uris.js';

const CHANGES = { changes: list(WITH_URI) };
const FILES = { files: list(WITH_URI) };
const RENAMES = { files: list(object({ oldUri: STRING, newUri: STRING })) };

/** The server watches the disk itself, but the client's events may come sooner, or cover unwatched files. */
export function handleDiskEvents(session: Session): void {
  const { model, connection, client, documents, language } = session;
  const notice = (items: readonly { uri: string }[]): void => {
    for (const path of pathsOf(items)) model.$disk.notice(path);
  };

  session.onNotification(lsp.DidSaveTextDocumentNotification.type, IN_DOCUMENT, ({ textDocument }) =>
    notice([textDocument]),
  );
  session.onNotification(lsp.DidChangeWatchedFilesNotification.type, CHANGES, ({ changes }) => notice(changes));
  session.onNotification(lsp.DidCreateFilesNotification.type, FILES, ({ files }) => notice(files));
  session.onNotification(lsp.DidDeleteFilesNotification.type, FILES, ({ files }) => notice(files));
  session.onNotification(lsp.DidRenameFilesNotification.type, RENAMES, ({ files }) =>
    notice(files.flatMap(({ oldUri, newUri }) => [{ uri: oldUri }, { uri: newUri }])),
  );
  // A closed document is read from the disk again, and the editor may have saved it just now.
  documents.onClose(({ buffer }) => notice([buffer]));

  const foldersEvent = { event: object({ added: list(WITH_URI), removed: list(WITH_URI) }) };
  session.onNotification(lsp.DidChangeWorkspaceFoldersNotification.type, foldersEvent, ({ event }) => {
    const removed = pathsOf(event.removed).map((path) => resolve(path));
    session.setFolders([...model.folders.filter((folder) => !removed.includes(folder)), ...pathsOf(event.added)]);
  });

  session.onInitialized(() => {
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration || model.folders.length === 0) return;
    const names = [
      ...language.extensions.map((extension) => `*${extension}`),
      ...(language.fileNames ?? []),
      configNameOf(language),
      GITIGNORE_NAME,
    ];
    const watchers = names.map((name) => ({ globPattern: `**/${name}` }));
    const registration = connection.client.register(lsp.DidChangeWatchedFilesNotification.type, { watchers });
    session.inBackground('ask for file events', registration);
  });
}

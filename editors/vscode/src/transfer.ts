import {
  type CodeAction,
  CodeActionKind,
  type CodeActionProvider,
  CodeActionTriggerKind,
  type Position,
  type TextDocument,
  window,
} from 'vscode';
import {
  type DocumentSymbol,
  DocumentSymbolRequest,
  ExecuteCommandRequest,
  type LanguageClient,
} from 'vscode-languageclient/node';
import { pickDestination } from './destination.js';
import type { Server } from './server.js';

export const TRANSFERS = [
  { verb: 'Move', editorCommand: 'foo.moveToFile', serverCommand: 'foo.moveDeclaration' },
  { verb: 'Copy', editorCommand: 'foo.copyToFile', serverCommand: 'foo.copyDeclaration' },
] as const;

type Transfer = (typeof TRANSFERS)[number];

/** Moves or copies the declaration at the cursor to a file that the user picks. */
export async function transfer(server: Server, { verb, serverCommand }: Transfer): Promise<void> {
  try {
    const editor = window.activeTextEditor;
    if (editor?.document.languageId !== 'foo') throw new Error('Open a Foo file first');
    const { document, selection } = editor;
    const { version } = document;
    const client = await server.client();
    if (!client) throw new Error('The server is not running. Run "Foo: Restart Server"');
    const declaration = await declarationAt(client, document, selection.start);
    if (!declaration) throw new Error('Put the cursor in a declaration first');

    const uri = client.code2ProtocolConverter.asUri(document.uri);
    const source = { uri, position: declaration.selectionRange.start };
    const destination = await pickDestination(client, document, source, `${verb} '${declaration.name}' to`);
    if (destination === undefined) return;
    // The position may lie in another declaration by now.
    if (document.version !== version) throw new Error('The file changed while you were choosing. Try again');
    await client.sendRequest(ExecuteCommandRequest.type, { command: serverCommand, arguments: [source, destination] });
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    // In a notification, [text](target) in a file's name would be a link.
    void window.showErrorMessage(`Cannot ${verb.toLowerCase()}: ${reason.replaceAll('](', ']\u200b(')}`);
  }
}

/** Puts the two commands in the Refactor menu. They apply to every declaration, so they light no bulb. */
export function transferActions(server: Server): CodeActionProvider {
  return {
    async provideCodeActions(document, range, { triggerKind }): Promise<CodeAction[]> {
      if (triggerKind === CodeActionTriggerKind.Automatic) return [];
      const client = await server.client();
      const declaration = client && (await declarationAt(client, document, range.start));
      if (!declaration) return [];
      return TRANSFERS.map(({ verb, editorCommand }) => {
        const title = `${verb} '${declaration.name}' to file...`;
        return { title, kind: CodeActionKind.RefactorMove, command: { title, command: editorCommand } };
      });
    },
  };
}

async function declarationAt(
  client: LanguageClient,
  document: TextDocument,
  position: Position,
): Promise<DocumentSymbol | undefined> {
  const params = client.code2ProtocolConverter.asDocumentSymbolParams(document);
  const symbols = (await client.sendRequest(DocumentSymbolRequest.type, params)) as DocumentSymbol[] | null;
  // Where two declarations touch, the cursor stands at the start of the second.
  return symbols?.findLast(({ range }) => client.protocol2CodeConverter.asRange(range).contains(position));
}

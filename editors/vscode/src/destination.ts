import { type QuickPickItem, type TextDocument, Uri, window, workspace } from 'vscode';
import { type LanguageClient, type Position, RequestType } from 'vscode-languageclient/node';

/** A place in a declaration. */
export interface Source {
  uri: string;
  position: Position;
}

const DESTINATIONS = new RequestType<Source, { uri: string; label: string }[], void>('foo/destinations');

/** Asks the user for a file that can take the declaration at `source`, which lies in `document`. Returns its URI. */
export async function pickDestination(
  client: LanguageClient,
  document: TextDocument,
  source: Source,
  title: string,
): Promise<string | undefined> {
  const destinations = await client.sendRequest(DESTINATIONS, source);
  const items: (QuickPickItem & { uri?: string })[] = [
    // In a label, $(name) would be an icon.
    ...destinations.map(({ uri, label }) => ({ uri, label: label.replace(/\$\([\w~-]+\)/g, '\\$&') })),
    { label: '$(new-file) New File...', alwaysShow: true },
  ];
  const picked = await window.showQuickPick(items, { title, placeHolder: 'Select the destination' });
  if (!picked) return undefined;
  if (picked.uri !== undefined) return picked.uri;

  const folder = document.isUntitled ? workspace.workspaceFolders?.[0]?.uri : Uri.joinPath(document.uri, '..');
  const defaultUri = folder && Uri.joinPath(folder, 'new.foo');
  const file = await window.showSaveDialog({ title, defaultUri, filters: { Foo: ['foo'] } });
  return file && client.code2ProtocolConverter.asUri(file);
}

import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import { DidChangeConfigurationNotification } from 'vscode-languageserver';
import { JSON_OBJECT } from '../../io/schema.js';
import type { Session } from '../session.js';
import { sectionOf } from '../settings.js';
import { uriOfPath } from '../uris.js';

/** Applies the settings that a client sends. If the client supports it, this also requests each folder's settings. */
export function handleSettings(session: Session): void {
  const { connection, client, model, settings } = session;
  const section = model.$language.id;
  /** This is our section of the client's last notification. It overrides the requested settings that have no scope. */
  let sent: unknown;
  let byFolder = new Map<string, unknown>();
  let lastRequest = 0;

  const ask = async (): Promise<void> => {
    if (!client.workspace?.configuration) return;
    const request = ++lastRequest;
    const { folders } = model;
    const items = [{ section }, ...folders.map((path) => ({ section, scopeUri: uriOfPath(path) }))];
    const answer: unknown = await connection.workspace.getConfiguration(items);
    if (request !== lastRequest) return;
    const [general, ...scoped] = Array.isArray(answer) ? (answer as unknown[]) : [];
    const sections = folders.map((folder, index) => [folder, scoped[index]] as const);
    byFolder = new Map(sections.filter(([, own]) => v.is(JSON_OBJECT, own) && !isDeepStrictEqual(own, general)));
    settings.update(sent ?? general, byFolder);
  };
  const askIfPossible = (): void => session.inBackground('get the settings', ask());

  session.onInitialized(() => {
    askIfPossible();
    if (!client.workspace?.didChangeConfiguration?.dynamicRegistration) return;
    const registration = connection.client.register(DidChangeConfigurationNotification.type, { section });
    session.inBackground('ask for changes of settings', registration);
  });
  session.onFoldersChange(askIfPossible);
  session.onNotification(DidChangeConfigurationNotification.type, {}, (params) => {
    sent = sectionOf(params.settings, section);
    if (sent || !client.workspace?.configuration) settings.update(sent, byFolder);
    askIfPossible();
  });
}

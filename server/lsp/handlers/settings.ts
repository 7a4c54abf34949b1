import { DidChangeConfigurationNotification } from 'vscode-languageserver';
import { type FooOptions, readOptions } from '../../disk/options.js';
import { isRecord } from '../../is-record.js';
import type { Session } from '../session.js';

const SECTION = 'foo';

/** Takes the editor's settings in all three ways that clients give them. Later ones lie over those of `initialize`. */
export function handleSettings(session: Session): void {
  const { connection, client, model, log, initializationOptions } = session;
  const read = (table: unknown): Partial<FooOptions> =>
    isRecord(table) ? readOptions(table, `${SECTION}.`, (mistake) => log.show(`The setting ${mistake}`)) : {};
  const initial = read(sectionOf(initializationOptions) ?? initializationOptions);
  const apply = (table: unknown): void => model.setOptions({ ...initial, ...read(table) });
  model.setOptions(initial);

  const ask = (): void => {
    if (client.workspace?.configuration)
      session.inBackground('get the settings', connection.workspace.getConfiguration(SECTION).then(applyIfGiven));
  };
  const applyIfGiven = (table: unknown): void => {
    if (isRecord(table)) apply(table);
  };
  session.onInitialized(() => {
    ask();
    if (!client.workspace?.didChangeConfiguration?.dynamicRegistration) return;
    const registration = connection.client.register(DidChangeConfigurationNotification.type, { section: SECTION });
    session.inBackground('ask for changes of settings', registration);
  });
  session.onNotification(DidChangeConfigurationNotification.type, {}, ({ settings }) => {
    const section = sectionOf(settings);
    if (section || !client.workspace?.configuration) apply(section);
    else ask();
  });
}

function sectionOf(settings: unknown): Record<string, unknown> | undefined {
  const section = isRecord(settings) ? settings[SECTION] : undefined;
  return isRecord(section) ? section : undefined;
}

import { isDeepStrictEqual } from 'node:util';
import type { Diagnostic } from 'vscode-languageserver';
import type { Session } from '../session.js';
import { ClosedFiles } from './closed-files.js';
import { OpenFiles } from './open-files.js';
import { changesOptions, configDiagnostics } from './reports.js';

/** Pushes the diagnostics of open documents, closed files and configuration files. */
export function pushDiagnostics(session: Session): void {
  const { documents, model } = session;
  const [openFiles, closedFiles] = [new OpenFiles(session), new ClosedFiles(session)];
  documents.onClose(({ buffer }) => closedFiles.takeOver(buffer.uri));
  documents.onFinished(() => openFiles.finishNow());
  model.listen(({ delta }) => (changesOptions(delta) ? openFiles.applyChangedOptions() : undefined), ['change']);
  // No delta reports a change to a configuration file in an ignored folder or outside the workspace.
  model.$disk.pollListeners.push(() => openFiles.applyChangedOptions());
  session.onInitialized(() => {
    pushConfigMistakes(session);
    closedFiles.start();
  });
}

function pushConfigMistakes(session: Session): void {
  let shown = new Map<string, Diagnostic[]>();
  const update = (): void => {
    const current = configDiagnostics(session);
    for (const uri of new Set([...shown.keys(), ...current.keys()])) {
      if (!isDeepStrictEqual(shown.get(uri), current.get(uri)))
        void session.connection.sendDiagnostics({ uri, diagnostics: current.get(uri) ?? [] });
    }
    shown = current;
  };
  session.model.$roots.onMistakesChange = update;
  update();
}

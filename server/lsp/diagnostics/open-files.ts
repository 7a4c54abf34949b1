import { isDeepStrictEqual } from 'node:util';
import type { Diagnostic } from 'vscode-languageserver';
import { Backlog } from '../../../shared/time-slices.js';
import type { OpenDocument } from '../open-document.js';
import type { Session } from '../session.js';
import { advanceToDiagnostics, diagnosticsOf } from './reports.js';

/** Pushes the diagnostics of open documents: at once after an edit, and in the background after a change elsewhere. */
export class OpenFiles extends Backlog {
  readonly #outdated = new Set<OpenDocument>();
  readonly #shown = new WeakMap<OpenDocument, Diagnostic[]>();
  readonly #hiddenWarnings = new WeakMap<OpenDocument, readonly string[]>();

  constructor(private readonly session: Session) {
    super();
    const { dependencies, documents, model } = session;
    documents.onValidated((document) => {
      // Diagnostics depend on configuration files, and some of those are polled, so poll again soon.
      model.$disk.resetBackOff();
      // Unchanged diagnostics are sent too, because editors drop a diagnostic when its text is replaced.
      this.#shown.delete(document);
      if (session.language.exactKinds && !advanceToDiagnostics(session, document.file)) this.#queue([document]);
      else this.#publish(document);
    });
    documents.onClose((document) => this.#outdated.delete(document));
    dependencies.onOutdated((files) => {
      const locations = new Set(files.map(({ location }) => location));
      this.#queue(documents.all.filter(({ file }) => locations.has(file.location)));
    });
  }

  get isDone(): boolean {
    return this.#outdated.size === 0;
  }

  applyChangedOptions(): void {
    for (const document of this.session.documents.all) {
      const { file } = document;
      // A document that needs reconciling gets new diagnostics anyway.
      if (file.needsReconciling || this.#outdated.has(document)) continue;
      if (!isDeepStrictEqual(this.#hiddenWarnings.get(document), file.$options.ignoredWarnings))
        file.reconcile({ force: true });
    }
  }

  protected step(): void {
    const [document] = this.#outdated;
    if (document && advanceToDiagnostics(this.session, document.file) && this.#outdated.has(document))
      this.#publish(document);
  }

  #queue(documents: readonly OpenDocument[]): void {
    for (const document of documents) this.#outdated.add(document);
    this.finish().catch(this.session.log.report);
  }

  #publish(document: OpenDocument): void {
    const { client, connection } = this.session;
    const { file, buffer } = document;
    this.#outdated.delete(document);
    this.#hiddenWarnings.set(document, file.$options.ignoredWarnings);
    const diagnostics = diagnosticsOf(this.session, file.body, buffer.uri);
    if (isDeepStrictEqual(diagnostics, this.#shown.get(document))) return;
    this.#shown.set(document, diagnostics);
    const version = client.textDocument?.publishDiagnostics?.versionSupport ? buffer.version : undefined;
    void connection.sendDiagnostics({ uri: buffer.uri, version, diagnostics });
  }
}

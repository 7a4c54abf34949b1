import { isDeepStrictEqual } from 'node:util';
import type { Diagnostic } from 'vscode-languageserver';
import type { ElementDelta } from '../../../shared/delta/delta.js';
import { attempt } from '../../../shared/errors.js';
import { Backlog } from '../../../shared/time-slices.js';
import type { Project, WorkspaceContainer } from '../../workspace/containers.js';
import { WorkspaceFile } from '../../workspace/file.js';
import type { Session } from '../session.js';
import { diskUriOf, normalize, pathOf } from '../uris.js';
import { advanceToDiagnostics, changesOptions, currentDiagnostics } from './reports.js';

/**
 * Pushes the diagnostics of files that are not open, in the projects whose settings ask for that.
 * A delta only queues the outdated elements. They are then checked in the background, in time slices.
 */
export class ClosedFiles extends Backlog {
  /** This holds what the client was sent, by normalized URI. Files without diagnostics are left out. */
  readonly #shown = new Map<string, Diagnostic[]>();
  readonly #outdated = new Map<string, WorkspaceContainer | WorkspaceFile>();
  /** The files at these URIs may be gone. Each is looked up again, because it may only have a new handle. */
  readonly #maybeDeleted = new Set<string>();
  /** This holds the comma-separated paths of the workspace folders that have `workspaceDiagnostics` turned on. */
  #coveredFolders = '';

  constructor(private readonly session: Session) {
    super();
  }

  get isDone(): boolean {
    return this.#outdated.size + this.#maybeDeleted.size === 0;
  }

  start(): void {
    const { model, dependencies, settings } = this.session;
    model.listen(({ delta }) => this.#invalidate(delta), ['change']);
    dependencies.onOutdated((files) => {
      for (const file of files) this.#outdated.set(file.key, file);
      this.#runInBackground();
    });
    settings.onChange(() => {
      if (this.#coveredFolders !== this.#findCoveredFolders()) this.#invalidateAll();
    });
    this.#invalidateAll();
  }

  /** Replaces the diagnostics of a document that was just closed with those of its file, or clears them. */
  takeOver(uri: string): void {
    this.#send(uri, this.#diagnosticsAt(normalize(uri)));
  }

  protected step(): void {
    const [uri] = this.#maybeDeleted;
    const [element] = this.#outdated.values();
    if (uri !== undefined) {
      this.#maybeDeleted.delete(uri);
      this.#update(uri, () => this.#diagnosticsAt(uri));
    } else if (element instanceof WorkspaceFile) {
      this.#check(element);
    } else if (element) {
      this.#outdated.delete(element.key);
      const children = this.#covers(element.project) ? attempt(() => element.children) : undefined;
      for (const child of children ?? []) this.#outdated.set(child.key, child);
    }
  }

  #invalidate(delta: ElementDelta): void {
    if (changesOptions(delta)) return this.#invalidateAll();
    if (this.#coveredFolders === '') return;
    let hasLostFolder = false;
    for (const { element, kind, replacesElement } of delta.walk()) {
      const isFile = element instanceof WorkspaceFile;
      if (isFile || replacesElement) this.#outdated.set(element.key, element as WorkspaceContainer | WorkspaceFile);
      hasLostFolder ||= !isFile && replacesElement && kind !== 'added';
    }
    if (hasLostFolder) this.#markAllMaybeDeleted();
    this.#runInBackground();
  }

  #invalidateAll(): void {
    const { model, log } = this.session;
    this.#coveredFolders = this.#findCoveredFolders();
    this.#markAllMaybeDeleted();
    this.#runInBackground();
    if (this.#coveredFolders === '') return;
    const invalidateProjects = (): void => {
      for (const project of model.projects) this.#outdated.set(project.key, project);
      this.#runInBackground();
    };
    model.$disk.scan().then(invalidateProjects, log.report);
  }

  #markAllMaybeDeleted(): void {
    for (const uri of this.#shown.keys()) this.#maybeDeleted.add(uri);
  }

  #runInBackground(): void {
    this.finish().catch(this.session.log.report);
  }

  #check(file: WorkspaceFile): void {
    const isWanted = this.#isWanted(file);
    if (isWanted && !advanceToDiagnostics(this.session, file)) return;
    this.#outdated.delete(file.key);
    const uri = diskUriOf(file);
    if (isWanted) this.#update(uri, () => currentDiagnostics(this.session, file, uri));
    else if (this.#shown.has(uri)) this.#maybeDeleted.add(uri);
  }

  #update(uri: string, compute: () => Diagnostic[]): void {
    if (this.session.documents.get(uri)) {
      // The open document's own diagnostics have taken the place of these.
      this.#shown.delete(uri);
      return;
    }
    const diagnostics = compute();
    if (!isDeepStrictEqual(diagnostics, this.#shown.get(uri) ?? [])) this.#send(uri, diagnostics);
  }

  #send(uri: string, diagnostics: Diagnostic[]): void {
    if (diagnostics.length > 0) this.#shown.set(normalize(uri), diagnostics);
    else this.#shown.delete(normalize(uri));
    void this.session.connection.sendDiagnostics({ uri, diagnostics });
  }

  /** A file's diagnostics are sent under one URI only, even if several links lead to it. */
  #diagnosticsAt(uri: string): Diagnostic[] {
    const path = pathOf(uri);
    const file = path === undefined ? undefined : this.session.model.fileAt(path);
    return file && this.#isWanted(file) && diskUriOf(file) === uri ? currentDiagnostics(this.session, file, uri) : [];
  }

  #isWanted(file: WorkspaceFile): boolean {
    return this.#covers(file.project) && file.isStored() && !file.isWorkingCopy;
  }

  /** Returns whether `workspaceDiagnostics` applies. As in the `check` command, outside projects are skipped. */
  #covers(project: Project): boolean {
    return project.$root?.workspaceFolder !== undefined && this.session.settings.of(project).workspaceDiagnostics;
  }

  #findCoveredFolders(): string {
    const covered = this.session.model.$workspaceProjects.filter((project) => this.#covers(project));
    return covered.map(({ path }) => path).join();
  }
}

import { Emitter, type TextDocumentItem } from 'vscode-languageserver';
import { DeltaFlag } from '../../shared/delta/delta.js';
import { attempt, type ModelError } from '../../shared/errors.js';
import { readText } from '../workspace/disk/read-file.js';
import { statIfPresent } from '../workspace/disk/stamp.js';
import type { FooFile } from '../workspace/file.js';
import type { FooModel } from '../workspace/model.js';
import { withOwner } from '../foo/model/scratch.js';
import type { Log } from './log.js';
import { OpenDocument } from './open-document.js';
import { diskUriOf, normalize, pathOf } from './uris.js';

/** Maps the client's URIs to the model's files and back, and keeps a working copy for each open document. */
export class Documents {
  readonly #byUri = new Map<string, OpenDocument>();
  readonly #reconciled = new Emitter<OpenDocument>();
  readonly #closed = new Emitter<OpenDocument>();
  readonly onReconcile = this.#reconciled.event;
  readonly onClose = this.#closed.event;

  constructor(
    private readonly model: FooModel,
    private readonly log: Log,
  ) {
    model.listen(
      ({ delta }) => {
        if (![...delta.walk()].some((each) => each.has(DeltaFlag.WORKING_COPY))) this.#reassignHandles();
      },
      ['change'],
    );
  }

  get all(): OpenDocument[] {
    return [...this.#byUri.values()];
  }

  /** The open document with this URI, however it is encoded. */
  get(uri: string): OpenDocument | undefined {
    return this.#byUri.get(normalize(uri));
  }

  /** The open document that shows a file. The handle may be from before the document got its present one. */
  showing(file: FooFile): OpenDocument | undefined {
    if (this.#byUri.size === 0) return undefined;
    const { location, owner } = file;
    return this.all.find((document) => document.file.owner === owner && document.file.location === location);
  }

  uriOf(file: FooFile): string {
    return this.showing(file)?.buffer.uri ?? diskUriOf(file);
  }

  open(item: TextDocumentItem): void {
    const file = this.#handleFor(item.uri);
    const shared = isSearchable(item.uri) && !file.isWorkingCopy;
    const copy = shared ? file : file.ownedBy(this.model.createOwner());
    this.#byUri.set(
      normalize(item.uri),
      new OpenDocument(item, copy, (document) => void this.#reconciled.fire(document)),
    );
  }

  close(document: OpenDocument): void {
    this.#byUri.delete(normalize(document.buffer.uri));
    document.close();
    this.#closed.fire(document);
    if (this.all.some(({ file }) => file.owner)) this.#reassignHandles();
  }

  reconcileAll(): void {
    for (const { file } of this.all) file.reconcile();
  }

  /**
   * Calls `use` with the file at `uri`, brought up to date. A file that the model does not list is read into a private
   * copy for the call. A missing one counts as holding `fallback` if that is given, and else gives undefined.
   */
  read<T>(uri: string, use: (file: FooFile) => T, fallback?: string): T | undefined {
    const file = this.get(uri)?.file ?? this.#handleFor(uri);
    const path = pathOf(uri);
    if (file.exists() && attempt(() => this.freshen(file).body, this.#reportUnlessMissing)) return use(file);
    if (path === undefined) return undefined;
    const text = statIfPresent(path) ? attempt(() => readText(path).text, this.#reportUnlessMissing) : fallback;
    return text === undefined ? undefined : withOwner(this.model, (owner) => use(owner.acquire(file, text)));
  }

  /** Makes a file's body reflect its buffer or the disk as it is now, even if no event has said so yet. */
  freshen(file: FooFile): FooFile {
    if (file.isWorkingCopy) file.reconcile();
    else if (file.isOpen && file.body.snapshot.isExpired) file.close();
    return file;
  }

  #handleFor(uri: string): FooFile {
    const path = pathOf(uri);
    return path === undefined ? this.model.externalFile(normalize(uri)) : this.model.fileAt(path);
  }

  /** Which handle a URI has depends on the projects, and on whether another URI of the same file is open. */
  #reassignHandles(): void {
    for (const document of this.all) {
      const { uri } = document.buffer;
      const file = this.#handleFor(uri);
      const { owner } = document.file;
      if (isSearchable(uri) && !file.isWorkingCopy) document.moveTo(file);
      else if (!file.ownedBy(owner).equals(document.file))
        document.moveTo(file.ownedBy(owner ?? this.model.createOwner()));
    }
  }

  readonly #reportUnlessMissing = (error: ModelError): void => {
    if (error.code !== 'ELEMENT_DOES_NOT_EXIST') this.log.report(error);
  };
}

/** Other schemes, such as `git:`, show versions of files that search knows already. */
function isSearchable(uri: string): boolean {
  return /^(file|untitled):/i.test(uri);
}

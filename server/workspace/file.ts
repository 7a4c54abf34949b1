import { dirname, isAbsolute } from 'node:path';
import { attempt } from '../../shared/errors.js';
import type { BodyView } from '../../shared/model/body-view.js';
import { doesNotExist } from '../../shared/model/element.js';
import { FileBody } from '../../shared/model/file-body.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import { SourceFile } from '../../shared/model/source-file.js';
import type { Problem, Structure } from '../../shared/outline/outline.js';
import { OutlineTable } from '../../shared/outline/outline-table.js';
import { NO_REFERENCES } from '../../shared/references/reference-info.js';
import type { TextRange } from '../../shared/text/range.js';
import type { RangeList } from '../../shared/text/range-list.js';
import { Snapshot } from '../../shared/text/snapshot.js';
import { Threshold } from '../../shared/threshold.js';
import { type Steps, stepsTo } from '../../shared/time-slices.js';
import { isSourceName } from './files/file-names.js';
import { isTooLarge, TOO_LARGE_CODE, tooLargeMessage } from './files/limits.js';
import { decodeFile, readText } from './files/read-file.js';
import { isFolder, isUntouched, readStamped, statIfPresent } from './files/stamp.js';
import { followWrites } from './follow-writes.js';
import type { Handles } from './handles.js';
import type { ProjectOptions } from './projects/options.js';
import { inheritedOptions } from './projects/project-config.js';
import { fileAt } from './write/file-identity.js';
import { isWriteProtected } from './write/write-bytes.js';
import { writeText } from './write/write-file.js';

const FEW_COMMENTS = new Threshold(16, { low: 1 });

/** What the body of a file holds beside its declarations and problems. */
export interface FileProperties {
  /** In source order. */
  readonly comments: readonly TextRange[];
  /** @internal Whether the outline is empty only because the text was not parsed, or the parser failed or gave up. */
  readonly hasLostOutline?: boolean;
}

/** @internal A name that a declaration introduces but that is not a declaration itself, such as a parameter. */
export interface InnerName {
  readonly range: TextRange;
  readonly description: string;
}

export type WorkspaceFileBody = WorkspaceFile['body'];

/** This is the handle of a source file on disk, or of a text without a file, such as an untitled document. */
export abstract class WorkspaceFile<H extends Handles = Handles> extends SourceFile<FileProperties, H['declaration']> {
  declare readonly parent: H['container'];

  override get model(): H['model'] {
    return this.parent.model;
  }

  get project(): H['project'] {
    return this.parent.project;
  }

  /** Returns the absolute path. For a text without a file, it returns the identifier that was given, such as a URI. */
  get path(): string {
    return this.parent.$pathOf(this.name);
  }

  /** The path from the project's folder, with `/`. */
  get pathInProject(): string {
    return [...this.parent.$namesInProject, this.name].join('/');
  }

  /** The path with all links resolved. */
  get location(): string {
    return this.model.$disk.tree.links.resolve(this.path);
  }

  ownedBy(owner: WorkingCopyOwner | undefined): H['file'] {
    return this.model.$createFile(this.parent, this.name, owner);
  }

  isStored(): boolean {
    return this.parent.$diskFolder?.entries.get(this.name)?.type === 'source';
  }

  /** Also true for a file in a library, and for one in a nested project that is named through the outer project. */
  override exists(): boolean {
    return super.exists() || this.#inNestedProject !== undefined || this.#existsInLibrary;
  }

  override get body(): FileBody<FileProperties, H['declaration'], this> {
    if (super.exists()) return super.body;
    return (this.#existsInLibrary ? this.$unlistedBody() : (this.#inNestedProject?.body ?? super.body)) as never;
  }

  /** @internal The handle under which a project lists this file. For a file in a nested project, that may be another handle. */
  get $listed(): this | undefined {
    return this.isStored() ? this : (this.#inNestedProject as this | undefined);
  }

  /** Also true for a file on disk that is ignored, lies in no project, or has only just appeared. */
  override hasStoredText(): boolean {
    return this.isStored() || (isAbsolute(this.path) && (fileAt(this.path)?.isFile() ?? false));
  }

  /** @internal A file that a project lists is that project's own, even if another project has it in a library. */
  get $isInLibrary(): boolean {
    return this.model.$disk.tree.roots.isInLibrary(this.location) && !this.isStored();
  }

  /** @internal A file outside its project's listing gets the options of the nearest configuration file above it. */
  get $options(): ProjectOptions {
    const { project, model, path } = this;
    if (this.isStored() || !isAbsolute(path)) return project.options;
    return { ...model.$disk.tree.settingsOf(project.$root), ...inheritedOptions(model.$language, dirname(path)) };
  }

  /** @internal Returns whether the language has references to declared names. Foo has none. */
  get $hasUses(): boolean {
    return true;
  }

  /** @internal Returns the language's folding ranges, in addition to those of declarations and comments. */
  $foldRanges?(body: WorkspaceFileBody): Iterable<TextRange>;

  // The next two methods are on the file, since making a declaration's handle would scan the file for duplicates.

  /** @internal Returns the name at `offset` that is declared inside a declaration, such as a parameter. */
  $innerNameAt?(body: BodyView, offset: number): InnerName | undefined;

  /** @internal Returns the ranges between a name and its whole declaration, innermost first. */
  $selectionsAt?(body: BodyView, offset: number): readonly TextRange[];

  /** @internal The body of a file that no project lists. Nothing watches such a file, so each call checks the disk. */
  $unlistedBody(): FileBody {
    const { files } = this.model.$store;
    // A body under the handle's own key would make the file exist for as long as it stays in the cache.
    const key = `${this.key}!unlisted`;
    const cached = files.get(key);
    if (cached && !cached.snapshot.isExpired) return cached;
    const body = this.$bodyFor(this.read());
    files.set(key, body);
    return body;
  }

  /** @internal A body for the empty text. The parser is not called, because many parsers reject that text. */
  $emptyBody(): WorkspaceFileBody {
    const source = { table: new OutlineTable([], ''), createHandle: this.createDeclaration.bind(this) };
    return new FileBody(this, new Snapshot(''), { comments: [] }, source, []);
  }

  protected read(): Snapshot {
    const folder = this.parent.$diskFolder;
    const entry = folder?.entries.get(this.name);
    const isListed = folder && entry?.type === 'source';
    if (!isListed && !this.hasStoredText()) throw doesNotExist(this);
    const { path } = this;
    const { bytes, stamp } = isListed ? folder.readSource(entry) : readStamped(path);
    const { text } = decodeFile(path, bytes);
    const snapshot = new Snapshot(text, () => attempt(() => readText(path).text) === text);
    return snapshot.$withQuickTest(isUntouched.bind(null, path, stamp));
  }

  protected override write(text: string, lastSaved: string, force: boolean): void {
    const { path, model } = this;
    if (!isAbsolute(path) || !isFolder(dirname(path))) throw doesNotExist(this.parent);
    followWrites([this], () => writeText(path, text, force ? undefined : lastSaved, model.$onError));
  }

  protected override isWriteProtected(): boolean {
    return isWriteProtected(this.path);
  }

  protected parse(text: string, previous?: FileBody): Steps<Structure<FileProperties>> {
    if (!isTooLarge(text)) return this.$parseText(text, previous);
    return stepsTo(unparsed('warning', TOO_LARGE_CODE, tooLargeMessage(this.name)));
  }

  /** @internal */
  protected $parseText(text: string, previous?: FileBody): Steps<Structure<FileProperties>> {
    return this.model.$language.parseInSteps(text, this, previous);
  }

  get #existsInLibrary(): boolean {
    if (this.owner || !this.$isInLibrary) return false;
    return isSourceName(this.model.$language, this.name) && statIfPresent(this.path)?.isFile() === true;
  }

  get #inNestedProject(): WorkspaceFile | undefined {
    const file = this.owner || this.parent.$diskFolder ? undefined : this.parent.$inInnermostProject.file(this.name);
    return file?.isStored() ? file : undefined;
  }
}

/** @internal The result for a file that could not be parsed: no declarations, and one problem that says why. */
export function unparsed(severity: Problem['severity'], code: string, message: string): Structure<FileProperties> {
  const problems = [{ code, severity, message, range: { start: 0, end: 0 } }];
  return {
    table: new OutlineTable([], ''),
    properties: withLostOutline([]),
    problems,
    readReferenceInfo: () => ({ ...NO_REFERENCES, isBroken: true, isIncomplete: true }),
  };
}

/** @internal The mark is not enumerable, so that programs see only the documented properties. */
export function withLostOutline(comments: readonly TextRange[]): FileProperties {
  return Object.defineProperty({ comments }, 'hasLostOutline', { value: true });
}

/** @internal Indexing never looks at comments, so if there are many they become objects only on demand. */
export function propertiesWith(list: RangeList): FileProperties {
  if (list.length <= FEW_COMMENTS.value) return { comments: list.toArray() };
  let comments: FileProperties['comments'] | undefined;
  return {
    get comments() {
      return (comments ??= list.toArray());
    },
  };
}

import { dirname, isAbsolute } from 'node:path';
import { attempt } from '../../shared/errors.js';
import type { FileBody } from '../../shared/model/body.js';
import { doesNotExist, type Element } from '../../shared/model/element.js';
import type { MementoStep } from '../../shared/model/memento.js';
import type { DeclarationOutline, Outline, Problem } from '../../shared/outline/outline.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import type { SourceElement } from '../../shared/model/source-element.js';
import { SourceFile } from '../../shared/model/source-file.js';
import { Snapshot } from '../../shared/text/snapshot.js';
import { fileAt } from './disk/file-identity.js';
import { isTooLarge, TOO_LARGE_CODE, tooLargeMessage } from './disk/limits.js';
import { readText } from './disk/read-file.js';
import { isFolder } from './disk/stamp.js';
import { isWriteProtected } from './disk/write-bytes.js';
import { writeText } from './disk/write-file.js';
import type { FileProperties } from '../foo/syntax/outline.js';
import { parse } from '../foo/syntax/parser.js';
import { reparse } from '../foo/syntax/reparse.js';
import { type FooDeclaration, type FooDeclarationBody, FooDef, FooVar, outlineOf } from '../foo/model/declarations.js';
import type { FooContainer, FooProject } from './containers.js';
import { followWrites } from './follow-writes.js';
import type { FooModel } from './model.js';
import { findDuplicates, isDuplicateWarning } from '../foo/model/validation.js';

/** The declarations, comments and problems of a file. */
export type FooFileBody = FooFile['body'];

/** A `.foo` file, or a text that stands in for one. */
export class FooFile extends SourceFile<FileProperties, FooDeclaration> {
  declare readonly parent: FooContainer;

  override get model(): FooModel {
    return this.parent.model;
  }

  get project(): FooProject {
    return this.parent.project;
  }

  /** The absolute path. For a text that has none, the name that it was given, such as a URI. */
  get path(): string {
    return this.parent.pathOf(this.name);
  }

  /** The path from the project's folder, with `/`. */
  get pathInProject(): string {
    return [...this.parent.namesInProject, this.name].join('/');
  }

  /** The path with all links resolved. */
  get location(): string {
    return this.model.workspace.tree.links.resolve(this.path);
  }

  get variables(): FooVar[] {
    return this.children.filter((child) => child instanceof FooVar);
  }

  get functions(): FooDef[] {
    return this.children.filter((child) => child instanceof FooDef);
  }

  variable(name: string, occurrence = 1): FooVar {
    return new FooVar(this, name, occurrence);
  }

  function(name: string, arity: number, occurrence = 1): FooDef {
    return new FooDef(this, name, occurrence, arity);
  }

  override elementAt(offset: number, base?: Snapshot): FooFile | FooDeclaration | undefined {
    return super.elementAt(offset, base) as FooFile | FooDeclaration | undefined;
  }

  ownedBy(owner: WorkingCopyOwner | undefined): FooFile {
    return new FooFile(this.parent, this.name, owner);
  }

  isStored(): boolean {
    return this.parent.diskFolder?.entries.get(this.name)?.type === 'source';
  }

  /** Also true for a file on disk that is ignored, lies in no project, or has only just appeared. */
  override hasStoredText(): boolean {
    return this.isStored() || (isAbsolute(this.path) && (fileAt(this.path)?.isFile() ?? false));
  }

  protected read(): Snapshot {
    if (!this.hasStoredText()) throw doesNotExist(this);
    const folder = this.parent.diskFolder;
    const entry = folder?.entries.get(this.name);
    const text = folder && entry?.type === 'source' ? folder.readSource(entry) : readText(this.path).text;
    return new Snapshot(text, () => attempt(() => readText(this.path).text) === text);
  }

  protected override write(text: string, lastSaved: string, force: boolean): void {
    const { path, model } = this;
    if (!isAbsolute(path) || !isFolder(dirname(path))) throw doesNotExist(this.parent);
    followWrites([this], () => writeText(path, text, force ? undefined : lastSaved, model.$reportError));
  }

  protected override isWriteProtected(): boolean {
    return isWriteProtected(this.path);
  }

  protected parse(text: string, previous?: FileBody<FileProperties, FooDeclaration>): Outline<FileProperties> {
    if (isTooLarge(text)) {
      const range = { start: 0, end: 0 };
      const problem: Problem = {
        code: TOO_LARGE_CODE,
        severity: 'warning',
        message: tooLargeMessage(this.name),
        range,
      };
      return { declarations: [], properties: { comments: [] }, problems: [problem] };
    }
    if (!previous) return parse(text);
    const { snapshot, childBodies, properties, problems } = previous;
    const earlier = {
      declarations: childBodies.map(outlineOf),
      properties,
      problems: problems.filter((problem) => !isDuplicateWarning(problem)),
    };
    return reparse(text, snapshot.text, earlier);
  }

  protected createDeclaration(
    _parent: SourceElement,
    { name, arity }: DeclarationOutline,
    occurrence: number,
  ): FooDeclaration {
    return this.#declaration(name, arity, occurrence);
  }

  protected override validate(declarations: readonly FooDeclarationBody[]): readonly Problem[] {
    return findDuplicates(declarations);
  }

  protected override childFor({ name, arity, occurrence }: MementoStep): Element | undefined {
    return name === '' ? undefined : this.#declaration(name, arity, occurrence);
  }

  #declaration(name: string, arity: number | undefined, occurrence: number): FooDeclaration {
    return arity === undefined ? this.variable(name, occurrence) : this.function(name, arity, occurrence);
  }
}

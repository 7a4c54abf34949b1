import type { Element } from '../../shared/model/element.js';
import { decodeSteps, type Delimiter, encodeStep, type MementoStep } from '../../shared/model/memento.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import type { SourceElement } from '../../shared/model/source-element.js';
import type { DeclarationOutline } from '../../shared/outline/outline.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import { Folder, Project, type WorkspaceContainer } from '../workspace/containers.js';
import { WorkspaceDeclaration } from '../workspace/declaration.js';
import { WorkspaceFile } from '../workspace/file.js';
import { WorkspaceModel, type WorkspaceOptions } from '../workspace/model.js';
import { onOneLine } from './check-values.js';
import { type Language, languageOf } from './definition.js';
import { SearchEngine } from './search-engine.js';
import type { DetailProperties } from './tables.js';

/** @internal */
export function createModel(language: Language, folders: readonly string[], options: WorkspaceOptions): WorkspaceModel {
  return language.createModel?.(folders, options) ?? new Workspace(language, folders, options);
}

export interface LanguageHandles<Kind extends string> {
  model: Workspace<Kind>;
  container: WorkspaceContainer<LanguageHandles<Kind>>;
  project: Project<LanguageHandles<Kind>>;
  folder: Folder<LanguageHandles<Kind>>;
  file: LanguageFile<Kind>;
  declaration: LanguageDeclaration<Kind>;
}

/** The projects in some folders, for a language that is defined by its parser. */
export class Workspace<Kind extends string = string> extends WorkspaceModel<LanguageHandles<Kind>> {
  /** Finds references and type hierarchies. */
  readonly searchEngine: SearchEngine<Kind> = new SearchEngine(this);
  readonly #weights = new Map(Object.keys(languageOf(this).kinds).map((kind, index) => [kind, index]));

  /** @internal */
  $createFolder(parent: LanguageHandles<Kind>['container'], name: string): LanguageHandles<Kind>['folder'] {
    return new Folder(parent, name);
  }

  /** @internal */
  $createFile(parent: LanguageHandles<Kind>['container'], name: string, owner?: WorkingCopyOwner): LanguageFile<Kind> {
    return new LanguageFile(parent, name, owner);
  }

  /** @internal */
  protected $createProject(name: string, externalLocation?: string): LanguageHandles<Kind>['project'] {
    return new Project(this, name, externalLocation);
  }

  /** A stored memento may have line breaks in a declaration's name, which has spaces in their place now. */
  override fromMemento(memento: string): Element | undefined {
    const migrate = (step: MementoStep): string =>
      encodeStep(step.delimiter === '^' ? { ...step, name: step.name.replace(/(?<=:).*/s, onOneLine) } : step);
    return super.fromMemento(/[\r\n]/.test(memento) ? decodeSteps(memento).map(migrate).join('') : memento);
  }

  protected override weightOfKind(kind: string): number {
    return this.#weights.get(kind) ?? 0;
  }
}

/** A source file of a defined language. */
export class LanguageFile<Kind extends string = string> extends WorkspaceFile<LanguageHandles<Kind>> {
  override elementAt(offset: number, base?: Snapshot): LanguageFile<Kind> | LanguageDeclaration<Kind> | undefined {
    return super.elementAt(offset, base) as LanguageFile<Kind> | LanguageDeclaration<Kind> | undefined;
  }

  protected createDeclaration(
    parent: SourceElement,
    { kind, name }: DeclarationOutline,
    occurrence: number,
  ): LanguageDeclaration<Kind> {
    return new LanguageDeclaration(parent, kind as Kind, name, occurrence);
  }

  protected override childFor(step: MementoStep): Element | undefined {
    return declarationFor(this, step);
  }
}

/** A declaration of a defined language. Its kind, name and occurrence tell it from its siblings. */
export class LanguageDeclaration<Kind extends string = string> extends WorkspaceDeclaration<
  DetailProperties,
  LanguageDeclaration<Kind>
> {
  declare readonly parent: LanguageFile<Kind> | LanguageDeclaration<Kind>;
  protected readonly delimiter: Delimiter = '^';

  /** @internal */
  constructor(parent: SourceElement, kind: Kind, name: string, occurrence: number) {
    super(parent, name, occurrence);
    this.kind = kind;
  }

  readonly kind: Kind;

  override get model(): Workspace<Kind> {
    return this.parent.model;
  }

  override get file(): LanguageFile<Kind> {
    return this.parent.file;
  }

  get detail(): string | undefined {
    return this.body.properties.detail;
  }

  /** `Outer.Inner` */
  get qualifiedName(): string {
    return this.parent instanceof LanguageDeclaration ? `${this.parent.qualifiedName}.${this.name}` : this.name;
  }

  /** There are too few delimiters for one to stand for each kind. */
  protected override get nameInMemento(): string {
    return `${this.kind}:${this.name}`;
  }

  protected override childFor(step: MementoStep): Element | undefined {
    return declarationFor(this, step);
  }
}

function declarationFor(
  parent: LanguageFile | LanguageDeclaration,
  { name: kindAndName, occurrence }: MementoStep,
): Element | undefined {
  const [, kind = '', name = ''] = /^([^:]+):(.+)$/s.exec(kindAndName) ?? [];
  return Object.hasOwn(languageOf(parent.file).kinds, kind)
    ? new LanguageDeclaration(parent, kind, name, occurrence)
    : undefined;
}

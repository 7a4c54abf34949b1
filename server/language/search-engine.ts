import type { BodyView } from '../../shared/model/body-view.js';
import type { Container } from '../../shared/model/container.js';
import { Declaration } from '../../shared/model/declaration.js';
import { doesNotExist } from '../../shared/model/element.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import { scopeTest } from '../../shared/model/search-scope.js';
import type { SourceElement } from '../../shared/model/source-element.js';
import { directSubtypes, directSupertypes, targetsOf, transitive } from '../../shared/references/hierarchy.js';
import { Resolver } from '../../shared/references/resolver.js';
import type { Sources } from '../../shared/references/sources.js';
import { findUses, isLocal, type UseOptions } from '../../shared/references/uses.js';
import { contains, type TextRange } from '../../shared/text/range.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import { Pacer, type Steps } from '../../shared/time-slices.js';
import type { WorkspaceModel } from '../workspace/model.js';
import type { LanguageDeclaration, LanguageFile } from './elements.js';
import { sourcesOf } from './layout.js';

export interface ResolveOptions {
  /** Sees the files as this owner does, with its private copies. The default is the owner of the given element. */
  readonly owner?: WorkingCopyOwner | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface ReferenceOptions extends ResolveOptions {
  /** The containers, files and declarations to search in. The default is everything. */
  readonly scope?: readonly (Container | SourceElement)[] | undefined;
}

export interface HierarchyOptions extends ResolveOptions {
  /** Whether to include the types that are more than one step away. */
  readonly transitive?: boolean | undefined;
}

/** One use of a declaration. */
export interface ReferenceMatch<Kind extends string = string> {
  /** The innermost declaration around the use, or else its file. */
  readonly element: LanguageDeclaration<Kind> | LanguageFile<Kind>;
  readonly snapshot: Snapshot;
  /** The part of the name that means the declaration. It may be a qualifier. */
  readonly range: TextRange;
}

/** Finds references and type hierarchies in a workspace, after JDT's SearchEngine. */
export class SearchEngine<Kind extends string = string> {
  readonly #model: WorkspaceModel;

  /** @internal */
  constructor(model: WorkspaceModel) {
    this.#model = model;
  }

  /** The uses of a declaration, sorted by file and position. */
  async referencesTo(
    declaration: LanguageDeclaration<Kind>,
    options: ReferenceOptions = {},
  ): Promise<ReferenceMatch<Kind>[]> {
    const scope = options.scope && scopeTest(options.scope);
    const matches = await this.#run(declaration, options, (sources, how) =>
      findUses(sources, [viewOf(sources, declaration)], { ...how, isInScope: scope?.hasFile }, ({ scopes, range }) => {
        const { element } = scopes.enclosing(range) ?? scopes.body;
        return { element, snapshot: scopes.body.snapshot, range } as ReferenceMatch<Kind>;
      }),
    );
    return matches.filter(({ element }) => scope?.has(element) ?? true);
  }

  /** The declarations that the references inside a file or a declaration mean. Locals are left out. */
  declarationsUsedBy(
    element: LanguageDeclaration<Kind> | LanguageFile<Kind>,
    options: ResolveOptions = {},
  ): Promise<LanguageDeclaration<Kind>[]> {
    return this.#handles(element, options, (sources, { areHints }) => {
      const scopes = sources.scopesOf(element.file);
      if (!scopes) throw doesNotExist(element);
      const { fullRange } = element instanceof Declaration ? viewOf(sources, element) : scopes.body;
      const inside = scopes.info.references.filter(({ range }) => contains(fullRange, range));
      return targetsOf(new Resolver(sources, scopes), inside, areHints);
    });
  }

  supertypesOf(type: LanguageDeclaration<Kind>, options: HierarchyOptions = {}): Promise<LanguageDeclaration<Kind>[]> {
    return this.#follow(directSupertypes, type, options);
  }

  subtypesOf(type: LanguageDeclaration<Kind>, options: HierarchyOptions = {}): Promise<LanguageDeclaration<Kind>[]> {
    return this.#follow(directSubtypes, type, options);
  }

  /** A type with all of its supertypes and subtypes. The list can serve as the `scope` of a search. */
  hierarchyOf(type: LanguageDeclaration<Kind>, options: ResolveOptions = {}): Promise<LanguageDeclaration<Kind>[]> {
    return this.#handles(type, options, function* (sources, how) {
      const view = viewOf(sources, type);
      const above = yield* transitive(view, (each) => directSupertypes(sources, each, how));
      const below = yield* transitive(view, (each) => directSubtypes(sources, each, how));
      return [...new Set([view, ...above, ...below])];
    });
  }

  #follow(
    direct: typeof directSupertypes,
    type: LanguageDeclaration<Kind>,
    options: HierarchyOptions,
  ): Promise<LanguageDeclaration<Kind>[]> {
    return this.#handles(type, options, (sources, how) => {
      const step = (each: BodyView): Steps<BodyView[]> => direct(sources, each, how);
      return options.transitive ? transitive(viewOf(sources, type), step) : step(viewOf(sources, type));
    });
  }

  async #handles(
    element: SourceElement,
    options: ResolveOptions,
    work: Work<BodyView[]>,
  ): Promise<LanguageDeclaration<Kind>[]> {
    const found = await this.#run(element, options, work);
    return found.filter((each) => !isLocal(each)).map((each) => each.element as LanguageDeclaration<Kind>);
  }

  async #run<Result>(
    { file }: SourceElement,
    { owner = file.owner, signal }: ResolveOptions,
    work: Work<Result>,
  ): Promise<Result> {
    const model = this.#model;
    model.$assertAlive();
    const sources = sourcesOf(model, owner);
    model.$disk.markUnwatchedSourcesDirty();
    await model.updateIndex({ signal });
    return new Pacer(signal).run(work(sources, { areHints: !model.$language.exactKinds }));
  }
}

type Work<Result> = (sources: Sources, options: UseOptions) => Steps<Result>;

/** The body that a declaration has in these sources. */
function viewOf(sources: Sources, declaration: Declaration): BodyView {
  const { parent, file } = declaration;
  const outer = parent instanceof Declaration ? viewOf(sources, parent as Declaration) : sources.scopesOf(file)?.body;
  const body = outer?.bodyOf(declaration);
  if (!body) throw doesNotExist(declaration);
  return body as BodyView;
}

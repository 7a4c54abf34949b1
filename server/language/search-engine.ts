import type { BodyView } from '../../shared/model/body-view.js';
import type { Container } from '../../shared/model/container.js';
import { Declaration } from '../../shared/model/declaration.js';
import { doesNotExist, unexpectedArgument } from '../../shared/model/element.js';
import type { FileBody } from '../../shared/model/file-body.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import { scopeTest } from '../../shared/model/search-scope.js';
import { SourceElement } from '../../shared/model/source-element.js';
import type { SourceFile } from '../../shared/model/source-file.js';
import type { Analysis } from '../../shared/references/analysis.js';
import { distinct } from '../../shared/references/declaration-set.js';
import { isLocal } from '../../shared/references/file-scopes.js';
import type { Use } from '../../shared/references/uses.js';
import type { TextRange } from '../../shared/text/range.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import type { WorkspaceFile } from '../workspace/file.js';
import type { WorkspaceModel } from '../workspace/model.js';
import type { LanguageDeclaration, LanguageFile } from './elements.js';
import { analyze } from './layout.js';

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

/**
 * Finds references and type hierarchies in a workspace, after JDT's SearchEngine. A method rejects a missing element
 * with `ELEMENT_DOES_NOT_EXIST`, and the wrong sort of handle, also in a `scope`, with `NO_ELEMENTS_TO_PROCESS`.
 */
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
    expectDeclaration('referencesTo', declaration);
    const scope = options.scope && scopeTest(this.#model.$checkedScope(options.scope));
    const toMatch = ({ scopes, range }: Use): ReferenceMatch<Kind> => {
      const { element } = scopes.enclosing(range) ?? scopes.body;
      return { element, snapshot: scopes.body.snapshot, range } as ReferenceMatch<Kind>;
    };
    const analysis = await this.#analyzeAll(declaration, options);
    const matches = await analysis.usesOf([viewOf(analysis, declaration)], toMatch, scope?.hasFile);
    return matches.filter(({ element }) => scope?.has(element) ?? true);
  }

  /** What the references in a file or a declaration mean, also in a library. Qualifiers and locals are left out. */
  async declarationsUsedBy(
    element: LanguageDeclaration<Kind> | LanguageFile<Kind>,
    options: ResolveOptions = {},
  ): Promise<LanguageDeclaration<Kind>[]> {
    if (!((element as unknown) instanceof SourceElement))
      throw unexpectedArgument('The argument of declarationsUsedBy', 'a file or a declaration', element);
    return this.#handles(this.#analyze(element, options), (analysis) => {
      const body = bodyOf(analysis, element.file);
      if (!body) throw doesNotExist(element);
      const { fullRange } = element instanceof Declaration ? viewOf(analysis, element) : body;
      return analysis.declarationsUsedIn(body, fullRange);
    });
  }

  async supertypesOf(
    type: LanguageDeclaration<Kind>,
    options: HierarchyOptions = {},
  ): Promise<LanguageDeclaration<Kind>[]> {
    expectDeclaration('supertypesOf', type);
    return this.#handles(this.#analyze(type, options), (analysis) =>
      analysis.relativesOf(viewOf(analysis, type), 'supertypes', options.transitive),
    );
  }

  async subtypesOf(
    type: LanguageDeclaration<Kind>,
    options: HierarchyOptions = {},
  ): Promise<LanguageDeclaration<Kind>[]> {
    expectDeclaration('subtypesOf', type);
    return this.#handles(this.#analyzeAll(type, options), (analysis) =>
      analysis.relativesOf(viewOf(analysis, type), 'subtypes', options.transitive),
    );
  }

  /** A type with all of its supertypes and subtypes. The list can serve as the `scope` of a search. */
  async hierarchyOf(
    type: LanguageDeclaration<Kind>,
    options: ResolveOptions = {},
  ): Promise<LanguageDeclaration<Kind>[]> {
    expectDeclaration('hierarchyOf', type);
    return this.#handles(this.#analyzeAll(type, options), async (analysis) => {
      const view = viewOf(analysis, type);
      const above = await analysis.relativesOf(view, 'supertypes', true);
      const below = await analysis.relativesOf(view, 'subtypes', true);
      return distinct([view, ...above, ...below]);
    });
  }

  async #handles(
    pending: Promise<Analysis>,
    find: (analysis: Analysis) => Promise<BodyView[]>,
  ): Promise<LanguageDeclaration<Kind>[]> {
    const found = await find(await pending);
    return found.filter((each) => !isLocal(each)).map((each) => each.element as LanguageDeclaration<Kind>);
  }

  /** It waits for the disk here, because the given handles are looked up before the analysis is asked anything. */
  async #analyze({ file }: SourceElement, { owner = file.owner, signal }: ResolveOptions): Promise<Analysis> {
    this.#model.$assertAlive();
    const analysis = analyze(this.#model, { owner, signal });
    await analysis.waitForIndex();
    return analysis;
  }

  /** A search for uses must also look in the files that the owner supplies for imports, so those are asked for first. */
  async #analyzeAll(element: SourceElement, options: ResolveOptions): Promise<Analysis> {
    const analysis = await this.#analyze(element, options);
    if (!(options.owner ?? element.file.owner)?.$suppliesFiles) return analysis;
    await analysis.followAllImports();
    return this.#analyze(element, options);
  }
}

function expectDeclaration(method: string, given: unknown): void {
  if (!(given instanceof Declaration)) throw unexpectedArgument(`The argument of ${method}`, 'a declaration', given);
}

/** The body that a file has in this analysis. An ignored file has none, unless it is a working copy. */
function bodyOf({ sources }: Analysis, given: SourceFile): FileBody | undefined {
  const file = (given as WorkspaceFile).$listed ?? given;
  const isKnown = sources.copies.has(file.location) || file.isStored() || sources.layout.isInLibrary(file);
  return isKnown ? sources.scopesOf(file)?.body : undefined;
}

function viewOf(analysis: Analysis, declaration: Declaration): BodyView {
  const { parent, file } = declaration;
  const outer = parent instanceof Declaration ? viewOf(analysis, parent as Declaration) : bodyOf(analysis, file);
  const body = outer?.bodyOf(declaration);
  if (!body) throw doesNotExist(declaration);
  return body as BodyView;
}

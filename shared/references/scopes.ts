import { getOrCreate } from '../collections.js';
import type { BodyView } from '../model/body-view.js';
import type { SourceFile } from '../model/source-file.js';
import { contains, covers, type TextRange } from '../text/range.js';
import { distinct } from './declaration-set.js';
import { type ByName, FileScopes, type Filter, groupByName, passes } from './file-scopes.js';
import { startsWith } from './summary.js';
import type { Doubt, Visibility } from './visibility.js';

/**
 * The result of a lookup. A name is found, absent or in doubt: it is in doubt if `doubt` is set, and otherwise absent
 * if both lists are empty. If several declarations match, all of them are the answer.
 */
export interface Resolution {
  readonly declarations: readonly BodyView[];
  readonly namespaces: readonly Namespace[];
  /** A name that is reached through an ambiguous import has a doubt, and still has the matches in the first file. */
  readonly doubt?: Doubt | undefined;
  /** This is set if the lookup has passed a type that is in doubt, which may have a nearer member of this name. */
  readonly passed?: Doubt | undefined;
}

export const ABSENT: Resolution = { declarations: [], namespaces: [] };

export function hasMatch({ declarations, namespaces }: Resolution): boolean {
  return declarations.length + namespaces.length > 0;
}

/** A place in which names are declared. Lookup and completion both use this, so they cannot disagree. */
export interface Scope {
  lookUp(name: string, filter: Filter): Resolution;
  /** The names that `lookUp` may find. */
  names(): readonly string[];
  /** If `lookUp` finds nothing, this says why the name may be here all the same. `viewer` is the asking file's location. */
  doubtAbout(name: string, isQualified: boolean, viewer: string): Doubt | undefined;
}

/** The locals that are known at a place. With `bounds`, only those that are known nowhere outside of these count. */
export function localScope(scopes: FileScopes, { start, end }: TextRange, bounds?: TextRange): Scope {
  return {
    lookUp(name, filter) {
      let declarations = scopes.localsAt(start, name, filter);
      // A name that is yet to be typed at the end of a local's range will lie inside that range.
      if (declarations.length === 0 && start === end) declarations = scopes.localsAt(start - 1, name, filter);
      const known = declarations[0] && scopes.locals.get(declarations[0]);
      return bounds && known && !contains(bounds, known) ? ABSENT : { declarations, namespaces: [] };
    },
    names: () => [...scopes.locals].flatMap(([{ name }, range]) => (covers(range, start) ? name : [])),
    doubtAbout: () => undefined,
  };
}

/** The members of several declarations are merged once, however many references have that qualifier. */
const mergedMembers = new WeakMap<readonly BodyView[], ByName>();

/** The children of some declarations. */
export class MemberScope implements Scope {
  readonly #members: ByName;
  #brokenFiles: FileScopes[] | undefined;

  constructor(private readonly parents: readonly BodyView[]) {
    const membersOf = (parent: BodyView): ByName => FileScopes.of(parent.fileBody).membersOf(parent);
    const merge = (): ByName => groupByName(distinct(parents.flatMap((each) => [...membersOf(each).values()].flat())));
    this.#members =
      parents.length === 1 ? membersOf(parents[0] as BodyView) : getOrCreate(mergedMembers, parents, merge);
  }

  lookUp(name: string, filter: Filter): Resolution {
    const members = this.#members.get(name);
    return members ? { declarations: filtered(members, filter), namespaces: [] } : ABSENT;
  }

  names(): string[] {
    return [...this.#members.keys()];
  }

  /** No import can add a member, so only an error in the declaring file can hide one. */
  doubtAbout(name: string, _isQualified: boolean, viewer: string): Doubt | undefined {
    this.#brokenFiles ??= this.#findBrokenFiles();
    const broken = this.#brokenFiles.find((scopes) => scopes.location !== viewer && scopes.mayHide(name));
    return broken && { cause: 'syntax error', file: broken.file };
  }

  #findBrokenFiles(): FileScopes[] {
    const files = new Set(this.parents.map(({ fileBody }) => FileScopes.of(fileBody)));
    return [...files].filter(({ info }) => info.isBroken);
  }
}

/** A namespace as one file sees it. */
export class Namespace implements Scope {
  readonly #resolutions = new Map<string, Resolution>();

  constructor(
    readonly visibility: Visibility,
    readonly path: readonly string[],
  ) {}

  /** The files that lie in this namespace, or in one inside it. */
  get files(): SourceFile[] {
    return this.visibility.filesIn(this.path).map(({ file }) => file);
  }

  lookUp(name: string, filter: Filter): Resolution {
    // `getOrCreate` would allocate a closure in each lookup.
    let all = this.#resolutions.get(name);
    if (!all) this.#resolutions.set(name, (all = this.#resolve(name)));
    if (filter === undefined || all === ABSENT || (filter === 'scope' && all.declarations.length === 0)) return all;
    const namespaces = filter === 'scope' ? all.namespaces : [];
    return { declarations: filtered(all.declarations, filter), namespaces, doubt: all.doubt };
  }

  names(): string[] {
    const { visibility, path } = this;
    const inFiles = visibility
      .filesIn(path)
      .flatMap(({ file, namespace }) => namespace[path.length] ?? visibility.namesIn(file));
    // An alias with a space in it is one that the parser has made up, and nobody can type.
    return path.length === 0
      ? inFiles.concat([...visibility.aliases.keys()].filter((name) => !name.includes(' ')))
      : inFiles;
  }

  doubtAbout(_name: string, isQualified: boolean): Doubt | undefined {
    return this.visibility.gaps.find(({ hides }) =>
      typeof hides === 'string'
        ? hides === 'all names' || (hides === 'qualified names' && isQualified)
        : startsWith(this.path, hides),
    )?.doubt;
  }

  #resolve(name: string): Resolution {
    const { visibility, path } = this;
    const { declarations, doubt } = visibility.declarationsOf(path, name);
    const inner = [...path, name];
    // A missing file whose namespace is known still declares that namespace.
    const hasInner =
      visibility.hasNamespace(inner) ||
      visibility.gaps.some(({ hides }) => typeof hides !== 'string' && startsWith(hides, inner));
    const namespaces = hasInner ? [new Namespace(visibility, inner)] : [];
    const aliased = path.length === 0 ? visibility.aliases.get(name) : undefined;
    if (aliased) namespaces.push(new Namespace(aliased(), []));
    return declarations.length + namespaces.length > 0 ? { declarations, namespaces, doubt } : ABSENT;
  }
}

/** Several scopes as one. The subclass says how their matches combine. */
abstract class CombinedScope implements Scope {
  constructor(protected readonly scopes: () => Iterable<Scope>) {}

  abstract lookUp(name: string, filter: Filter): Resolution;

  names(): string[] {
    return [...this.scopes()].flatMap((scope) => scope.names());
  }

  doubtAbout(...question: Parameters<Scope['doubtAbout']>): Doubt | undefined {
    return [...this.scopes()].map((scope) => scope.doubtAbout(...question)).find((doubt) => doubt !== undefined);
  }
}

/** All matches in these scopes count. */
class ScopeUnion extends CombinedScope {
  lookUp(name: string, filter: Filter): Resolution {
    const found = Array.from(this.scopes(), (scope) => scope.lookUp(name, filter)).filter(hasMatch);
    if (found.length <= 1) return found[0] ?? ABSENT;
    return {
      declarations: distinct(found.flatMap(({ declarations }) => declarations)),
      namespaces: found.flatMap(({ namespaces }) => namespaces),
      doubt: found.find(({ doubt }) => doubt)?.doubt,
    };
  }
}

export function unionOf(scopes: readonly Scope[]): Scope {
  return scopes.length === 1 ? (scopes[0] as Scope) : new ScopeUnion(() => scopes);
}

/** Scopes that lie inside each other, innermost first. The first that has a name decides, and the rest are not made. */
export class ScopeChain extends CombinedScope {
  lookUp(name: string, filter: Filter): Resolution {
    let passed: Doubt | undefined;
    for (const scope of this.scopes()) {
      const resolution = scope.lookUp(name, filter);
      if (hasMatch(resolution)) return passed ? { ...resolution, passed } : resolution;
      passed ??= resolution.passed;
    }
    return passed ? { ...ABSENT, passed } : ABSENT;
  }
}

const filteredLists = new WeakMap<readonly BodyView[], Map<string, readonly BodyView[]>>();

/** The result is remembered, so that many references to a name with many declarations take linear time. */
function filtered(list: readonly BodyView[], filter: Filter): readonly BodyView[] {
  if (list.length <= 1) return list[0] && !passes(list[0], filter) ? ABSENT.declarations : list;
  const byFilter = getOrCreate(filteredLists, list, () => new Map<string, readonly BodyView[]>());
  return getOrCreate(byFilter, JSON.stringify([filter]), () => list.filter((each) => passes(each, filter)));
}

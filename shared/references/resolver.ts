import { getOrCreate } from '../collections.js';
import type { BodyView } from '../model/body-view.js';
import { contains, type TextRange } from '../text/range.js';
import { entriesOf, type FileScopes, type Mention } from './file-scopes.js';
import { visibilityOf } from './imported-files.js';
import { partsOf, type Reference } from './reference-info.js';
import {
  ABSENT,
  hasMatch,
  localScope,
  MemberScope,
  Namespace,
  type Resolution,
  type Scope,
  ScopeChain,
  unionOf,
} from './scopes.js';
import type { Sources } from './sources.js';
import { isInOwnList, TypeResolver } from './type-resolver.js';
import type { Doubt, Visibility } from './visibility.js';

/** The keys of a reference that say where its first name is looked up. */
type Origin = Pick<Reference, 'range' | 'absolute' | 'skipScopes' | 'within'>;

/**
 * The one rule of lookup, for the references in one file. The first name is sought outwards: in the narrowest local,
 * in each declaration around the reference, and then in the file's namespace and each shorter one. The first scope
 * that has it decides, and the other names are sought inwards from there. A declaration's members are its children,
 * and then those that its `membersOf` brings. With `within`, the first name is sought among such members instead.
 */
export class Resolver {
  #visibility: Visibility | undefined;
  #namespaces: Namespace[] | undefined;
  readonly #outsideDeclarations = new ScopeChain(() => this.#namespacesAround());
  #inheritingLocals: readonly BodyView[] | undefined;
  readonly #types: TypeResolver;
  /** The mentions in one reference are often resolved one after another. */
  #last: { reference: Reference; resolutions: Resolution[] } | undefined;
  readonly #memberScopes = new Map<BodyView, Scope>();

  /** A given `visibility` takes the place of what the file really sees. */
  constructor(
    readonly sources: Sources,
    readonly scopes: FileScopes,
    visibility?: Visibility,
  ) {
    this.#visibility = visibility;
    // What the entries mean depends on what their files see, so only the resolvers that see the real thing share that.
    this.#types = visibility
      ? new TypeResolver((other) => (other === scopes ? this : new Resolver(sources, other)))
      : sharedTypes(sources);
  }

  /** This is worked out on demand, because a name that is found inside the file needs no other file. */
  get visibility(): Visibility {
    return (this.#visibility ??= visibilityOf(this.sources, this.scopes.file, this.scopes.info));
  }

  /** What each of the reference's qualifiers means, and last what its name means. */
  resolve(reference: Reference): Resolution[] {
    const parts = partsOf(reference);
    let outer: Resolution | undefined;
    return parts.map(({ name, range }, index) => {
      if (outer && !hasMatch(outer)) return outer;
      const scope = outer ? this.scopeIn(outer) : this.#firstScopeFor(reference, name, range);
      // A blank name stands for what the parser cannot tell, so it must not match the namespace without a name.
      const found = name ? scope.lookUp(name, index < parts.length - 1 ? 'scope' : reference.kinds) : ABSENT;
      if (!hasMatch(found)) return (outer = new NoMatch(this.doubtIn.bind(this, scope, name, parts.length > 1)));
      return (outer = outer?.doubt ? { ...found, doubt: outer.doubt } : found);
    });
  }

  resolveMention({ reference, index }: Mention): Resolution {
    if (this.#last?.reference !== reference) this.#last = { reference, resolutions: this.resolve(reference) };
    return this.#last.resolutions[index] ?? ABSENT;
  }

  /** Says why a scope may have a declaration of this name that the lookup cannot see. */
  doubtIn(scope: Scope, name: string, isQualified: boolean): Doubt | undefined {
    return scope.doubtAbout(name, isQualified, this.scopes.location) ?? this.visibility.doubtAbout(name);
  }

  /** The scope in which the first name of a reference is looked up. */
  scopeAt(origin: Origin, range = origin.range): Scope {
    if (origin.within) return this.#types.within(origin.within, this.scopes);
    return new ScopeChain(() => this.#scopesAround(origin, range));
  }

  /** The scope in which the name after a qualifier is looked up. */
  scopeIn({ declarations, namespaces }: Resolution): Scope {
    if (declarations.length === 0) return unionOf(namespaces);
    return unionOf([this.#types.membersOf(declarations), ...namespaces]);
  }

  *#scopesAround({ absolute, skipScopes = 0 }: Origin, range: TextRange): Generator<Scope> {
    if (!absolute) {
      if (this.scopes.locals.size > 0) yield* this.#localScopes(range);
      for (let outer = this.scopes.enclosing(range); outer; outer = outer.parent) {
        if (outer.isScope && skipScopes-- > 0) continue;
        if (inheritsAt(outer, range)) yield this.#types.membersOf([outer]);
        else if (outer.hasMembers) yield this.#childrenOf(outer);
      }
    }
    yield* absolute ? this.#namespacesAround().slice(-1) : this.#namespacesAround();
  }

  /** Works like `scopeAt`, but saves the walk through the declarations around a name that none of them can have. */
  #firstScopeFor(reference: Reference, name: string, range: TextRange): Scope {
    const needsWalk = reference.within !== undefined || reference.absolute === true || this.scopes.mayBeInner(name);
    return needsWalk ? this.scopeAt(reference, range) : this.#outsideDeclarations;
  }

  /** The file's namespace and those around it, innermost first. */
  #namespacesAround(): Namespace[] {
    const { namespace } = this.scopes.info;
    return (this.#namespaces ??= Array.from(
      { length: namespace.length + 1 },
      (_, dropped) => new Namespace(this.visibility, namespace.slice(0, namespace.length - dropped)),
    ));
  }

  /** What a local type inherits comes after the locals inside it, and before those around it. */
  *#localScopes(range: TextRange): Generator<Scope> {
    const { scopes } = this;
    for (const type of (this.#inheritingLocals ??= scopes.localTypes.filter(entriesOf))) {
      if (!contains(type.fullRange, range) || !inheritsAt(type, range)) continue;
      yield localScope(scopes, range, type.fullRange);
      yield this.#types.membersOf([type]);
    }
    yield localScope(scopes, range);
  }

  #childrenOf(parent: BodyView): Scope {
    return getOrCreate(this.#memberScopes, parent, () => new MemberScope([parent]));
  }
}

function sharedTypes(sources: Sources): TypeResolver {
  return sources.shared(TypeResolver, () => new TypeResolver((scopes) => new Resolver(sources, scopes)));
}

/** Whether a plain name at a place inside a declaration can mean the members that its `membersOf` brings. */
function inheritsAt(outer: BodyView, range: TextRange): boolean {
  return outer.isScope && entriesOf(outer) !== undefined && !isInOwnList(outer, range);
}

/** To tell a name in doubt from an absent one may take reading other files, so that is put off until somebody asks. */
class NoMatch implements Resolution {
  readonly declarations = ABSENT.declarations;
  readonly namespaces = ABSENT.namespaces;

  constructor(private readonly findDoubt: () => Doubt | undefined) {}

  get doubt(): Doubt | undefined {
    return this.findDoubt();
  }
}

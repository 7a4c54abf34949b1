import { firstIndexWhere, getOrCreate } from '../collections.js';
import type { BodyView } from '../model/body-view.js';
import type { Steps } from '../time-slices.js';
import { DeclarationSet, distinct, keyOf } from './declaration-set.js';
import { aliasEntriesOf, containerOf, FileScopes, isLocal } from './file-scopes.js';
import { type Direction, directRelatives, targetsOf } from './hierarchy.js';
import { Resolver } from './resolver.js';
import { Namespace } from './scopes.js';
import type { Sources } from './sources.js';

/** Finds the members that override or implement each other. They have one name and kind, and lie in related types. */
export class Family {
  /** Whether any type that was visited has a supertype or a subtype. */
  #hasMetRelatives = false;
  readonly #parts = new Map<string, readonly BodyView[]>();
  /** These remember their results, which very many namesakes may share. */
  readonly #lookups = new WeakMap<FileScopes, { resolver: Resolver; namespace: Namespace }>();

  constructor(private readonly sources: Sources) {}

  *implementationsOf(declarations: readonly BodyView[]): Steps<BodyView[]> {
    const subtypes = new DeclarationSet();
    yield* this.reach(declarations, 'subtypes', subtypes);
    const own = new DeclarationSet(declarations);
    return distinct([...subtypes, ...(yield* this.#overridersOf(declarations))]).filter((each) => !own.has(each));
  }

  /**
   * The family of some members with one name, and all `types` whose members can meet theirs. Two members are related if
   * one type has or inherits both, so an interface can tie together the methods of two unrelated classes.
   */
  *of(members: readonly BodyView[]): Steps<{ members: BodyView[]; types: BodyView[] }> {
    let containers = distinct(members.flatMap((each) => containerOf(each) ?? []));
    const fields = containers.filter((each) => this.sources.layout.isField(each));
    if (fields.length > 0) containers = containers.concat((yield* this.of(fields)).members);
    const [below, above, family] = [new DeclarationSet(containers), new DeclarationSet(), new DeclarationSet(members)];
    const namesakesIn = namesakeFinder(members);
    for (const type of below) {
      for (const next of yield* this.#step(type, 'subtypes')) below.add(next);
      const climb = [type];
      for (let outer; (outer = climb.pop());) {
        if (above.has(outer)) continue;
        above.add(outer);
        for (const member of namesakesIn(outer)) {
          family.add(member);
          below.add(outer);
        }
        for (const next of yield* this.#step(outer, 'supertypes')) climb.push(next);
      }
    }
    // Overloads and the members of duplicates are no family by themselves.
    return { members: this.#hasMetRelatives ? [...family] : [...members], types: [...above] };
  }

  /** The types, their parts, and all types in one direction from those. `relatives` gets those that a relation leads to. */
  *reach(types: readonly BodyView[], direction: Direction, relatives = new DeclarationSet()): Steps<DeclarationSet> {
    const reached = new DeclarationSet(types);
    for (const type of reached) for (const next of yield* this.#step(type, direction, relatives)) reached.add(next);
    return reached;
  }

  *#overridersOf(members: readonly BodyView[]): Steps<BodyView[]> {
    const containers = distinct(members.flatMap((each) => containerOf(each) ?? []));
    if (containers.length === 0) return [];
    const own = new DeclarationSet(containers.flatMap((each) => this.#partsOf(each)));
    const types = [...(yield* this.reach(containers, 'subtypes'))].filter((type) => !own.has(type));
    const fields = yield* this.#overridersOf(containers.filter((each) => this.sources.layout.isField(each)));
    return types.concat(fields).flatMap(namesakeFinder(members));
  }

  *#step(type: BodyView, direction: Direction, relatives?: DeclarationSet): Steps<BodyView[]> {
    const found = yield* directRelatives(this.sources, type, direction);
    this.#hasMetRelatives ||= found.length > 0;
    for (const each of found) relatives?.add(each);
    const aliased = direction === 'supertypes' ? yield* this.#targetsOfAlias(type) : yield* this.#aliasesOf(type);
    // Only the first part of a type queues the others, and they queue only the first. That keeps the time linear.
    const parts = this.#partsOf(type);
    return found.concat(aliased, keyOf(parts[0] as BodyView) === keyOf(type) ? parts : parts.slice(0, 1));
  }

  #targetsOfAlias(alias: BodyView): Steps<BodyView[]> {
    return targetsOf(new Resolver(this.sources, FileScopes.of(alias.fileBody)), aliasEntriesOf(alias));
  }

  *#aliasesOf(type: BodyView): Steps<BodyView[]> {
    const [{ sources }, own] = [this, new DeclarationSet([type])];
    // A typed variable looks like an alias here. It is skipped, because no file names it as a supertype.
    const mayBeExtended = ({ name }: BodyView): boolean =>
      (['supertypes', 'aliased'] as const).some((list) => sources.findFile(list, name, () => true));
    const aliases: BodyView[] = [];
    for (const { file } of sources.filesThatHave('aliased', type.name)) {
      yield;
      for (const alias of sources.scopesOf(file)?.aliasesOf(type.name).filter(mayBeExtended) ?? [])
        if (own.hasAnyOf(yield* this.#targetsOfAlias(alias))) aliases.push(alias);
    }
    return aliases;
  }

  /** A type at the top level may come in parts: namesakes of its kind, and extensions, whose names are uses of it. */
  #partsOf(type: BodyView): readonly BodyView[] {
    const known = this.#parts.get(keyOf(type));
    if (known || type.parent || isLocal(type)) return known ?? [type];
    const { sources } = this;
    const namesakes = sources
      .filesThatDeclare(FileScopes.of(type.fileBody).info.namespace, type.name)
      .flatMap(({ file }) => sources.scopesOf(file)?.membersOf().get(type.name) ?? []);
    const wholes = new DeclarationSet([type, ...this.#wholesOf(type)]);
    const parts = distinct([...wholes, ...namesakes.filter((each) => wholes.hasAnyOf(this.#wholesOf(each)))]);
    for (const part of parts) if (!this.#parts.has(keyOf(part))) this.#parts.set(keyOf(part), parts);
    return parts;
  }

  /** What a declaration's own name means at its place. */
  #wholesOf({ fileBody, name, kind, identifyingRange: range }: BodyView): readonly BodyView[] {
    const scopes = FileScopes.of(fileBody);
    const { resolver, namespace } = getOrCreate(this.#lookups, scopes, () => {
      const own = new Resolver(this.sources, scopes);
      return { resolver: own, namespace: new Namespace(own.visibility, scopes.info.namespace) };
    });
    const mentions = scopes.mentionsOf(name);
    const mention = mentions[firstIndexWhere(mentions, (each) => each.range.start >= range.start)];
    const isUse = mention?.range.start === range.start;
    return (isUse ? resolver.resolveMention(mention) : namespace.lookUp(name, [kind])).declarations;
  }
}

/** Makes a function that finds a type's members with the name and one of the kinds of some others. */
function namesakeFinder(members: readonly BodyView[]): (type: BodyView) => BodyView[] {
  const [name, kinds] = [members[0]?.name ?? '', new Set(members.map(({ kind }) => kind))];
  return (type) => (FileScopes.of(type.fileBody).membersOf(type).get(name) ?? []).filter(({ kind }) => kinds.has(kind));
}

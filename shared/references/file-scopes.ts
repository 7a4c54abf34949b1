import { appendAt, getOrCreate } from '../collections.js';
import type { BodyView } from '../model/body-view.js';
import { Declarations } from '../model/declarations.js';
import type { FileBody } from '../model/file-body.js';
import type { SourceFile } from '../model/source-file.js';
import { DeclarationTable, NO_ROW } from '../outline/declaration-table.js';
import { applyEdits, type TextEdit } from '../text/edit.js';
import { contains, covers, type TextRange } from '../text/range.js';
import { Snapshot } from '../text/snapshot.js';
import { wordsIn } from '../text/words.js';
import { NarrowestRanges } from './narrowest-ranges.js';
import { type NameInText, NO_REFERENCES, partsOf, type Reference, type ReferenceInfo } from './reference-info.js';
import { summarize, type Summary } from './summary.js';

/** One name of a reference. `index` counts its qualifiers first. */
export interface Mention extends NameInText {
  readonly reference: Reference;
  readonly index: number;
}

/** What a name may match: only a scope, only some kinds, or anything. */
export type Filter = 'scope' | readonly string[] | undefined;

export type ByName = ReadonlyMap<string, readonly BodyView[]>;

export function passes(declaration: BodyView, filter: Filter): boolean {
  if (filter !== 'scope') return filter?.includes(declaration.kind) ?? true;
  return declaration.isScope || entriesOf(declaration) !== undefined;
}

const scopesByBody = new WeakMap<FileBody, FileScopes>();

/** Lookup tables for the names in one version of one file. Each is built when it is first needed. */
export class FileScopes {
  readonly info: ReferenceInfo;
  /** For each local, the range in which it is known. The members of a local are known inside it. */
  readonly locals = new Map<BodyView, TextRange>();
  /** These are the locals that have a list of children, the innermost first. */
  readonly localTypes: readonly BodyView[];
  readonly #members = new Map<BodyView | undefined, ByName>();
  readonly localsByName: ByName;
  readonly #narrowest = new Map<string, NarrowestRanges<BodyView>>();
  #mentions: ReadonlyMap<string, readonly Mention[]> | undefined;
  #named: ByName | undefined;
  #supertypes: Map<BodyView | undefined, Reference[]> | undefined;
  #typed: Map<string, BodyView[]> | undefined;
  #summary: Summary | undefined;
  #memberNames: ReadonlySet<string> | undefined;
  #words: ReadonlySet<string> | undefined;
  #aliases: ReadonlySet<string | undefined> | undefined;
  #location: string | undefined;

  private constructor(readonly body: FileBody) {
    this.info = body.$readReferenceInfo?.() ?? NO_REFERENCES;
    const { locals } = this.info;
    let count = 0;
    for (const local of locals ? new Declarations(body, locals.table, body.$declarations.$createHandle).all() : []) {
      const { parent } = local;
      const isKnownBeside = parent && this.info.transparent.includes(parent.kind);
      const range = parent ? (isKnownBeside ? this.locals.get(parent) : parent.fullRange) : locals?.visibleIn[count++];
      this.locals.set(local, range as TextRange);
    }
    this.localsByName = groupByName(this.locals.keys());
    this.localTypes = [...this.locals.keys()].filter(({ isScope }) => isScope).sort(innermostFirst);
  }

  static of(body: FileBody): FileScopes {
    return getOrCreate(scopesByBody, body, () => new FileScopes(body));
  }

  get file(): SourceFile {
    return this.body.element;
  }

  get location(): string {
    return (this.#location ??= this.file.location);
  }

  get summary(): Summary {
    const { $declarations, syntaxProblems, snapshot } = this.body;
    return (this.#summary ??= summarize(this.info, $declarations.$table, syntaxProblems, snapshot.text));
  }

  /** Whether a syntax error may hide a declaration of this name, which it can only do if the text has the name. */
  mayHide(name: string): boolean {
    if (!this.info.isBroken) return false;
    const words = (this.#words ??= new Set(wordsIn(this.body.snapshot.text)));
    return wordsIn(name).every((word) => words.has(word));
  }

  /** Whether one of the file's imports has this name as its `as`. */
  isAlias(name: string): boolean {
    return (this.#aliases ??= new Set(this.info.imports?.map(({ as }) => as))).has(name);
  }

  /** The declarations in `parent` or at the top level, with the members of those whose kinds are transparent. */
  membersOf(parent?: BodyView): ByName {
    return getOrCreate(this.#members, parent, () => {
      const byName = new Map<string, BodyView[]>();
      const add = (member: BodyView): void => {
        appendAt(byName, member.name, member);
        if (this.info.transparent.includes(member.kind)) member.members.forEach(add);
      };
      (parent?.members ?? this.body.$declarations.membersOf()).forEach(add);
      return byName;
    });
  }

  /** Returns false only if no member, local or inherited member in this file can have the name. */
  mayBeInner(name: string): boolean {
    if (this.info.membersOf || this.localsByName.has(name)) return true;
    return (this.#memberNames ??= memberNamesIn(this.body.$declarations.$table)).has(name);
  }

  /** The locals of this name that have the narrowest range at `offset`. */
  localsAt(offset: number, name: string, filter: Filter): readonly BodyView[] {
    const named = this.localsByName.get(name);
    if (!named) return [];
    const build = (): NarrowestRanges<BodyView> =>
      new NarrowestRanges(
        named.filter((local) => passes(local, filter)),
        (local) => this.locals.get(local) as TextRange,
      );
    return getOrCreate(this.#narrowest, JSON.stringify([name, filter]), build).at(offset);
  }

  /** The innermost declaration around a range. Locals do not count. */
  enclosing(range: TextRange): BodyView | undefined {
    let declaration = this.body.$declarations.innermostAt(range.start);
    while (declaration && !contains(declaration.fullRange, range)) declaration = declaration.parent;
    return declaration;
  }

  /** The declaration that a supertype's reference belongs to. This may be a local, if that has children. */
  subtypeAt(range: TextRange): BodyView | undefined {
    const outer = this.enclosing(range);
    const local = this.localTypes.find(({ fullRange }) => contains(fullRange, range));
    return local && (!outer || contains(outer.fullRange, local.fullRange)) ? local : outer;
  }

  /** The declaration or local whose name covers `offset`. A local such as `this` has no name in the text. */
  declaredAt(offset: number): BodyView | undefined {
    const written = [...this.locals.keys()].filter(({ identifyingRange: { start, end } }) => start < end);
    const candidates = [...written, this.body.$declarations.innermostAt(offset)];
    return candidates.find((each) => each && covers(each.identifyingRange, offset));
  }

  /** The declarations with this name at any depth. Locals do not count. */
  named(name: string): readonly BodyView[] {
    return (this.#named ??= groupByName(this.body.$declarations.all())).get(name) ?? [];
  }

  /** The declarations and locals without `children` whose `membersOf` has this last name, such as aliases of it. */
  aliasesOf(name: string): readonly BodyView[] {
    if (!this.#typed) {
      this.#typed = new Map();
      for (const each of [...this.body.$declarations.all(), ...this.locals.keys()])
        for (const entry of aliasEntriesOf(each)) appendAt(this.#typed, entry.name, each);
    }
    return this.#typed.get(name) ?? [];
  }

  supertypeReferencesOf(type: BodyView): readonly Reference[] {
    if (!this.#supertypes) {
      this.#supertypes = new Map();
      for (const reference of this.info.references.filter(({ isSupertype }) => isSupertype))
        appendAt(this.#supertypes, this.subtypeAt(reference.range), reference);
    }
    return this.#supertypes.get(type) ?? [];
  }

  mentionsOf(name: string): readonly Mention[] {
    return (this.#mentions ??= groupByName(this.info.references.flatMap(mentionsIn))).get(name) ?? [];
  }

  /** If two names touch at `offset`, this is the later one. */
  mentionAt(offset: number): Mention | undefined {
    const isThere = ({ range }: NameInText): boolean => covers(range, offset);
    const reference = this.info.references.findLast((each) => partsOf(each).some(isThere));
    return reference && mentionsIn(reference).find(isThere);
  }
}

/** Parses a file's text with some edits. Nobody else sees the result. */
export function withEdits({ element, snapshot }: FileBody, edits: readonly TextEdit[]): FileScopes {
  return FileScopes.of(element.$bodyFor(new Snapshot(applyEdits(snapshot.text, edits).text)));
}

export function isLocal(declaration: BodyView): boolean {
  return FileScopes.of(declaration.fileBody).locals.has(declaration);
}

/** Whether only its own file can use a declaration. Others can reach the members of a local through a `membersOf`. */
export function isConfined(declaration: BodyView): boolean {
  return isLocal(declaration) && !(declaration.parent && FileScopes.of(declaration.fileBody).info.membersOf);
}

/** The declaration's `membersOf`, if it has one. */
export function entriesOf(declaration: BodyView): readonly Reference[] | undefined {
  return FileScopes.of(declaration.fileBody).info.membersOf?.(declaration.index, isLocal(declaration));
}

/** A declaration without `children` stands for what its `membersOf` means, when it is named as a supertype. */
export function aliasEntriesOf(declaration: BodyView): readonly Reference[] {
  return (declaration.isScope ? undefined : entriesOf(declaration)) ?? [];
}

/** The declaration that has this one among its members. Transparent ones in between do not count. */
export function containerOf({ parent, fileBody }: BodyView): BodyView | undefined {
  return parent && FileScopes.of(fileBody).info.transparent.includes(parent.kind) ? containerOf(parent) : parent;
}

function innermostFirst(a: BodyView, b: BodyView): number {
  return b.fullRange.start - a.fullRange.start || a.fullRange.end - b.fullRange.end;
}

/** Whether the mention is the name of its reference, and not a qualifier. */
export function isLastPart({ reference, index }: Mention): boolean {
  return index === (reference.qualifiers?.length ?? 0);
}

function mentionsIn(reference: Reference): Mention[] {
  return partsOf(reference).map(({ name, range }, index) => ({ name, range, reference, index }));
}

export function lastMentionIn(reference: Reference): Mention {
  return { name: reference.name, range: reference.range, reference, index: reference.qualifiers?.length ?? 0 };
}

function memberNamesIn(table: DeclarationTable): Set<string> {
  const names = new Set<string>();
  for (let row = 0; row < table.length; row++) if (table.parentAt?.(row) !== NO_ROW) names.add(table.nameAt(row));
  return names;
}

export function groupByName<Item extends { readonly name: string }>(items: Iterable<Item>): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) appendAt(groups, item.name, item);
  return groups;
}

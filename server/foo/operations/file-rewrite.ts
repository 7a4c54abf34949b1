import { appendAt, balanceOf } from '../../../shared/collections.js';
import { ModelError } from '../../../shared/errors.js';
import { doesNotExist } from '../../../shared/model/element.js';
import { applyEdits } from '../../../shared/text/edit.js';
import type { TextRange } from '../../../shared/text/range.js';
import { Snapshot } from '../../../shared/text/snapshot.js';
import { type FooDeclaration, type FooView, overloadKey } from '../model/declarations.js';
import type { FooFile, FooFileBody } from '../model/foo-file.js';
import { safeExtentOf } from '../model/soundness.js';
import { nameOf } from '../syntax/identifiers.js';
import { describeDeclaration } from '../syntax/messages.js';
import { spellingsOf } from '../syntax/scanner.js';
import { appendingEdit, type Insertion, insertionEdits, keepHeaderApart } from './insertion.js';
import type { PlanStep } from './plan.js';
import { removalEdits } from './removal.js';

type Identity = Pick<FooDeclaration, 'name' | 'arity'>;

/** With `isReorder`, the declaration only moves within its file, so it cannot cause a new name collision. */
type NamedInsertion = Insertion & Identity & { readonly isReorder: boolean };

/** Collects one operation's changes to the declarations of one file, and turns them into edits. */
export class FileRewrite {
  readonly body: FooFileBody;
  readonly #removed = new Set<FooView>();
  readonly #renamed = new Map<FooView, string>();
  /** These declarations are renamed to their own name. They are part of the operation, so nothing may replace them. */
  readonly #kept = new Set<FooView>();
  readonly #insertions: NamedInsertion[] = [];

  constructor(readonly file: FooFile) {
    file.reconcile();
    this.body = file.body;
  }

  /** Files that gain text are written before those that lose some, so that a crash loses no declaration. */
  get writeOrder(): number {
    return (this.#insertions.length > 0 ? 0 : 2) + (this.#removed.size > 0 ? 1 : 0);
  }

  /** A declaration's text with its comments, under a new spelling if one is given. */
  textOf(declaration: FooDeclaration, spelling?: string): string {
    const view = this.#find(declaration);
    const { start, end } = safeExtentOf(view);
    const name = view.identifyingRange;
    const { text } = view.snapshot;
    const newName = spellAt(text, name.start, spelling ?? view.snapshot.slice(name));
    return text.slice(start, name.start) + newName + text.slice(name.end, end);
  }

  remove(declaration: FooDeclaration): void {
    this.#removed.add(this.#find(declaration));
  }

  rename(declaration: FooDeclaration, spelling: string): void {
    const view = this.#find(declaration);
    if (nameOf(spelling) === declaration.name) this.#kept.add(view);
    else this.#renamed.set(view, spelling);
  }

  insert(insertion: Omit<NamedInsertion, 'before'>, sibling: FooDeclaration | undefined): void {
    this.#insertions.push({ ...insertion, before: sibling && this.#find(sibling) });
  }

  /** With `replace`, a declaration of the same name and arity is removed. Otherwise it causes a `NAME_COLLISION`. */
  toStep(replace: boolean): PlanStep | undefined {
    this.#resolveCollisions(replace);
    const { body } = this;
    const { text } = body.snapshot;
    const staying = body.$declarations.all().filter((view) => !this.#removed.has(view));
    const extents = [...this.#removed].sort((a, b) => a.index - b.index).map(safeExtentOf);
    const removals = removalEdits(text, extents);
    const renames = Array.from(this.#renamed, ([{ identifyingRange: range }, spelling]) => {
      return { ...range, text: spellAt(text, range.start, spelling) };
    });
    const fillsEmptyFile = staying.length === 0 && this.#insertions.length > 0;
    const additions = fillsEmptyFile
      ? [appendingEdit(body, applyEdits(text, removals).text, this.#insertions)]
      : insertionEdits(staying, this.#insertions);
    const edits = removals.concat(additions, renames);
    if (edits.length === 0) return undefined;
    this.#verify(applyEdits(text, edits).text, staying, extents.concat(renames));
    return { kind: 'edit', file: this.file, base: body.snapshot, edits: keepHeaderApart(body, edits) };
  }

  #find(declaration: FooDeclaration): FooView {
    const body = this.body.bodyOf(declaration);
    if (!body) throw doesNotExist(declaration);
    return this.body.$declarations.innermostAt(body.fullRange.start) as FooView;
  }

  #identityOf(declaration: Identity): Identity {
    return { name: nameOf(this.#renamed.get(declaration as FooView) ?? declaration.name), arity: declaration.arity };
  }

  #resolveCollisions(replace: boolean): void {
    const renamed = Array.from(this.#renamed.keys(), (view) => this.#identityOf(view));
    const incoming = [...renamed, ...this.#insertions.filter(({ isReorder }) => !isReorder)];
    if (incoming.length === 0) return;
    const names = new Set([...renamed, ...this.#insertions].map(({ name }) => name));
    const occupants = new Map<string, FooView[]>();
    for (const view of this.body.$declarations.all()) {
      if (!names.has(view.name) || this.#removed.has(view) || this.#renamed.has(view)) continue;
      appendAt(occupants, overloadKey(view), view);
    }
    const taken = new Set(this.#insertions.filter(({ isReorder }) => isReorder).map(overloadKey));
    for (const identity of incoming) {
      const key = overloadKey(identity);
      if (taken.has(key) || occupants.get(key)?.some((view) => !replace || this.#kept.has(view))) {
        throw new ModelError('NAME_COLLISION', `${this.file.name} already has a ${describeDeclaration(identity)}`);
      }
      taken.add(key);
      for (const view of occupants.get(key) ?? []) this.#removed.add(view);
    }
    // A replacement takes the place of the declaration that it replaces.
    for (const insertion of this.#insertions) insertion.before ??= occupants.get(overloadKey(insertion))?.[0];
  }

  /** Parses the result to check that nothing is lost. An unclosed comment, for example, could hide a declaration. */
  #verify(result: string, staying: readonly FooView[], removed: readonly TextRange[]): void {
    const { text } = this.body.snapshot;
    const added = [...this.#insertions.map((insertion) => insertion.text), ...this.#renamed.values()];
    const before = spellingsOf([text, ...added].map((each) => ({ text: each })));
    const after = spellingsOf([{ text: result }, ...removed.map(({ start, end }) => ({ text, start, end }))]);
    const trial = this.file.$bodyFor(new Snapshot(result), this.body);
    const expected = this.#keysOf([...staying, ...this.#insertions]);
    if (balanceOf(before, after).size > 0 || balanceOf(expected, this.#keysOf(trial.$declarations.all())).size > 0) {
      const message = `The change would lose or alter a declaration; mend the problems in ${this.file.name} first`;
      throw new ModelError('INVALID_CONTENTS', message);
    }
  }

  /** Yields the keys one at a time, because a large file has no room for a list of them. */
  *#keysOf(declarations: readonly Identity[]): Generator<string, undefined> {
    for (const each of declarations) yield overloadKey(this.#identityOf(each));
  }
}

/** Spells a name for `offset`. In `var^x` only the `^` separates the tokens, so a name without it needs a space. */
export function spellAt(text: string, offset: number, spelling: string): string {
  return /^[\w^]\w/.test(text.charAt(offset - 1) + spelling) ? ` ${spelling}` : spelling;
}

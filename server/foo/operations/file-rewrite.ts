import { getOrCreate } from '../../../shared/collections.js';
import { ModelError } from '../../../shared/errors.js';
import { doesNotExist } from '../../../shared/model/element.js';
import { applyEdits } from '../../../shared/text/edit.js';
import type { TextRange } from '../../../shared/text/range.js';
import { nameOf } from '../syntax/names.js';
import { pieceBalance } from '../syntax/pieces.js';
import { LINE_ENDS } from '../../../shared/text/spacing.js';
import { extentOf, keepHeaderApart } from '../../features/comments.js';
import { describeDeclaration, type FooDeclaration, type FooDeclarationBody, overloadKey } from '../model/declarations.js';
import type { FooFile, FooFileBody } from '../../workspace/file.js';
import { withScratchCopy } from '../model/scratch.js';
import { assertClearBounds } from '../model/soundness.js';
import { appendingEdit, type Arrival, insertionEdits } from './insertion.js';
import type { PlanStep } from './plan.js';
import { removalEdits } from './removal.js';

type Identity = Pick<FooDeclaration, 'name' | 'arity'>;

/** An arrival that `isReturning` only changes its place in the file, and so collides with nothing new. */
type Newcomer = Arrival & Identity & { readonly isReturning: boolean };

/** Gathers what one operation does to the declarations of one file, and turns that into edits. */
export class FileRewrite {
  readonly #body: FooFileBody;
  readonly #leaving = new Set<FooDeclarationBody>();
  readonly #renamed = new Map<FooDeclarationBody, string>();
  #arrivals: Newcomer[] = [];

  constructor(readonly file: FooFile) {
    file.reconcile();
    this.#body = file.body;
  }

  get gainsText(): boolean {
    return this.#arrivals.length > 0;
  }

  get losesText(): boolean {
    return this.#leaving.size > 0;
  }

  /** Whether another handle of the file shows the same text. */
  hasTextOf(other: FooFile): boolean {
    other.reconcile();
    return other.body.snapshot.text === this.#body.snapshot.text;
  }

  /** A declaration's text with its comments, under a new spelling if one is given. */
  textOf(declaration: FooDeclaration, spelling?: string): string {
    const body = this.#bodyOf(declaration);
    assertClearBounds(this.#body, body);
    const { fullRange, identifyingRange: name } = body;
    const { start, end } = extentOf(this.#body, fullRange);
    const { text } = this.#body.snapshot;
    return (
      text.slice(start, name.start) +
      this.#spell(name.start, spelling ?? text.slice(name.start, name.end)) +
      text.slice(name.end, end)
    );
  }

  /** A text from another file, with the line ends of this one. */
  withOwnLineEnds(text: string): string {
    return text.replace(LINE_ENDS, this.#body.snapshot.lineEnd);
  }

  remove(declaration: FooDeclaration): void {
    this.#leaving.add(this.#bodyOf(declaration));
  }

  rename(declaration: FooDeclaration, spelling: string): void {
    const body = this.#bodyOf(declaration);
    if (nameOf(spelling) !== declaration.name) this.#renamed.set(body, spelling);
  }

  insert(arrival: Omit<Newcomer, 'before'>, sibling: FooDeclaration | undefined): void {
    this.#arrivals.push({ ...arrival, before: sibling && this.#bodyOf(sibling) });
  }

  /** With `replace`, a declaration that is in the way is removed; without, it is a `NAME_COLLISION`. */
  toStep(replace: boolean): PlanStep | undefined {
    this.#resolveCollisions(replace);
    const body = this.#body;
    const { text } = body.snapshot;
    const staying = body.childBodies.filter((child) => !this.#leaving.has(child));
    const leaving = body.childBodies.filter((child) => this.#leaving.has(child));
    for (const child of leaving) assertClearBounds(body, child);
    const extents = leaving.map(({ fullRange }) => extentOf(body, fullRange));
    const edits = removalEdits(text, extents);
    if (staying.length > 0) edits.push(...insertionEdits(body, staying, this.#arrivals));
    else if (this.gainsText) edits.push(appendingEdit(body, applyEdits(text, edits).text, this.#arrivals));
    for (const [{ identifyingRange }, spelling] of this.#renamed) {
      edits.push({ ...identifyingRange, text: this.#spell(identifyingRange.start, spelling) });
    }
    if (edits.length === 0) return undefined;
    const removed = [...extents, ...Array.from(this.#renamed.keys(), ({ identifyingRange }) => identifyingRange)];
    this.#verify(applyEdits(text, edits).text, staying, removed);
    return { kind: 'edit', file: this.file, base: body.snapshot, edits: keepHeaderApart(body, edits) };
  }

  #bodyOf(declaration: FooDeclaration): FooDeclarationBody {
    const body = this.#body.bodyOf(declaration);
    if (!body) throw doesNotExist(declaration);
    return body;
  }

  /** In `var^x;` only the `^` parts the name from the keyword. */
  #spell(offset: number, spelling: string): string {
    return /^\w\w/.test(this.#body.snapshot.text.charAt(offset - 1) + spelling) ? ` ${spelling}` : spelling;
  }

  #identityOf(body: FooDeclarationBody): Identity {
    return { name: nameOf(this.#renamed.get(body) ?? body.element.name), arity: body.element.arity };
  }

  #resolveCollisions(replace: boolean): void {
    const renamed = Array.from(this.#renamed.keys(), (body) => this.#identityOf(body));
    const incoming = [...renamed, ...this.#arrivals.filter(({ isReturning }) => !isReturning)];
    if (incoming.length === 0) return;
    const occupants = new Map<string, FooDeclarationBody[]>();
    for (const body of this.#body.childBodies) {
      if (!this.#leaving.has(body) && !this.#renamed.has(body))
        getOrCreate(occupants, overloadKey(body.element), () => []).push(body);
    }
    const taken = new Set(this.#arrivals.filter(({ isReturning }) => isReturning).map(overloadKey));
    for (const identity of incoming) {
      const key = overloadKey(identity);
      if (taken.has(key) || (occupants.has(key) && !replace)) {
        throw new ModelError('NAME_COLLISION', `${this.file.name} already has a ${describeDeclaration(identity)}`);
      }
      taken.add(key);
      for (const occupant of occupants.get(key) ?? []) this.#leaving.add(occupant);
    }
    this.#arrivals = this.#arrivals.map((each) => ({
      ...each,
      before: each.before ?? occupants.get(overloadKey(each))?.[0],
    }));
  }

  /** Broken text can swallow a declaration, as an unclosed comment does. A trial run finds that before the user does. */
  #verify(result: string, staying: readonly FooDeclarationBody[], removed: readonly TextRange[]): void {
    const { snapshot } = this.#body;
    const expected = [...staying.map((child) => this.#identityOf(child)), ...this.#arrivals].map(overloadKey);
    const found = withScratchCopy(this.file.model, result, (copy) => copy.children.map(overloadKey));
    const added = [...this.#arrivals.map(({ text }) => text), ...this.#renamed.values()];
    const balance = pieceBalance([snapshot.text, ...added], [result, ...removed.map((each) => snapshot.slice(each))]);
    if (balance.size > 0 || found.sort().join() !== expected.sort().join()) {
      const message = `The change would lose or alter a declaration; mend the problems in ${this.file.name} first`;
      throw new ModelError('INVALID_CONTENTS', message);
    }
  }
}

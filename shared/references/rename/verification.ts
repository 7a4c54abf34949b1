// A rename never changes what a reference means. These checks resolve the edited texts to make sure of that.
import { getOrCreate } from '../../collections.js';
import type { BodyView } from '../../model/body-view.js';
import type { SourceFile } from '../../model/source-file.js';
import { ROWS_PER_STEP, type Steps } from '../../time-slices.js';
import { quote } from '../../wording.js';
import { keyOf } from '../declaration-set.js';
import type { FileScopes } from '../file-scopes.js';
import type { ImportMatch } from '../layout.js';
import { type ImportSpec, lookupsIn, partsOf, writtenName } from '../reference-info.js';
import type { Resolver } from '../resolver.js';
import type { Resolution } from '../scopes.js';
import { Sources, type SummarizedFile } from '../sources.js';
import type { NameChange } from './name-change.js';
import { conflict, refusal } from './refusal.js';
import { Suspects } from './suspects.js';
import type { Targets } from './targets.js';

/** The files as they would be after a rename. Other files see only a file's declarations and entries, so most need no edit here. */
export class RenamedSources extends Sources {
  readonly #showsOldName = new WeakMap<FileScopes, boolean>();

  constructor(
    private readonly before: Sources,
    private readonly change: NameChange,
    private readonly rename: (scopes: FileScopes) => FileScopes,
  ) {
    super(before.model, before.layout, before.copies.values());
  }

  override scopesOf(file: SourceFile): FileScopes | undefined {
    const scopes = this.before.scopesOf(file);
    if (!scopes) return undefined;
    const { oldName } = this.change;
    const showsOldName = (): boolean =>
      scopes.body.$declarations.named(oldName).length > 0 ||
      (scopes.info.membersOf !== undefined &&
        (scopes.summary.mentioned.includes(oldName) || scopes.localsByName.has(oldName)));
    return getOrCreate(this.#showsOldName, scopes, showsOldName) ? this.rename(scopes) : scopes;
  }

  override findImport(importer: SourceFile, item: ImportSpec): ImportMatch | undefined {
    return this.before.findImport(importer, item);
  }

  /** The index does not know the new name yet, but a file that gets it has the old one. */
  override filesThatDeclare(namespace: readonly string[], name: string): SummarizedFile[] {
    const { oldName, newName } = this.change;
    const files = [name, ...(name === newName ? [oldName] : [])].flatMap((each) =>
      this.before.filesThatDeclare(namespace, each),
    );
    return [...new Map(files.map((each) => [each.location, each])).values()];
  }
}

/** A name that the parser does not accept, or takes for something else, changes the shape of the outline. */
export function hasSameShape(before: FileScopes, after: FileScopes): boolean {
  const shapeOf = ({ body, info, locals }: FileScopes): string => {
    const kinds = [...body.$declarations.all(), ...locals.keys()].map(({ kind, parent }) => [kind, parent?.index]);
    const hasErrors = info.isBroken || body.syntaxProblems.some(({ severity }) => severity === 'error');
    return JSON.stringify([kinds, lookupsIn(info).map((each) => partsOf(each).length), info.namespace, hasErrors]);
  };
  return shapeOf(before) === shapeOf(after);
}

/** Throws if a reference with one of the two names would mean something else in a file's edited text. */
export function* checkSameMeanings(
  before: Resolver,
  after: Resolver,
  targets: Targets,
  { oldName, newName }: NameChange,
): Steps<void> {
  yield* compare(before, after, [oldName, newName]);
  const suspects = before.scopes.mentionsOf(newName).length > 0 ? new Suspects(before) : undefined;
  if (!suspects?.doubts[0]) return;
  // The file that a doubtful import stands for may be the one that gets the new name.
  const isDeclaring = (file: SourceFile): boolean => targets.in(file) !== undefined;
  yield* compare(suspects.seenBy(before, isDeclaring), suspects.seenBy(after, isDeclaring), [newName]);
}

function* compare(before: Resolver, after: Resolver, names: readonly string[]): Steps<void> {
  const references = lookupsIn(after.scopes.info);
  for (const [index, reference] of lookupsIn(before.scopes.info).entries()) {
    if (index % ROWS_PER_STEP.value === 0) yield;
    if (!partsOf(reference).some(({ name }) => names.includes(name))) continue;
    const [old, current] = [before.resolve(reference), after.resolve(references[index] ?? reference)];
    const changed = old.findIndex((resolution, at) => !isSameResolution(resolution, current[at]));
    if (changed < 0) continue;
    const place = { body: before.scopes.body, range: reference.range };
    const [all, left] = [old[changed]?.declarations ?? [], current[changed]?.declarations ?? []];
    const keys = new Set(all.map(keyOf));
    // No other name would help if the rename only parts a declaration from its overloads or duplicates.
    if (left.length > 0 && left.length < all.length && left.every((each) => keys.has(keyOf(each)))) {
      const cause = `${quote(writtenName(reference, changed))} means ${all.length} declarations`;
      throw refusal('NAME_COLLISION', { cause, remedy: 'Rename all of them from there, or one by hand' }, place);
    }
    throw conflict('NAME_COLLISION', `it would change the meaning of ${quote(writtenName(reference))}`, place);
  }
}

/** This remembers the last list that each list was equal to, since many references may share one long list. */
const equalLists = new WeakMap<readonly BodyView[], readonly BodyView[]>();

function isSameResolution(old: Resolution, current: Resolution | undefined): boolean {
  if (old.namespaces.length !== current?.namespaces.length) return false;
  if (old.declarations.length !== current.declarations.length) return false;
  if (old.declarations.length === 0 || equalLists.get(old.declarations) === current.declarations) return true;
  const keys = new Set(old.declarations.map(keyOf));
  if (!current.declarations.every((each) => keys.has(keyOf(each)))) return false;
  equalLists.set(old.declarations, current.declarations);
  return true;
}

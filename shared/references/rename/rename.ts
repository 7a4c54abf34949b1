import { getOrCreate } from '../../collections.js';
import { ModelError, type ModelErrorCode } from '../../errors.js';
import type { BodyView } from '../../model/body-view.js';
import type { FileBody } from '../../model/file-body.js';
import { applyEdits, type TextEdit } from '../../text/edit.js';
import type { TextRange } from '../../text/range.js';
import { Snapshot } from '../../text/snapshot.js';
import { ROWS_PER_STEP, type Steps } from '../../time-slices.js';
import { FileScopes } from '../file-scopes.js';
import type { Meaning } from '../namespaces.js';
import { containsWord } from '../problems.js';
import { partsOf } from '../reference-info.js';
import { Resolver } from '../resolver.js';
import { Sources } from '../sources.js';
import { filesMentioning, findUses, isLocal, sightOf, type UseOptions } from '../uses.js';

/**
 * Plans the renaming of declarations that share a name, and returns the edits for each file. A rename never changes
 * what a reference means: this parses the edited texts, resolves every mention of both names again, and throws if any
 * target would differ.
 */
export function* planRename(
  sources: Sources,
  targets: readonly BodyView[],
  newName: string,
  onProgress: UseOptions['onProgress'],
): Steps<Map<FileBody, TextEdit[]>> {
  const { name } = targets[0] as BodyView;
  const edits = new Map<FileBody, Map<number, TextEdit>>();
  if (name === newName) return new Map();
  for (const target of targets) checkNameIsFree(sources, target, newName);
  checkNoUseIsHidden(sources, targets, name);

  const replace = (body: FileBody, range: TextRange): void => {
    // A range may include quotes or the like, which stay.
    const start = range.start + body.snapshot.slice(range).lastIndexOf(name);
    if (start < range.start) throw refusal('INVALID_CONTENTS', body, range, `'${name}' is spelled in another way`);
    getOrCreate(edits, body, () => new Map<number, TextEdit>()).set(start, {
      start,
      end: start + name.length,
      text: newName,
    });
  };
  for (const { fileBody, identifyingRange } of targets) replace(fileBody, identifyingRange);
  yield* findUses(sources, targets, { areHints: false, onProgress }, ({ scopes, range }) =>
    replace(scopes.body, range),
  );

  const plan = new Map(Array.from(edits, ([body, byStart]) => [body, [...byStart.values()]]));
  const edited: FileBody[] = [];
  for (const [body, own] of plan) {
    edited.push(body.element.$bodyFor(new Snapshot(applyEdits(body.snapshot.text, own).text)));
    checkSameShape(body, edited.at(-1) as FileBody, own[0] as TextEdit);
    yield;
  }
  const after = new Sources(sources.model, sources.layout, sources, edited);
  const others = targets.every(isLocal) ? [] : filesMentioning(sources, [name, newName], targets);
  for (const file of new Map(
    [...edited.map(({ element }) => element), ...others].map((each) => [each.location, each]),
  ).values()) {
    const [old, current] = [sources.scopesOf(file), after.scopesOf(file)];
    if (old && current) yield* checkMeanings(new Resolver(sources, old), new Resolver(after, current), [name, newName]);
  }
  return plan;
}

/** The new name must be free in every scope in which the declaration is known, and in its namespace in any file. */
function checkNameIsFree(sources: Sources, target: BodyView, newName: string): void {
  const scopes = FileScopes.of(target.fileBody);
  const refuse = ({ fileBody, identifyingRange }: BodyView): never => {
    throw refusal('NAME_COLLISION', fileBody, identifyingRange, `'${newName}' is already declared`);
  };
  let scope = target.parent;
  while (scope && scopes.info.transparent.includes(scope.kind)) scope = scope.parent;
  if (scope) return scopes.membersOf(scope).get(newName)?.forEach(refuse);
  const own = scopes.locals.get(target);
  if (own) {
    for (const rival of scopes.localsByName.get(newName) ?? []) {
      const { start, end } = scopes.locals.get(rival) as TextRange;
      if (start === own.start && end === own.end) refuse(rival);
    }
    return;
  }
  const { element } = scopes.body;
  const { namespace } = scopes.info;
  for (const { file, summary } of sources.filesThatHave('declared', newName)) {
    const isRelated =
      file === element || sources.layout.neighboursOf(file)(element) || sources.layout.neighboursOf(element)(file);
    if (!isRelated || !namespace.every((part, at) => summary.namespace[at] === part)) continue;
    if (summary.namespace.length === namespace.length)
      sources.scopesOf(file)?.membersOf().get(newName)?.forEach(refuse);
    else if (summary.namespace[namespace.length] === newName)
      throw new ModelError('NAME_COLLISION', `Cannot rename: '${newName}' is a namespace in ${file.location}`);
  }
}

function checkNoUseIsHidden(sources: Sources, targets: readonly BodyView[], name: string): void {
  const files = targets.map(({ fileBody }) => fileBody.element);
  const canSee = sightOf(sources, targets);
  for (const candidate of sources.allFiles()) {
    const { file, location, summary } = candidate;
    if (!summary.hasErrors || (targets.every(isLocal) && !files.some((each) => each.location === location))) continue;
    const body = sources.scopesOf(file)?.body;
    if (!body || !containsWord(body.snapshot.text, name)) continue;
    // The errors may hide an import too, so it is enough that the text has the name of the declaring file.
    if (!canSee(candidate) && !files.some((each) => body.snapshot.text.includes(each.name))) continue;
    const error = body.syntaxProblems.find(({ severity }) => severity === 'error');
    throw refusal('INVALID_CONTENTS', body, error?.range ?? body.fullRange, `an error may hide a use of '${name}'`);
  }
}

/** A name that the parser does not accept, or takes for something else, changes the shape of the outline. */
function checkSameShape(before: FileBody, after: FileBody, edit: TextEdit): void {
  const shapeOf = (body: FileBody): string => {
    const { info, locals, summary } = FileScopes.of(body);
    const kinds = [...body.$declarations.all(), ...locals.keys()].map(({ kind, parent }) => [kind, parent?.index]);
    return JSON.stringify([
      kinds,
      info.references.map((each) => partsOf(each).length),
      info.namespace,
      summary.hasErrors,
    ]);
  };
  if (shapeOf(before) !== shapeOf(after))
    throw refusal('INVALID_NAME', before, edit, `the parser would not read '${edit.text}' as the same sort of name`);
}

function* checkMeanings(before: Resolver, after: Resolver, names: readonly string[]): Steps<void> {
  const { references } = after.scopes.info;
  for (const [index, reference] of before.scopes.info.references.entries()) {
    if (index % ROWS_PER_STEP.value === 0) yield;
    if (!partsOf(reference).some(({ name }) => names.includes(name))) continue;
    const [old, current] = [before.resolve(reference), after.resolve(references[index] ?? reference)];
    if (old.every((meaning, at) => isSameMeaning(meaning, current[at]))) continue;
    const written = partsOf(reference)
      .map(({ name }) => name)
      .join('.');
    throw refusal('NAME_COLLISION', before.scopes.body, reference.range, `it would change the meaning of '${written}'`);
  }
}

/** This remembers the last list that each list was equal to, since many references may share one long list. */
const equalLists = new WeakMap<readonly BodyView[], readonly BodyView[]>();

/** A rename keeps the order of the declarations in a file, so their positions in that order identify them. */
function isSameMeaning(old: Meaning, current: Meaning | undefined): boolean {
  if (old.namespaces.length !== current?.namespaces.length) return false;
  if (equalLists.get(old.declarations) === current.declarations) return true;
  const identify = ({ declarations }: Meaning): string =>
    JSON.stringify(declarations.map((each) => [each.fileBody.element.location, isLocal(each), each.index]));
  if (identify(old) !== identify(current)) return false;
  equalLists.set(old.declarations, current.declarations);
  return true;
}

function refusal(
  code: ModelErrorCode,
  { element, snapshot }: FileBody,
  { start }: TextRange,
  reason: string,
): ModelError {
  const { line, character } = snapshot.positionAt(start);
  return new ModelError(code, `Cannot rename: ${reason} at ${element.location}:${line + 1}:${character + 1}`);
}

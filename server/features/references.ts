import { ModelError } from '../../shared/errors.js';
import type { FileBody } from '../../shared/model/file-body.js';
import { FileScopes } from '../../shared/references/file-scopes.js';
import type { TextRange } from '../../shared/text/range.js';
import type { Work } from '../../shared/time-slices.js';
import { analyzeAt } from '../language/layout.js';
import type { WorkspaceFile, WorkspaceFileBody } from '../workspace/file.js';
import type { FileEdits, Locate, NameFeatures } from './name-features.js';
import { completions } from './scope-completion.js';

/** Highlights, references, completion and rename for any language whose parser reports references. */
export const REFERENCE_FEATURES: NameFeatures<WorkspaceFileBody> = {
  nameAt,
  highlights,
  references,
  completions,
  rename,
};

async function nameAt(
  body: WorkspaceFileBody,
  offset: number,
  work: Work,
): Promise<{ name: string; range: TextRange } | undefined> {
  const found = await analyzeAt(body, work).renamableAt(body, offset);
  return found?.declarations[0] && { name: found.declarations[0].name, range: found.origin };
}

async function highlights(body: WorkspaceFileBody, offset: number, work: Work): Promise<TextRange[]> {
  const analysis = analyzeAt(body, work);
  const { declarations = [] } = (await analysis.definitionAt(body, offset)) ?? {};
  const uses = await analysis.usesIn(body, declarations);
  const own = declarations.filter(({ fileBody }) => fileBody === body).map((each) => each.identifyingRange);
  const byStart = new Map([...own, ...uses.map(({ range }) => range)].map((range) => [range.start, range]));
  return [...byStart.values()].sort((a, b) => a.start - b.start);
}

async function references<Result>(
  body: WorkspaceFileBody,
  offset: number,
  withDeclarations: boolean,
  work: Work,
  convert: Locate<Result>,
): Promise<Result[]> {
  const analysis = analyzeAt(body, work);
  const { declarations = [] } = (await analysis.definitionAt(body, offset)) ?? {};
  const listed = new Set<string>();
  // A declaration's name may be a use too, and is then listed once.
  const once = (fileBody: FileBody, range: TextRange): Result[] => {
    const key = `${range.start} ${FileScopes.of(fileBody).location}`;
    return listed.size < listed.add(key).size ? [convert(fileBody as WorkspaceFileBody, range)] : [];
  };
  const own = (withDeclarations ? declarations : []).map((each) => once(each.fileBody, each.identifyingRange));
  return own.concat(await analysis.usesOf(declarations, ({ scopes, range }) => once(scopes.body, range))).flat();
}

async function rename<Result>(
  body: WorkspaceFileBody,
  offset: number,
  newName: string,
  work: Work,
  convert: (change: FileEdits) => Result,
): Promise<Result[]> {
  const analysis = analyzeAt(body, work);
  const found = await analysis.renamableAt(body, offset);
  if (!found) throw new ModelError('NO_ELEMENTS_TO_PROCESS', 'There is no name here to rename');
  return analysis.rename(body, found, newName, ({ element, snapshot }, edits) =>
    convert({ file: element as WorkspaceFile, base: snapshot, edits }),
  );
}

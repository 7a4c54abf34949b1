import { ModelError } from '../../shared/errors.js';
import type { TextRange } from '../../shared/text/range.js';
import type { Work } from '../../shared/time-slices.js';
import { analyzeAt } from '../language/layout.js';
import type { WorkspaceFile, WorkspaceFileBody } from '../workspace/file.js';
import type { FileEdits, Locate, NameFeatures } from './names.js';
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
  return [...own, ...uses.map(({ range }) => range)].sort((a, b) => a.start - b.start);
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
  const own = (withDeclarations ? declarations : []).map(({ fileBody, identifyingRange }) =>
    convert(fileBody as WorkspaceFileBody, identifyingRange),
  );
  return own.concat(
    await analysis.usesOf(declarations, ({ scopes, range }) => convert(scopes.body as WorkspaceFileBody, range)),
  );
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

import { basename } from 'node:path';
import * as lsp from 'vscode-languageserver';
import { compareText } from '../../../shared/collections.js';
import { attempt } from '../../../shared/errors.js';
import type { TextRange } from '../../../shared/text/range.js';
import { Pacer } from '../../../shared/time-slices.js';
import { quote } from '../../../shared/wording.js';
import { extentOf } from '../../features/comments.js';
import { STRING } from '../../io/schema.js';
import { POSITION } from '../../lsp/params.js';
import { type Context, request, requestFailed, type Requests } from '../../lsp/requests.js';
import { pathInWorkspace } from '../../lsp/uris.js';
import { isAscii } from '../../workspace/files/encoding.js';
import { isWriteProtected } from '../../workspace/write/write-bytes.js';
import { nameAt } from '../features/declared-names.js';
import type { FooView } from '../model/declarations.js';
import type { FooFile, FooFileBody } from '../model/foo-file.js';
import type { FooHandles } from '../model/foo-model.js';
import { parsedCleanly } from '../model/soundness.js';
import { planCopy, planMove } from '../operations/operations.js';
import { Command, type FooSession } from './commands.js';

type Params = Readonly<{ uri: string; position: lsp.Position }>;
type Destination = Readonly<{ uri: string; label: string }>;

const DESTINATIONS_REQUEST = new lsp.ProtocolRequestType<Params, Destination[], never, void, void>('foo/destinations');

const MAX_DESTINATIONS_IN_MENU = 5;
/** Editors ask for the menu whenever the cursor rests, so there is no time to plan a move between longer files. */
const MAX_TRIAL_LENGTH = 20_000;

const TRANSFERS = [
  { verb: 'Move', command: Command.MOVE, plan: planMove },
  { verb: 'Copy', command: Command.COPY, plan: planCopy },
];

/** Lists all files that would take a declaration, for an editor that has a picker. */
export const DESTINATION_REQUESTS: Requests = request(
  DESTINATIONS_REQUEST,
  { uri: STRING, position: POSITION },
  async ({ uri, position }, { session, signal }: Context<FooHandles>) => {
    const { documents, model } = session;
    await model.$disk.scan(signal);
    const source = documents.read(uri, ({ body }) => body);
    const declaration = source && source.$declarations.innermostAt(source.snapshot.offsetAt(position));
    if (!declaration) throw requestFailed('There is no declaration here');
    const accepts = (file: FooFile): boolean =>
      (file.isWorkingCopy ? !documents.showing(file)?.isUnsynced : !isWriteProtected(file.path)) &&
      canTransfer(planCopy, declaration, documents.freshen(file).body);
    const files: FooFile[] = [];
    const pacer = new Pacer(signal);
    for (const file of candidates(session)) {
      if (attempt(() => accepts(file))) files.push(file);
      if (pacer.isDue) await pacer.pause();
    }
    const labelOf = distinctLabels([source.element, ...files]);
    const destinations = files.map((file) => ({ uri: documents.uriOf(file), label: labelOf(file) }));
    return destinations.sort((a, b) => compareText(a.label, b.label));
  },
);

/** The protocol cannot prompt for a file, so the menu offers the most recently opened documents. */
export function transferActions(session: FooSession, fileBody: FooFileBody, range: TextRange): lsp.CodeAction[] {
  const { client, documents } = session;
  const found = nameAt(fileBody, range.start);
  if (!found || found.parameter || !client.workspace?.applyEdit) return [];
  const source = { uri: documents.uriOf(fileBody.element), position: fileBody.snapshot.positionAt(found.range.start) };
  const files = openFiles(session);
  const labelOf = distinctLabels(files);
  const groups: lsp.CodeAction[][] = [];
  for (const file of files.toReversed()) {
    if (groups.length === MAX_DESTINATIONS_IN_MENU) break;
    // A menu does not wait for a large document that is still being parsed.
    if (file.body.snapshot.text === '' && !documents.advanceParse(file)) continue;
    const actions = TRANSFERS.flatMap(({ verb, command, plan }) => {
      if (!canTransfer(plan, found.declaration, documents.freshen(file).body, MAX_TRIAL_LENGTH)) return [];
      const title = `${verb} ${quote(found.name)} to ${labelOf(file)}`;
      return { title, command: lsp.Command.create(title, command, source, documents.uriOf(file)) };
    });
    if (actions.length > 0) groups.unshift(actions);
  }
  return groups.flat();
}

function openFiles({ documents }: FooSession): FooFile[] {
  return documents.all.filter(({ file, isUnsynced }) => !file.owner && !isUnsynced).map(({ file }) => file);
}

function* candidates(session: FooSession): Generator<FooFile> {
  const open = openFiles(session);
  yield* open;
  const keys = new Set(open.map(({ key }) => key));
  for (const project of session.model.projects) {
    for (const file of project.allFiles()) if (!keys.has(file.key)) yield file;
  }
}

/** Labels a file by its path in the workspace, or by a longer path if another of `files` has the same label. */
function distinctLabels(files: readonly FooFile[]): (file: FooFile) => string {
  const counts = new Map<string, number>();
  for (const label of files.flatMap(shortLabelsOf)) counts.set(label, (counts.get(label) ?? 0) + 1);
  return (file) => shortLabelsOf(file).find((label) => counts.get(label) === 1) ?? file.path;
}

function shortLabelsOf(file: FooFile): string[] {
  const { $root: root } = file.project;
  const path = pathInWorkspace(file);
  return root ? [path, `${basename(root.workspaceFolder ?? root.path)}/${path}`] : [path];
}

/**
 * Whether `plan` would take a declaration from its file into another. Planning parses the files again, so it runs
 * only if the quick checks cannot tell. If the files are then longer than `maxLength`, the answer is false.
 */
function canTransfer(plan: typeof planMove, declaration: FooView, target: FooFileBody, maxLength = Infinity): boolean {
  const source = declaration.fileBody;
  if (target.$declarations.named(declaration.name).some(({ arity }) => arity === declaration.arity)) return false;
  // The target's encoding may not be able to store characters outside ASCII.
  const isPlain = isAscii(source.snapshot.slice(extentOf(source, declaration.fullRange)));
  if (isPlain && parsedCleanly(source) && parsedCleanly(target)) return true;
  if (source.snapshot.text.length + target.snapshot.text.length > maxLength) return false;
  return attempt(() => plan([declaration.element], target.element)) !== undefined;
}

import { FileScopes } from '../../shared/references/file-scopes.js';
import { Pacer, type Work } from '../../shared/time-slices.js';
import { ImportFinder } from '../language/import-finder.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import type { Place } from './completion-place.js';
import type { Completion } from './name-features.js';

/** The folders and files that can come next in an import's path. */
export async function pathCompletions(
  body: WorkspaceFileBody,
  offset: number,
  { item, before, after }: NonNullable<Place['inImport']>,
  { signal }: Work,
): Promise<Completion[]> {
  const { element: importer, snapshot } = body;
  const { $disk } = importer.model;
  await $disk.scan(signal);
  const folder = before.slice(0, before.lastIndexOf('/') + 1);
  const range = { start: offset - (before.length - folder.length), end: offset };
  // A parser may add the extension to a module's name, as for Python's `import a.b`. Then the text has no `/` either.
  const added = snapshot.text.startsWith(after, offset) ? '' : after;
  const finder = new ImportFinder(importer.model, new Map(), importer, new Set());
  const others = FileScopes.of(body).info.imports ?? [];
  const paths = await new Pacer(signal).run(finder.pathsIn(importer, { ...item, path: folder }, others));
  return paths.flatMap((path): Completion | [] => {
    if (path.endsWith('/')) return { label: added ? path.slice(0, -1) : path, kind: 'Folder', range };
    return path.endsWith(added) ? { label: path.slice(0, path.length - added.length), kind: 'File', range } : [];
  });
}

import { compareText, getOrCreate } from '../collections.js';
import type { SourceFile } from '../model/source-file.js';
import { Threshold } from '../threshold.js';
import type { Sources } from './sources.js';
import { keyOfPath } from './summary.js';
import type { Declared, Visibility } from './visibility.js';

/** If more files than this declare one name, all files of a project share the list of those declarations. */
const MANY_NAMESAKES = new Threshold(16, { low: 1 });

type Namesakes = Map<string, Declared>;

/** What a file without imports sees: its project, and those that the project requires. */
export function projectFiles(sources: Sources, viewer: SourceFile): Visibility {
  const { layout } = sources;
  const byProject = sources.shared(projectFiles, () => new Map<string, Namesakes>());
  const namesakes = getOrCreate(byProject, layout.projectOf(viewer), (): Namesakes => new Map());
  return indexedFiles(sources, viewer, layout.neighboursOf(viewer), namesakes);
}

/** A visibility that has `viewer` and all files that pass the test. It keeps long lists of declarations in `namesakes`. */
export function indexedFiles(
  sources: Sources,
  viewer: SourceFile,
  test: (file: SourceFile) => boolean,
  namesakes: Namesakes = new Map(),
): Visibility {
  const { location } = viewer;
  const isSeen = (file: SourceFile): boolean => test(file) || sources.locationOf(file) === location;
  return {
    declarationsOf(namespace, name) {
      const key = keyOfPath([...namespace, name]);
      const known = namesakes.get(key);
      if (known) return known;
      const files = sources.filesThatDeclare(namespace, name);
      const declarations = files
        .filter((each) => isSeen(each.file))
        .sort((a, b) => compareText(a.location, b.location))
        .flatMap(({ file }) => sources.scopesOf(file)?.membersOf().get(name) ?? []);
      // A declaration keeps its file in memory, so a list that is quick to make again is not kept.
      if (files.length > MANY_NAMESAKES.value) namesakes.set(key, { declarations });
      return { declarations };
    },
    filesIn: (namespace) =>
      sources
        .filesThatHave('namespaces', keyOfPath(namespace))
        .flatMap(({ file, summary }) => (isSeen(file) ? { file, namespace: summary.namespace } : [])),
    hasNamespace: (namespace) => sources.findFile('namespaces', keyOfPath(namespace), isSeen) !== undefined,
    // The index has these names, so completion need not parse the whole project.
    namesIn: (file) => sources.summaryOf(file)?.declared ?? [],
    aliases: new Map(),
    gaps: [],
    doubtAbout(name) {
      const file = sources.findFileThatMayHide(name, (each) => test(each) && each.location !== location);
      return file && { cause: 'syntax error', file };
    },
    includes: isSeen,
    includesAny: (files) => files.some(isSeen),
    allGaps: () => [],
  };
}

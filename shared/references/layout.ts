import type { BodyView } from '../model/body-view.js';
import type { FileBody } from '../model/file-body.js';
import type { SourceFile } from '../model/source-file.js';
import type { Steps } from '../time-slices.js';
import type { ImportSpec } from './reference-info.js';

/** Where an import leads. */
export interface ImportMatch {
  readonly file: SourceFile | undefined;
  /** If several files fit the path equally well and no setting decides between them, these are all of them. */
  readonly rivals?: readonly SourceFile[] | undefined;
  /** Whether the file was found only by the ending of its path. */
  readonly isInferred?: boolean;
}

/** Says what is wrong, and what the user can do about it. */
export interface Obstacle {
  readonly cause: string;
  readonly remedy: string;
}

/** What only a model with folders and projects can say about its files. */
export interface Layout {
  /** The name of a project's configuration file, for messages. */
  readonly configName: string;

  /** Waits for the changes on disk that have been reported so far. */
  catchUp(signal: AbortSignal | undefined): Promise<void>;
  /** Whether all folders have been listed. That takes much less time than indexing their files. */
  readonly isListed: boolean;
  /** Lists folders for one time slice, and returns whether all are listed. */
  advanceListing(): boolean;

  /** Returns undefined if the answer depends on folders that are not listed yet. `open` has the unsaved texts. */
  findImport(importer: SourceFile, item: ImportSpec, open: ReadonlyMap<string, FileBody>): ImportMatch | undefined;
  /** Makes a test for the files that a file without imports sees. */
  neighboursOf(file: SourceFile): (other: SourceFile) => boolean;
  isInLibrary(file: SourceFile): boolean;
  /** Whether a declaration is a field. Its children, such as arguments, are overridden together with it. */
  isField(declaration: BodyView): boolean;
  /** Reads a file that no project lists, such as one in a library. It throws a `ModelError` if that fails. */
  readUnlisted(file: SourceFile): FileBody;
  /** The paths outside the listing at which imports were sought. No event reports a change there. */
  readonly unwatchedPaths: ReadonlySet<string>;

  // Only a rename needs the rest.

  /** The files that an import fits from the other folders into which links put the importing file. */
  findImportFromLinks(importer: SourceFile, item: ImportSpec, open: ReadonlyMap<string, FileBody>): SourceFile[];
  /** Returns a key that all files of one project share. */
  projectOf(file: SourceFile): string;
  whyNotEditable(file: SourceFile): Obstacle | undefined;
  /** Whether a file on disk lies in no project, so that nobody knows which files import it. */
  isOutsideProjects(file: SourceFile): boolean;
  /** The source files in the projects' folders that the projects do not list, for example because they are ignored. */
  findIgnoredFiles(): Steps<SourceFile[]>;
  /** Those of them that only `sourceRoots` leaves out, and no ignore rule. */
  findFilesOutsideRoots(): Steps<SourceFile[]>;
  listedFilesExcept(locations: ReadonlySet<string>): SourceFile[];
  /** Finds a folder of which the listing may lack some files. */
  findPartialFolder(): Obstacle | undefined;
  /** Searches a file of any size or content. It returns an obstacle if it finds a name, or cannot read the file. */
  searchUnparsed(file: SourceFile, findName: (text: string) => string | undefined): Steps<Obstacle | undefined>;
}

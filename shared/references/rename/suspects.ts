import type { SourceFile } from '../../model/source-file.js';
import { visibilityOf } from '../imported-files.js';
import { indexedFiles } from '../indexed-files.js';
import { Resolver } from '../resolver.js';
import type { Sources } from '../sources.js';
import type { Doubt } from '../visibility.js';

/** Finds the files that one file may see in truth, because an import of it is missing, ambiguous or broken. */
export class Suspects {
  readonly doubts: readonly Doubt[];

  constructor(private readonly resolver: Resolver) {
    const { visibility } = resolver;
    // A missing `external` import stands for a compiler's own file, and not for one of the workspace.
    this.doubts = visibility
      .allGaps()
      .flatMap(({ doubt }) => (doubt.cause === 'missing import' && doubt.item.external ? [] : doubt));
  }

  /** Finds a doubtful import that may lead to this file. */
  doubtFor(file: SourceFile): Doubt | undefined {
    const { sources } = this.resolver;
    return this.doubts.find((doubt) => {
      if (doubt.cause === 'syntax error') return sources.scopesOf(doubt.file)?.mayHide(stemOf(file)) ?? true;
      return ('rivals' in doubt ? doubt.rivals : undefined)?.some((rival) => sees(sources, rival, [file])) ?? true;
    });
  }

  /** Makes a resolver like `base` that also sees those of the suspects that pass the test. */
  seenBy(base: Resolver, test: (file: SourceFile) => boolean): Resolver {
    const isSeen = (file: SourceFile): boolean =>
      this.resolver.visibility.includes(file) || (test(file) && this.doubtFor(file) !== undefined);
    return new Resolver(base.sources, base.scopes, indexedFiles(base.sources, base.scopes.file, isSeen));
  }
}

export function sees(sources: Sources, viewer: SourceFile, files: readonly SourceFile[]): boolean {
  const header = sources.summaryOf(viewer);
  return header !== undefined && visibilityOf(sources, viewer, header).includesAny(files);
}

/** An import has at least this much of a file's name. Some languages leave out the extension. */
export function stemOf({ name }: SourceFile): string {
  return name.replace(/\.[^.]*$/, '');
}

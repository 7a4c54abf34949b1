import { appendAt } from '../../collections.js';
import type { BodyView } from '../../model/body-view.js';
import type { SourceFile } from '../../model/source-file.js';
import { DeclarationSet } from '../declaration-set.js';
import { FileScopes, isConfined } from '../file-scopes.js';
import { filesOf } from '../uses.js';

/** The declarations that are renamed together. They share a name. */
export class Targets extends DeclarationSet {
  readonly files: readonly SourceFile[];
  /** If no other file can use them, their rename concerns only their own file. */
  readonly areLocal: boolean;
  /** These are one of the targets for each kind and full name, since very many may share those. */
  readonly samples: readonly BodyView[];
  readonly #byLocation = new Map<string, BodyView[]>();

  constructor(readonly all: readonly BodyView[]) {
    super(all);
    this.files = filesOf(all);
    this.areLocal = all.every(isConfined);
    this.samples = [...new Map(all.map((target) => [describe(target), target])).values()];
    for (const target of all) appendAt(this.#byLocation, FileScopes.of(target.fileBody).location, target);
  }

  /** Returns undefined for a file that has none. */
  in({ location }: { location: string }): readonly BodyView[] | undefined {
    return this.#byLocation.get(location);
  }
}

function describe({ kind, name, parent, fileBody }: BodyView): string {
  return `${parent ? describe(parent) : fileBody.$declarations.namespace.join('.')} ${kind} ${name}`;
}

import { getOrCreate } from '../../../shared/collections.js';
import { attempt, ModelError } from '../../../shared/errors.js';
import { doesNotExist, type Element } from '../../../shared/model/element.js';
import { SourceElement } from '../../../shared/model/source-element.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import type { FooFile } from '../foo-file.js';
import { FileRewrite } from './file-rewrite.js';
import { Plan, type PlanStep } from './plan.js';

/** A plan in the making. */
export class Draft {
  /** Whether a declaration goes from a file into a private copy that is not its owner's. */
  movesOutOfSight = false;
  readonly #rewrites = new Map<string, FileRewrite>();
  readonly #fileSteps: PlanStep[] = [];
  readonly #sources = new Set<string>();
  readonly #targets = new Set<string>();

  constructor(
    elements: readonly Element[],
    private readonly replace: boolean,
  ) {
    if (elements.length === 0) throw new ModelError('NO_ELEMENTS_TO_PROCESS', 'There are no elements to work on');
    const container = elements.find((element) => !(element instanceof SourceElement));
    if (container) throw new TypeError(`${container.toString()} is neither a file nor a declaration`);
  }

  rewriteOf(file: FooFile): FileRewrite {
    return getOrCreate(this.#rewrites, file.key, () => new FileRewrite(file));
  }

  transferFile(kind: 'copy' | 'move', file: FooFile, to: FooFile): void {
    const base = storedTextOf(file);
    if (to.equals(file) && (kind === 'move' || this.replace)) return;
    // Even with `replace`, one file of an operation must not overwrite another: that one would be lost.
    if (this.#targets.has(to.key) || this.#sources.has(to.key) || this.#targets.has(file.key)) {
      throw new ModelError(
        'NAME_COLLISION',
        `The operation would put ${file.name} in the place of another of its files`,
      );
    }
    this.#sources.add(file.key);
    this.#targets.add(to.key);
    this.#fileSteps.push({ kind, file, base, to, replace: this.replace });
  }

  deleteFile(file: FooFile, force: boolean): void {
    const base = storedTextOf(file);
    this.#fileSteps.push({ kind: 'delete', file, base: force ? undefined : base });
  }

  toPlan(): Plan {
    const overwritten = [...this.#rewrites.values()].find(({ file }) => this.#targets.has(file.key));
    if (overwritten)
      throw new ModelError('NAME_COLLISION', `The operation would both edit and overwrite ${overwritten.file.name}`);
    const rewrites = [...this.#rewrites.values()].sort((a, b) => Number(b.gainsText) - Number(a.gainsText));
    return new Plan(
      [...rewrites.flatMap((rewrite) => rewrite.toStep(this.replace) ?? []), ...this.#fileSteps],
      this.movesOutOfSight,
    );
  }
}

/** Undefined for a file that cannot be read as text, which can still be moved or deleted. */
function storedTextOf(file: FooFile): Snapshot | undefined {
  if (file.owner || !file.isStored()) throw doesNotExist(file);
  return attempt(() => file.$storedSnapshot());
}

import { attempt, ModelError } from '../errors.js';
import { covers } from '../text/range.js';
import type { Snapshot } from '../text/snapshot.js';
import type { SourceElementBody } from './body.js';
import { Element } from './element.js';
import type { SourceFile } from './source-file.js';

/** An element with a place in source text: a file or a declaration. */
export abstract class SourceElement extends Element {
  abstract override get body(): SourceElementBody;

  /** The file that this element is, or lies in. */
  abstract get file(): SourceFile;

  /**
   * The innermost element at an offset, or undefined outside this one. Both ends of a range count, and the earlier
   * of two neighbours wins. It never reconciles: pass the snapshot that the offset refers to as `base`, and a body
   * built from another text throws `STALE_SNAPSHOT`.
   */
  elementAt(offset: number, base?: Snapshot): SourceElement | undefined {
    const { body } = this;
    if (base && !base.equals(body.snapshot)) {
      throw new ModelError('STALE_SNAPSHOT', `${this.toString()} was built from another version of the text`);
    }
    return covers(body.fullRange, offset) ? innermostAt(body, offset).element : undefined;
  }

  /** Like `elementAt`, but a missing element or a stale snapshot gives undefined. */
  tryElementAt(offset: number, base?: Snapshot): SourceElement | undefined {
    return attempt(() => this.elementAt(offset, base));
  }
}

function innermostAt(body: SourceElementBody, offset: number): SourceElementBody {
  const child = body.$childAt(offset);
  return child ? innermostAt(child, offset) : body;
}

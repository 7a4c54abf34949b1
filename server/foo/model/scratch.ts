import type { WorkingCopyOwner } from '../../../shared/model/owner.js';
import type { FooFile } from '../../workspace/file.js';
import type { FooModel } from '../../workspace/model.js';

/** Lends an owner whose private copies last for the call. */
export function withOwner<T>(model: FooModel, use: (owner: WorkingCopyOwner<FooFile>) => T): T {
  const owner = model.createOwner();
  try {
    return use(owner);
  } finally {
    owner.dispose();
  }
}

/** Looks at a text that is not the user's yet. */
export function withScratchCopy<T>(model: FooModel, text: string, use: (copy: FooFile) => T): T {
  return withOwner(model, (owner) => use(model.createScratchCopy(owner, text)));
}

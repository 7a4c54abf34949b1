import type { FooFile } from './foo-file.js';
import type { FooModel } from './foo-model.js';

/** Looks at a text that is not the user's yet, in a private copy that lasts for the call. */
export function withScratchCopy<T>(model: FooModel, text: string, use: (copy: FooFile) => T): T {
  const owner = model.createOwner();
  try {
    return use(model.createScratchCopy(owner, text));
  } finally {
    owner.dispose();
  }
}

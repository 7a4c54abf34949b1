import type { TextRange } from '../../shared/text/range.js';
import type { FooFileBody } from '../workspace/file.js';
import { nameAt } from './cursor.js';

interface Definition {
  readonly name: TextRange;
  readonly whole: TextRange;
}

/** Foo has no uses, so each name is its own definition and its own only reference. */
export function definition(fileBody: FooFileBody, offset: number): Definition | undefined {
  const found = nameAt(fileBody, offset);
  return found && { name: found.range, whole: found.parameter ?? found.declaration.fullRange };
}

import { attempt } from '../../../shared/errors.js';
import { TOO_LARGE_CODE } from '../../workspace/disk/limits.js';
import { extentOf } from '../../features/comments.js';
import type { FooDeclarationBody } from '../model/declarations.js';
import type { FooFileBody } from '../../workspace/file.js';
import type { planMove } from '../operations/operations.js';

/**
 * Whether `plan` would take a declaration from its file into another. Planning parses the files again, so it is tried
 * only in doubt, and only if they are at most `maxTrialLength` long. For longer ones, a doubt counts as a refusal.
 */
export function canTransfer(
  plan: typeof planMove,
  declaration: FooDeclarationBody,
  [source, target]: [FooFileBody, FooFileBody],
  maxTrialLength = Infinity,
): boolean {
  const { name, arity } = declaration.element;
  if (target.childBodies.some(({ element }) => element.name === name && element.arity === arity)) return false;
  // The target's encoding may lack other characters.
  const isAscii = /^\p{ASCII}*$/u.test(source.snapshot.slice(extentOf(source, declaration.fullRange)));
  if (isAscii && isSound(source) && isSound(target)) return true;
  if (source.snapshot.text.length + target.snapshot.text.length > maxTrialLength) return false;
  return attempt(() => plan([declaration.element], target.element)) !== undefined;
}

function isSound({ problems }: FooFileBody): boolean {
  return problems.every(({ severity, code }) => severity !== 'error' && code !== TOO_LARGE_CODE);
}

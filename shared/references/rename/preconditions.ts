import type { BodyView } from '../../model/body-view.js';
import type { FileBody } from '../../model/file-body.js';
import type { SourceFile } from '../../model/source-file.js';
import { quote } from '../../wording.js';
import { isConfined } from '../file-scopes.js';
import type { Layout } from '../layout.js';
import { filesOf } from '../uses.js';
import { refusal } from './refusal.js';

/** The keys of a language's definition that say how names are treated. */
export interface NameRules {
  readonly exactKinds?: readonly string[] | undefined;
  readonly keywords?: readonly string[] | undefined;
  readonly wordPattern?: RegExp | undefined;
}

/** Throws if the declarations cannot be renamed from the file `origin`, whatever the new name is. */
export function checkRenamable(
  layout: Layout,
  { exactKinds }: NameRules,
  origin: FileBody,
  targets: readonly BodyView[],
): void {
  const inexact = targets.find(({ kind }) => !exactKinds?.includes(kind));
  if (inexact) {
    const cause = `this server cannot find every use of the ${inexact.kind} ${quote(inexact.name)}`;
    throw refusal('INVALID_NAME', { cause, remedy: 'Rename it by hand, with a text search for its uses' });
  }
  const files = filesOf(targets);
  for (const file of files) checkEditable(layout, file);
  const outside = [origin.element, ...files].find((file) => layout.isOutsideProjects(file));
  if (outside && !targets.every(isConfined)) {
    const cause = `${outside.location} lies outside the workspace, so the other files that use the name are not known`;
    throw refusal('INVALID_PATH', { cause, remedy: 'Open a folder that holds it as the workspace' });
  }
}

export function checkEditable(layout: Layout, file: SourceFile): void {
  const obstacle = layout.whyNotEditable(file);
  if (obstacle) throw refusal('READ_ONLY', obstacle);
}

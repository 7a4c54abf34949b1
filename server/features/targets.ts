import type { TextRange } from '../../shared/text/range.js';
import { analyzeAt } from '../language/layout.js';
import type { DeclarationView } from '../workspace/declaration.js';
import type { WorkspaceFile, WorkspaceFileBody } from '../workspace/file.js';
import { type DeclaredName, declaredNameAt } from './cursor.js';

export interface Targets {
  /** The name at the cursor. */
  readonly origin: TextRange;
  readonly targets: readonly DeclaredName[];
  /** These are the files that an import path resolves to, or that declare a namespace. */
  readonly files?: readonly WorkspaceFile[] | undefined;
}

/** Finds what the name at `offset` means. In a language without uses, a name means only its own declaration. */
export async function targetsAt(
  body: WorkspaceFileBody,
  offset: number,
  signal: AbortSignal,
): Promise<Targets | undefined> {
  if (!body.element.$hasUses) {
    const declared = declaredNameAt(body, offset);
    return declared && { origin: declared.range, targets: [declared] };
  }
  const found = await analyzeAt(body, { signal }).definitionAt(body, offset);
  if (!found) return undefined;
  const declarations = found.declarations as readonly DeclarationView[];
  const targets = declarations.map((declaration) => ({ declaration, range: declaration.identifyingRange }));
  return { origin: found.origin, targets, files: found.files as WorkspaceFile[] | undefined };
}

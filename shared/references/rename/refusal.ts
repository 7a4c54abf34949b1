import { ModelError, type ModelErrorCode } from '../../errors.js';
import type { FileBody } from '../../model/file-body.js';
import type { TextRange } from '../../text/range.js';
import type { Layout, Obstacle } from '../layout.js';

export interface Place {
  readonly body: FileBody;
  readonly range: TextRange;
}

/** A refusal names the cause, the place and the remedy. Without a `place`, the cause names the file. */
export function refusal(code: ModelErrorCode, { cause, remedy }: Obstacle, place?: Place): ModelError {
  return new ModelError(code, `Cannot rename: ${cause}${place ? ` at ${describePlace(place)}` : ''}. ${remedy}`);
}

/** A refusal of the new name. */
export function conflict(code: ModelErrorCode, cause: string, place?: Place): ModelError {
  return refusal(code, { cause, remedy: 'Choose another name' }, place);
}

/** The refusal for a use in a closed file that no project lists. */
export function unlistedUse({ configName }: Layout, place: Place): ModelError {
  const cause = 'a file that is ignored or lies outside the source roots uses the name';
  const remedy = `Open that file, or make it part of the project. If you no longer compile it, you can also list it under "exclude" in ${configName}`;
  return refusal('READ_ONLY', { cause, remedy }, place);
}

function describePlace({ body, range }: Place): string {
  const { line, character } = body.snapshot.positionAt(range.start);
  return `${body.element.location}:${line + 1}:${character + 1}`;
}

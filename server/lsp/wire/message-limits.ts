import { exceededJsonLimit } from '../../io/json-limits.js';

/** JSON needs at most six bytes for each byte of text, so any document within the file size limit fits. */
export const MAX_MESSAGE_BYTES = 128 * 1024 * 1024;

export function tooLongMessage(bytes: number): string {
  return `A message of ${bytes} bytes is larger than the limit of ${MAX_MESSAGE_BYTES / 1024 / 1024} MiB`;
}

/** Returns an error message if the body is nested too deeply or has too many values. It accepts invalid JSON. */
export function findExceededLimit(body: string): string | undefined {
  let [depth, values] = [0, 0];
  for (let at = 0; at < body.length; at++) {
    const character = body[at];
    if (character === '"') at = endOfString(body, at);
    else if (character === ']' || character === '}') depth--;
    else if (character === '[' || character === '{' || character === ',') {
      const limit = exceededJsonLimit(character === ',' ? depth : ++depth, ++values);
      if (limit !== undefined) return `A message ${limit}`;
    }
  }
  return undefined;
}

function endOfString(json: string, start: number): number {
  for (let quote = start; (quote = json.indexOf('"', quote + 1)) >= 0;) {
    let backslashes = 0;
    while (json[quote - backslashes - 1] === '\\') backslashes++;
    if (backslashes % 2 === 0) return quote;
  }
  return json.length;
}

export function isKeyword(word: string): boolean {
  return word === 'var' || word === 'def';
}

/** Whether `spelling` can stand in source text as a name. */
export function isValidSpelling(spelling: string): boolean {
  return /^\^?[A-Za-z_]\w*$/.test(spelling) && !isKeyword(spelling);
}

/** The name that a spelling means: a leading `^` is no part of it. */
export function nameOf(spelling: string): string {
  return spelling.startsWith('^') ? spelling.slice(1) : spelling;
}

/** How a name is written in source text. */
export function spellingOf(name: string): string {
  return isKeyword(name) ? `^${name}` : name;
}

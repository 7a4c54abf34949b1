import { ModelError } from '../../errors.js';
import type { BodyView } from '../../model/body-view.js';
import type { FileBody } from '../../model/file-body.js';
import type { TextEdit } from '../../text/edit.js';
import type { TextRange } from '../../text/range.js';
import { containsWord, wordAt } from '../../text/words.js';
import { quote } from '../../wording.js';
import { withEdits } from '../file-scopes.js';
import type { NameRules } from './preconditions.js';
import { conflict, type Place, refusal } from './refusal.js';

/** The old and the new name of a declaration. It throws if the new one is not a valid name. */
export class NameChange {
  readonly oldName: string;
  /** This is the name as the parser reads it back. It differs from `newText` if the parser folds case, for example. */
  readonly newName: string;
  #ignoresCase: boolean | undefined;

  constructor(
    { keywords, wordPattern }: NameRules,
    private readonly target: BodyView,
    readonly newText: string,
  ) {
    this.oldName = target.name;
    const keyword = new ModelError('INVALID_NAME', `${quote(newText)} is a keyword`);
    if (keywords?.includes(newText)) throw keyword;
    if (newText === '' || wordAt(newText, 0, wordPattern).end < newText.length)
      throw new ModelError('INVALID_NAME', `${quote(newText)} is not a valid name`);
    const newName = this.#readBack(newText);
    if (newName === undefined) throw this.misread({ body: target.fileBody, range: target.identifyingRange });
    if (keywords?.includes(newName)) throw keyword;
    this.newName = newName;
  }

  /** The edit for one occurrence of the old name. Its range may include quotes or the like, which stay. */
  editAt(body: FileBody, range: TextRange, text = this.newText): TextEdit {
    const start = range.start + body.snapshot.slice(range).lastIndexOf(this.oldName);
    if (start >= range.start) return { start, end: start + this.oldName.length, text };
    const cause = `${quote(this.oldName)} is spelled in another way`;
    throw refusal('INVALID_CONTENTS', { cause, remedy: 'Give it that spelling first' }, { body, range });
  }

  /** The refusal for a new name that the parser does not accept, or takes for something else. */
  misread(place: Place): ModelError {
    return conflict('INVALID_NAME', `${quote(this.newText)} is not a valid name, or has a special meaning`, place);
  }

  /** Returns the first of the names that a text has as a word. This serves texts that do not parse. */
  readonly findIn = (text: string, names = [this.oldName, this.newText, this.newName]): string | undefined => {
    const fold = (each: string): string => (this.#foldsCase ? each.toLowerCase() : each);
    const folded = fold(text);
    return names.find((name) => containsWord(folded, fold(name)));
  };

  get #foldsCase(): boolean {
    const { oldName } = this;
    const other = [oldName.toUpperCase(), oldName.toLowerCase()].find((each) => each !== oldName);
    return (this.#ignoresCase ??= other !== undefined && this.#readBack(other) === oldName);
  }

  /** The name that the declaration gets if it is written as `text`. */
  #readBack(text: string): string | undefined {
    const { fileBody, identifyingRange, kind } = this.target;
    const edited = withEdits(fileBody, [this.editAt(fileBody, identifyingRange, text)]);
    // A parser may give up because the uses still have the old name. The check of the whole edit then decides.
    if (edited.info.isIncomplete) return text;
    const end = identifyingRange.end + text.length - this.oldName.length;
    const declarations = [...edited.body.$declarations.all(), ...edited.locals.keys()];
    return declarations.find(
      (each) =>
        each.kind === kind &&
        each.identifyingRange.start === identifyingRange.start &&
        each.identifyingRange.end === end,
    )?.name;
  }
}

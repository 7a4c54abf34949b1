// Finds out what can stand at the cursor. If the text does not show that yet, the parser is asked, as in rust-analyzer.
import type { Blank } from '../../shared/references/candidates.js';
import { FileScopes, isLastPart, type Mention, withEdits } from '../../shared/references/file-scopes.js';
import type { AnyImport, NameInText } from '../../shared/references/reference-info.js';
import { covers, type TextRange, touches } from '../../shared/text/range.js';
import { languageOf } from '../language/definition.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import { wordIn } from './cursor.js';

/** These names are keywords in no language. The second is for places where a name must start with a capital. */
const [PLACEHOLDER, CAPITALIZED] = ['zqx', 'Zqx'];
/** These are the usual ways to finish what a name has begun, given the brackets that must be closed. */
const ENDINGS: readonly ((closers: string) => string)[] = [
  ...['', ';', ' {}', ` { ${PLACEHOLDER} }`].map((text) => (closers: string) => closers.replace(/(?=\}|$)/, text)),
  (closers) => `: ${PLACEHOLDER}${closers}`,
];
const VALUES: ReadonlySet<string> = new Set(['Field', 'Property', 'Variable', 'Constant']);
const CALLABLES: ReadonlySet<string> = new Set(['Method', 'Function']);
const CLOSERS: Readonly<Record<string, string | undefined>> = { '(': ')', '[': ']', '{': '}' };
/** These are the strings and comments of most languages. A parser that has given up reports no comments. */
const NOT_CODE = /"""[^]*?"""|"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'|(?:# |\/\/).*/g;

export interface Place {
  /** The names are looked up in this body, which may have the placeholder in it. */
  readonly body: WorkspaceFileBody;
  /** This is undefined where no name can stand. */
  readonly blank?: Blank | undefined;
  readonly takesKeywords?: boolean;
  /** The cursor is in this import's path, between the two parts. */
  readonly inImport?: { readonly item: AnyImport; readonly before: string; readonly after: string };
}

interface Probe {
  readonly scopes: FileScopes;
  readonly mention: Mention | undefined;
  readonly inImport: Place['inImport'];
  /** Whether the parser has read the placeholder without an error. */
  readonly isClean: boolean;
}

/** `typed` is the part of a word before the cursor. */
export function placeAt(body: WorkspaceFileBody, typed: TextRange): Place {
  const own = FileScopes.of(body);
  const mention = own.info.isIncomplete ? undefined : own.mentionAt(typed.start);
  if (mention?.range.start === typed.start) return placeOf(body, mention);

  const probe = askParser(body, typed);
  if (probe.inImport) return { body, inImport: probe.inImport };
  const followsDot = body.snapshot.text[typed.start - 1] === '.';
  const qualifiers = qualifiersBefore(body, typed);
  if (probe.mention) {
    const { absolute, within } = probe.mention.reference;
    // A parser without types may report the `b` of `a.b` as a plain name. The qualifiers are then read from the text.
    if (!followsDot || probe.mention.index > 0 || within || (absolute && !qualifiers))
      return placeOf(probe.scopes.info.isIncomplete ? body : (probe.scopes.body as WorkspaceFileBody), probe.mention);
  } else if (probe.isClean && !own.info.areHints) {
    return { body, takesKeywords: !followsDot && !isInString(body, typed.start) };
  }
  return { body, blank: qualifiers && { range: typed, qualifiers, mayQualify: true }, takesKeywords: !followsDot };
}

function placeOf(body: WorkspaceFileBody, mention: Mention): Place {
  const { reference, index, range } = mention;
  const { within, absolute } = reference;
  // The members in a list, such as the fields of a GraphQL selection, are not qualifiers.
  const mayQualify = !within || index > 0 || body.snapshot.text[range.start - 1] === '.';
  const mustQualify = !isLastPart(mention);
  const qualifiers = reference.qualifiers?.slice(0, index);
  const kinds = mustQualify ? reference.kinds : kindsWithCalls(body, mention);
  const blank = { ...reference, range, qualifiers, kinds, mayQualify: mayQualify || mustQualify, mustQualify };
  return { body, blank, takesKeywords: index === 0 && !absolute && !within };
}

/** A parser may tell a method from a field by the `(` after its name, which is not typed yet. So it is asked again. */
function kindsWithCalls(body: WorkspaceFileBody, { reference: { kinds }, range }: Mention): Blank['kinds'] {
  const all = Object.entries(languageOf(body.element).kinds);
  const takesValues = all.some(([kind, symbolKind]) => VALUES.has(symbolKind) && kinds?.includes(kind));
  const calls = all.flatMap(([kind, symbolKind]) => (CALLABLES.has(symbolKind) && !kinds?.includes(kind) ? kind : []));
  if (!kinds || !takesValues || calls.length === 0 || body.snapshot.text[range.end] === '(') return kinds;
  const called = withEdits(body, [{ start: range.end, end: range.end, text: '()' }]).mentionAt(range.start)?.reference;
  return called ? [...kinds, ...calls.filter((kind) => called.kinds?.includes(kind) ?? true)] : kinds;
}

/** Parses the text with a placeholder at the cursor. If the parser gives up, what may be missing is added behind that. */
function askParser(body: WorkspaceFileBody, typed: TextRange): Probe {
  const isTelling = ({ mention, inImport, isClean }: Probe): boolean => Boolean(mention ?? inImport ?? isClean);
  let probe = probeWith(body, typed.end, PLACEHOLDER);
  if (!isTelling(probe)) {
    const closers = probe.scopes.info.isIncomplete ? missingClosers(body, typed.end) : undefined;
    const tails = closers === undefined ? [] : ENDINGS.map((ending) => ending(closers));
    if (isInString(body, typed.end)) tails.unshift(`"${closers ?? ';'}`);
    for (const tail of tails.filter(Boolean)) {
      if (!isTelling(probe)) probe = probeWith(body, typed.end, PLACEHOLDER, tail);
    }
  }
  if (probe.mention ?? probe.inImport ?? typed.start < typed.end) return probe;
  const capitalized = probeWith(body, typed.end, CAPITALIZED);
  return capitalized.mention ? capitalized : probe;
}

function probeWith(body: WorkspaceFileBody, offset: number, placeholder: string, tail = ''): Probe {
  const scopes = withEdits(body, [{ start: offset, end: offset, text: placeholder + tail }]);
  const { snapshot } = scopes.body;
  const item = scopes.info.imports?.find(({ path, range }) => covers(range, offset) && path.includes(placeholder));
  const [before = '', after = ''] = item?.path.split(placeholder) ?? [];
  const errorsIn = ({ syntaxProblems }: FileScopes['body']): TextRange[] =>
    syntaxProblems.flatMap(({ severity, range }) => (severity === 'error' ? range : []));
  const [errors, line] = [errorsIn(scopes.body), snapshot.lineRange(snapshot.lineAt(offset))];
  const isClean = errors.length <= errorsIn(body).length && !errors.some((range) => touches(range, line));
  return {
    scopes,
    mention: scopes.mentionAt(offset + 1),
    inImport: item && { item, before, after },
    isClean: isClean && !scopes.info.isIncomplete,
  };
}

/** The closing brackets that the text after the cursor lacks, for those that are open at the cursor. */
function missingClosers(body: WorkspaceFileBody, offset: number): string {
  const open: string[] = [];
  for (const [bracket] of codeIn(body, { start: 0, end: offset }).matchAll(/[()[\]{}]/g)) {
    const closer = CLOSERS[bracket];
    if (closer) open.push(closer);
    else open.pop();
  }
  const after = codeIn(body, { start: offset, end: body.fullRange.end });
  const closed = (after.match(/[)\]}]/g)?.length ?? 0) - (after.match(/[([{]/g)?.length ?? 0);
  return open.slice(Math.max(0, closed)).reverse().join('');
}

function isInString(body: WorkspaceFileBody, offset: number): boolean {
  return /"|'[^\r\n]*$/.test(codeIn(body, { start: 0, end: offset }));
}

/** A part of the text without its comments and strings. They are guessed by a pattern, so the result is only a hint. */
function codeIn({ snapshot, properties }: WorkspaceFileBody, { start, end }: TextRange): string {
  let code = '';
  for (const comment of properties.comments.filter((each) => each.start >= start && each.end <= end)) {
    code += snapshot.text.slice(start, comment.start);
    start = comment.end;
  }
  return (code + snapshot.text.slice(start, end)).replace(NOT_CODE, '');
}

/** Reads the names in `a.b.` from the text. It returns undefined if a dot follows no name. */
function qualifiersBefore(body: WorkspaceFileBody, typed: TextRange): NameInText[] | undefined {
  const qualifiers: NameInText[] = [];
  for (let { start } = typed; body.snapshot.text[start - 1] === '.';) {
    const range = wordIn(body, start - 1, { start: 0, end: start - 1 });
    // In `f().` or `a[0].` the type before the dot is unknown. A qualifier with a blank name stands for it.
    if (range.start === range.end && !/[)\]"']/.test(body.snapshot.text.charAt(start - 2))) return undefined;
    qualifiers.unshift({ name: body.snapshot.slice(range), range });
    ({ start } = range);
  }
  return qualifiers;
}

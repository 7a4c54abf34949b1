import { quote } from '../../../shared/wording.js';
import { qualifiedNameOf } from '../../features/labels.js';
import { printable } from '../../io/printable.js';
import type { Language } from '../../language/definition.js';
import { analyze } from '../../language/layout.js';
import type { DeclarationView } from '../../workspace/declaration.js';
import { Inputs } from '../input/inputs.js';
import type { SelectionOptions } from '../input/selection.js';
import { JsonArray } from '../output/json-array.js';
import { formatPlace, placeOf } from '../output/records.js';
import type { Terminal } from '../output/terminal.js';

export interface ReferencesOptions extends SelectionOptions {
  readonly format: 'text' | 'json';
}

/** `references`: lists the uses of a qualified name in the given paths. Its declaration may lie anywhere in their projects. */
export async function references(
  language: Language,
  name: string,
  paths: readonly string[],
  options: ReferencesOptions,
  terminal: Terminal,
): Promise<void> {
  const inputs = await Inputs.openNamed(language, paths, { ...options, resolves: true }, terminal);
  const { model, owner, files } = inputs;
  const analysis = analyze(model, { owner });
  await analysis.waitForIndex();
  // The search passes over a file that it cannot read or parse, so such a file is reported here.
  const broken = files.filter(({ file }) => analysis.sources.summaryOf(file)?.hasErrors !== false);
  for (const input of broken) inputs.recoveredBodyOf(input);
  const search = { match: 'exact', caseSensitive: true, owner } as const;
  const targets = select(await model.$search(name.replace(/^\./, ''), search, (body) => body), name);
  if (targets.length === 0)
    throw new Error(`There is no declaration ${quote(name)}${broken.length > 0 ? ', unless an error hides it' : ''}`);

  const pathsByLocation = new Map(files.map(({ file, path }) => [file.location, path]));
  const uses = await analysis.usesOf(
    targets,
    (use) => use,
    ({ location }) => pathsByLocation.has(location),
  );
  const array = new JsonArray(terminal);
  const qualified = qualifiedNameOf(targets[0] as DeclarationView, true);
  for (const { scopes, range } of uses) {
    const { element, snapshot } = scopes.body;
    const place = placeOf(pathsByLocation.get(element.location) ?? '', snapshot, range.start);
    const enclosing = scopes.enclosing(range) as DeclarationView | undefined;
    const container = enclosing && qualifiedNameOf(enclosing, true);
    if (options.format === 'json')
      array.add({ name: qualified, container, ...place, range: snapshot.positionsOf(range) });
    else
      terminal.write(
        `${formatPlace(place)}: ${printable(enclosing ? `${enclosing.kind} ${container ?? ''}` : qualified)}\n`,
      );
    if (terminal.isFull) await terminal.flush();
  }
  if (options.format === 'json') array.end();
}

/** A name may leave out its first qualifiers, as long as that leaves only one full name that it can mean. */
function select(candidates: readonly DeclarationView[], name: string): DeclarationView[] {
  const fullNameOf = (each: DeclarationView): string => `.${qualifiedNameOf(each, true)}`;
  const whole = candidates.filter((each) => fullNameOf(each) === name.replace(/^\.?/, '.'));
  const targets = whole.length > 0 ? whole : candidates.filter((each) => fullNameOf(each).endsWith(`.${name}`));
  const fullNames = [...new Set(targets.map((each) => fullNameOf(each).slice(1)))];
  if (fullNames.length <= 1) return targets;
  throw new Error(
    `${quote(name)} is ambiguous among ${fullNames.length} names, such as ${fullNames.slice(0, 3).join(', ')}`,
  );
}

// A mention of the old name is edited if it means a target, and left if it surely means something else.
// These functions find the mentions in between, which stop the rename.
import type { BodyView } from '../../model/body-view.js';
import { quote } from '../../wording.js';
import { type DeclarationSet, keyOf } from '../declaration-set.js';
import { FileScopes, isLastPart, isLocal, type Mention, passes } from '../file-scopes.js';
import { describeAmbiguity } from '../problems.js';
import { partsOf, writtenName } from '../reference-info.js';
import { Resolver } from '../resolver.js';
import { hasMatch, type Resolution } from '../scopes.js';
import type { Sources } from '../sources.js';
import { type Doubt, indexedFiles, type Visibility } from '../visibility.js';
import { refusal } from './refusal.js';

/** Finds an import that may lead to any file of the workspace. An `external` one leads only to a compiler's own. */
export function openGapOf(visibility: Visibility): Doubt | undefined {
  return visibility.allGaps().find(({ doubt }) => doubt.cause !== 'missing import' || !doubt.item.external)?.doubt;
}

/** Resolves a file's references as if it imported every file, which shows what a missing import could change. */
export function seeingEverything({ sources, scopes }: Resolver): Resolver {
  return new Resolver(
    sources,
    scopes,
    indexedFiles(sources, scopes.file, () => true),
  );
}

/** Decides, for the mentions in one file, whether they mean a target. It throws if it cannot tell. */
export class MentionJudge {
  readonly #gap: Doubt | undefined;
  readonly #widest: Resolver;

  /** The `samples` are enough of the targets to have one for each kind and full name. */
  constructor(
    private readonly resolver: Resolver,
    private readonly targets: DeclarationSet,
    private readonly samples: readonly BodyView[],
  ) {
    this.#gap = samples.every(isLocal) ? undefined : openGapOf(resolver.visibility);
    this.#widest = seeingEverything(resolver);
  }

  isUse(mention: Mention): boolean {
    const { resolver } = this;
    const resolution = resolver.resolveMention(mention);
    const isUse = this.targets.hasAnyOf(resolution.declarations);
    const isCertain = hasMatch(resolution) && !resolution.doubt;
    const doubt = isCertain ? this.#doubtAboutMatch(mention, resolution, isUse) : resolution.doubt;
    if (isCertain ? !doubt : !isUse && !this.samples.some((each) => mayMean(resolver, mention, each))) return isUse;
    const cause = `cannot tell what ${quote(writtenName(mention.reference, mention.index))} means`;
    const obstacle = { cause, remedy: explain(resolver.sources, doubt) };
    throw refusal('INVALID_CONTENTS', obstacle, { body: resolver.scopes.body, range: mention.range });
  }

  /** A file that an import was meant to find may have a nearer declaration, which would hide the one that matches. */
  #doubtAboutMatch(mention: Mention, { declarations: [match] }: Resolution, isUse: boolean): Doubt | undefined {
    const gap = this.#gap;
    if (!gap) return undefined;
    const { sources, scopes } = this.resolver;
    const isForeign = match !== undefined && FileScopes.of(match.fileBody).location !== scopes.location;
    if (isUse && isForeign && gap.cause === 'syntax error' && sources.scopesOf(gap.file)?.mayHide(mention.name))
      return gap;
    const nearest = this.#widest.resolveMention(mention).declarations;
    if (nearest.length === 0 || this.targets.hasAnyOf(nearest) === isUse) return undefined;
    return match && nearest.some((each) => keyOf(each) === keyOf(match)) ? undefined : gap;
  }
}

/** Whether the kinds and the qualifiers of a mention allow it to mean `target`, although the lookup does not say so. */
function mayMean(resolver: Resolver, mention: Mention, target: BodyView): boolean {
  const { reference, index } = mention;
  if (isLastPart(mention) && !passes(target, reference.kinds)) return false;
  const qualifiers = partsOf(reference).slice(0, index);
  const resolutions = resolver.resolve(reference).slice(0, index);
  // An alias whose import is in doubt may stand for the target's namespace.
  const aliasCount = 1 + resolutions.findLastIndex(({ namespaces }) => namespaces.some(isAliasInDoubt));
  const written = qualifiers.slice(aliasCount).map(({ name }) => name);
  if (leadsTo(written, target, reference.absolute === true && aliasCount === 0)) return true;
  if (!target.parent || index === 0) return false;

  // The rule knows no types, so a member may also be reached through a subtype, or through a variable or `this`.
  const failed = resolutions.findIndex((each) => !hasMatch(each));
  const known = resolutions[failed < 0 ? index - 1 : failed - 1]?.declarations ?? [];
  if (known.some((each) => FileScopes.of(each.fileBody).supertypeReferencesOf(each).length > 0)) return true;
  const unknown = qualifiers[failed];
  if (!unknown) return false;
  const asValue = { ...reference, ...unknown, qualifiers: qualifiers.slice(0, failed), kinds: undefined };
  if (hasMatch(resolver.resolve(asValue)[failed] as Resolution)) return true;
  return (
    failed === 0 && !resolutions[0]?.doubt && resolver.sources.filesThatHave('declared', unknown.name).length === 0
  );
}

function isAliasInDoubt({ path, visibility }: Resolution['namespaces'][number]): boolean {
  return path.length === 0 && visibility.gaps.length > 0;
}

/** Whether the qualifiers are the last names around a declaration, or all of them. Transparent ones may be left out. */
function leadsTo(qualifiers: readonly string[], target: BodyView, isWhole: boolean): boolean {
  const { namespace, transparent } = FileScopes.of(target.fileBody).info;
  const rest = [...qualifiers];
  for (let outer = target.parent; outer; outer = outer.parent) {
    if (rest.at(-1) === outer.name) rest.pop();
    else if (!transparent.includes(outer.kind)) return rest.length === 0 && !isWhole;
  }
  const skipped = namespace.length - rest.length;
  return (skipped === 0 || !isWhole) && rest.every((name, at) => namespace[skipped + at] === name);
}

function explain({ layout: { configName } }: Sources, doubt: Doubt | undefined): string {
  if (!doubt) return 'The name is unknown there. Correct it, or import the file that declares it';
  const { location } = doubt.file;
  if (doubt.cause === 'syntax error') return `${location} has errors or cannot be read. Mend that file first`;
  if (doubt.rivals)
    return `${describeAmbiguity(doubt.item, doubt.rivals)}. Set "sourceRoots" in ${configName} to decide`;
  return `The import '${doubt.item.path}' in ${location} finds no file. Correct its path, or add its folder to "sourceRoots" or "libraries" in ${configName}`;
}

/** One of the targets for each kind and full name. There may be very many targets that share those. */
export function samplesOf(targets: readonly BodyView[]): BodyView[] {
  const describe = ({ kind, name, parent, fileBody }: BodyView): string =>
    `${parent ? describe(parent) : fileBody.$declarations.namespace.join('.')} ${kind} ${name}`;
  return [...new Map(targets.map((target) => [describe(target), target])).values()];
}

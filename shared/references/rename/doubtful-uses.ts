// A mention of the old name is edited if it means a target, and left if it surely means something else.
// These functions find the mentions in between, which stop the rename.
import type { ModelError } from '../../errors.js';
import type { BodyView } from '../../model/body-view.js';
import { quote } from '../../wording.js';
import { keyOf } from '../declaration-set.js';
import { entriesOf, FileScopes, isLastPart, isLocal, type Mention, passes } from '../file-scopes.js';
import { isHintFor } from '../hints.js';
import { describeAmbiguity } from '../problems.js';
import { type NameInText, partsOf, writtenName } from '../reference-info.js';
import { Resolver } from '../resolver.js';
import { hasMatch, type Namespace, type Resolution } from '../scopes.js';
import type { Sources } from '../sources.js';
import type { Doubt } from '../visibility.js';
import { type Place, refusal } from './refusal.js';
import { Suspects } from './suspects.js';
import type { Targets } from './targets.js';

const BY_HAND = 'The parser does not say what it belongs to. Rename by hand, with a text search for the uses';

/** Checks the mentions of the old name in one file. */
export class MentionChecker {
  readonly #suspects: Suspects;
  readonly #withAllSuspects: Resolver;
  readonly #withTargets: Resolver;
  /** Without imports, a file in a project that does not see the targets cannot reach them through a type either. */
  readonly #isApart: boolean;

  constructor(
    private readonly resolver: Resolver,
    private readonly targets: Targets,
  ) {
    this.#isApart = !resolver.scopes.info.imports && !resolver.visibility.includesAny(targets.files);
    this.#suspects = new Suspects(resolver);
    this.#withAllSuspects = this.#suspects.seenBy(resolver, () => true);
    this.#withTargets = this.#suspects.seenBy(resolver, (file) => targets.in(file) !== undefined);
  }

  /** Throws unless it is certain whether the mention means a target. */
  check(mention: Mention, resolution: Resolution): void {
    const { resolver, targets } = this;
    const isUse = targets.hasAnyOf(resolution.declarations);
    if (this.#isApart && !isUse && (mention.reference.within ?? mention.reference.hint)) return;
    if (hasMatch(resolution) && !resolution.doubt) {
      const { passed } = resolution;
      const doubt =
        passed && this.#mayMeanUnknownMember(mention, isUse)
          ? passed
          : this.#doubtAboutMatch(mention, resolution, isUse);
      if (doubt) throw cannotTell(resolver, mention, doubt);
    } else if (isUse || targets.samples.some((target) => mayMean(resolver, mention, target))) {
      throw cannotTell(resolver, mention, resolution.doubt);
    }
  }

  /** An unknown type that the lookup has passed may have a member that hides a target, or may have a target itself. */
  #mayMeanUnknownMember(mention: Mention, isUse: boolean): boolean {
    if (!isUse) return this.targets.samples.some((target) => target.parent && hasKindOf(mention, target));
    return this.resolver.sources.mayBeMember(isLastPart(mention) ? mention.reference.kinds : undefined);
  }

  /** A file that an import was meant to find may have a nearer declaration, which would hide the one that matches. */
  #doubtAboutMatch(mention: Mention, { declarations: [match] }: Resolution, isUse: boolean): Doubt | undefined {
    const { doubts } = this.#suspects;
    if (doubts.length === 0) return undefined;
    const { sources, scopes } = this.resolver;
    if (isUse && match && FileScopes.of(match.fileBody).location !== scopes.location) {
      const broken = doubts.find(
        ({ cause, file }) => cause === 'syntax error' && sources.scopesOf(file)?.mayHide(mention.name),
      );
      if (broken) return broken;
    }
    const nearest = (isUse ? this.#withAllSuspects : this.#withTargets).resolveMention(mention).declarations;
    if (!nearest[0] || this.targets.hasAnyOf(nearest) === isUse) return undefined;
    const isHidden = !match || !nearest.some((each) => keyOf(each) === keyOf(match));
    return isHidden ? this.#suspects.doubtFor(nearest[0].fileBody.element) : undefined;
  }
}

/** Navigation skips ignored files, so the name at the cursor may mean a target in the editor but not to a compiler. */
export function checkOriginMeansTarget(editor: Sources, compiler: Sources, origin: Place, targets: Targets): void {
  const scopes = FileScopes.of(origin.body);
  const mention = scopes.mentionAt(origin.range.start);
  if (!mention) return;
  const meaningIn = (sources: Sources): readonly BodyView[] =>
    new Resolver(sources, scopes).resolveMention(mention).declarations;
  const meant = meaningIn(compiler);
  if (!meant[0] || targets.hasAnyOf(meant) || !targets.hasAnyOf(meaningIn(editor))) return;
  const cause = `an ignored file comes first for an import, so a compiler takes the name from ${meant[0].fileBody.element.location}`;
  throw refusal('INVALID_CONTENTS', { cause, remedy: 'Open the ignored file, stop ignoring it, or delete it' }, origin);
}

/** The refusal for a mention that is absent, or is in doubt. It uses the index. */
export function cannotTell(resolver: Resolver, mention: Mention, doubt: Doubt | undefined): ModelError {
  const { sources, scopes } = resolver;
  const cause = `cannot tell what ${quote(writtenName(mention.reference, mention.index))} means`;
  const place = { body: scopes.body, range: mention.range };
  const remedy = mention.reference.hint ? BY_HAND : explain(sources, rootOf(doubt) ?? doubtBehind(resolver, mention));
  return refusal('INVALID_CONTENTS', { cause, remedy }, place);
}

/** A type may be unknown because of another doubt, and the user must mend the first of those. They may form a cycle. */
function rootOf(doubt: Doubt | undefined): Doubt | undefined {
  const chain = new Set(doubt && [doubt]);
  for (const each of chain) {
    const next = each.cause === 'unknown type' ? each.failure?.doubt : undefined;
    if (next) chain.add(next);
  }
  return [...chain].at(-1);
}

/** A name is absent if the first file of an ambiguous import lacks it. The other file may have it all the same. */
function doubtBehind(resolver: Resolver, mention: Mention): Doubt | undefined {
  const suspects = new Suspects(resolver);
  const [match] = suspects.seenBy(resolver, () => true).resolveMention(mention).declarations;
  return match && suspects.doubtFor(match.fileBody.element);
}

/** Whether the kinds and the qualifiers of a mention allow it to mean `target`, although the lookup does not say so. */
function mayMean(resolver: Resolver, mention: Mention, target: BodyView): boolean {
  const { reference, index } = mention;
  if (!hasKindOf(mention, target) || (reference.within && isLocal(target) && !target.parent)) return false;
  if (reference.hint && isHintFor(resolver.scopes, mention, target)) return true;
  const qualifiers = partsOf(reference).slice(0, index);
  const resolutions = resolver.resolve(reference).slice(0, index);
  // An alias whose import is in doubt may stand for the target's namespace.
  const aliasCount = 1 + resolutions.findLastIndex(({ namespaces }) => namespaces.some(isAliasInDoubt));
  const written = qualifiers.slice(aliasCount).map(({ name }) => name);
  if (leadsTo(written, target, reference.absolute === true && aliasCount === 0)) return true;
  return target.parent !== undefined && index > 0 && mayNeedTypes(resolver, mention, resolutions);
}

function hasKindOf(mention: Mention, target: BodyView): boolean {
  return !isLastPart(mention) || passes(target, mention.reference.kinds);
}

/**
 * Whether the qualifiers may stand for a type that the lookup does not know. Without `membersOf`, that is so for a
 * subtype, a variable, or a word like `this`.
 */
function mayNeedTypes(resolver: Resolver, mention: Mention, qualifiers: readonly Resolution[]): boolean {
  const { reference } = mention;
  const matched = qualifiers.filter(hasMatch);
  const isTyped = matched.at(-1)?.declarations.some(entriesOf);
  if (matched.length < qualifiers.length && resolver.sources.mayBypassImports([])) return true;
  if (isTyped) return resolver.resolveMention(mention).doubt !== undefined;
  const hasSupertypes = (type: BodyView): boolean =>
    FileScopes.of(type.fileBody).supertypeReferencesOf(type).length > 0;
  if (matched.at(-1)?.declarations.some(hasSupertypes)) return true;
  if (matched.length === qualifiers.length) return false;

  const parts = partsOf(reference);
  const unmatched = parts[matched.length] as NameInText;
  // A variable has no children, so it matches only as the last name of a reference.
  const asLastName = { ...reference, ...unmatched, qualifiers: parts.slice(0, matched.length), kinds: undefined };
  if (resolver.resolve(asLastName).every(hasMatch)) return true;
  const isDeclaredNowhere = !qualifiers[0]?.doubt && !resolver.sources.findFile('declared', unmatched.name, () => true);
  return matched.length === 0 && isDeclaredNowhere;
}

function isAliasInDoubt({ path, visibility }: Namespace): boolean {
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
  if (doubt.cause === 'unknown type') {
    if (!doubt.entry?.name || doubt.entry.hint) return BY_HAND;
    return `That depends on ${quote(writtenName(doubt.entry))} in ${location}, whose members are not known. Correct that name, or rename by hand`;
  }
  if (doubt.rivals) return describeAmbiguity(doubt.item, doubt.rivals, configName);
  return `The import '${doubt.item.path}' in ${location} finds no file. Correct its path, or add its root to "sourceRoots", "requires" or "libraries" in the project's ${configName}. If the file or a link on the way to it is ignored, stop ignoring that`;
}

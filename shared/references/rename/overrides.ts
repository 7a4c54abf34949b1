import type { BodyView } from '../../model/body-view.js';
import type { Steps } from '../../time-slices.js';
import { quote } from '../../wording.js';
import { Family, namesakesIn } from '../family.js';
import { containerOf, FileScopes, type Mention, mentionsIn } from '../file-scopes.js';
import { Resolver } from '../resolver.js';
import { hasMatch } from '../scopes.js';
import type { Sources } from '../sources.js';
import { cannotTell } from './doubtful-uses.js';
import { checkEditable } from './preconditions.js';
import { conflict } from './refusal.js';
import { Targets } from './targets.js';

/** Adds the members that override or are overridden by the targets. It throws if it cannot find or edit them all. */
export function* withFamily(sources: Sources, given: Targets, newName: string): Steps<Targets> {
  const family = new Family(sources, 'possible');
  const { members, types } = yield* family.of(given.all);
  const [rival] = types.flatMap((type) => namesakesIn(type, given.all, newName));
  if (rival) {
    const place = { body: rival.fileBody, range: rival.identifyingRange };
    throw conflict('NAME_COLLISION', `${quote(newName)} is already declared`, place);
  }
  // A supertype that is unknown may have a member that one of these overrides.
  for (const type of yield* family.reach(members.flatMap(declarationsAround), 'supertypes')) {
    const resolver = new Resolver(sources, FileScopes.of(type.fileBody));
    for (const reference of resolver.scopes.supertypeReferencesOf(type)) {
      const mention = mentionsIn(reference).at(-1) as Mention;
      const resolution = resolver.resolveMention(mention);
      if (resolution.doubt ?? !hasMatch(resolution)) throw cannotTell(resolver, mention, resolution.doubt);
    }
  }
  const targets = new Targets(members);
  for (const file of targets.files) checkEditable(sources.layout, file);
  return targets;

  function declarationsAround(member: BodyView): BodyView[] {
    const container = containerOf(member);
    return container ? [container, ...(sources.layout.isField(container) ? declarationsAround(container) : [])] : [];
  }
}

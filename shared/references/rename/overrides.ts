import type { BodyView } from '../../model/body-view.js';
import type { Steps } from '../../time-slices.js';
import { quote } from '../../wording.js';
import { Family } from '../family.js';
import { aliasEntriesOf, containerOf, FileScopes, lastMentionIn } from '../file-scopes.js';
import { writtenName } from '../reference-info.js';
import { Resolver } from '../resolver.js';
import { hasMatch } from '../scopes.js';
import type { Sources } from '../sources.js';
import { cannotTell } from './doubtful-uses.js';
import type { NameChange } from './name-change.js';
import { checkEditable } from './preconditions.js';
import { conflict, refusal } from './refusal.js';
import type { Targets } from './targets.js';

/**
 * Throws if the family of the targets may have more members, or the new name would make them override another member.
 * `types` are those whose members can meet theirs.
 */
export function* checkFamily(
  sources: Sources,
  targets: Targets,
  types: readonly BodyView[],
  { oldName, newName }: NameChange,
): Steps<void> {
  if (!targets.all.some(containerOf)) return;
  for (const file of targets.files) checkEditable(sources.layout, file);
  const [rival] = types.flatMap((type) => FileScopes.of(type.fileBody).membersOf(type).get(newName) ?? []);
  if (rival) {
    const place = { body: rival.fileBody, range: rival.identifyingRange };
    throw conflict('NAME_COLLISION', `${quote(newName)} is already declared`, place);
  }
  // If a type above any member of this name is unknown, then so is whether that member belongs to the family.
  const [namesakes, kinds] = [[...targets], new Set(targets.all.map(({ kind }) => kind))];
  for (const { file } of sources.filesThatHave('overrides', oldName)) {
    yield;
    const scopes = sources.scopesOf(file);
    const named = scopes ? [...scopes.named(oldName), ...(scopes.localsByName.get(oldName) ?? [])] : [];
    for (const each of named) if (kinds.has(each.kind)) namesakes.push(each);
  }
  const holders = namesakes.flatMap((member) => holdersOf(sources, member));
  for (const type of yield* new Family(sources).reach(holders, 'supertypes')) checkSupertypes(sources, type, oldName);
}

/** The type that has a member, and for a field's child also the type that has the field. */
function holdersOf(sources: Sources, member: BodyView): BodyView[] {
  const container = containerOf(member);
  return container ? [container, ...(sources.layout.isField(container) ? holdersOf(sources, container) : [])] : [];
}

function checkSupertypes(sources: Sources, type: BodyView, memberName: string): void {
  const { fileBody: body, identifyingRange: range, name } = type;
  const resolver = new Resolver(sources, FileScopes.of(body));
  if (resolver.scopes.info.isBroken) {
    const cause = `an error in its file may hide a supertype of ${quote(name)}`;
    throw refusal('INVALID_CONTENTS', { cause, remedy: 'Mend that error first' }, { body, range });
  }
  for (const mention of [...resolver.scopes.supertypeReferencesOf(type), ...aliasEntriesOf(type)].map(lastMentionIn)) {
    const resolution = resolver.resolveMention(mention);
    if (hasMatch(resolution) && !resolution.doubt) continue;
    if (!mention.reference.hint) throw cannotTell(resolver, mention, resolution.doubt);
    const cause = `${quote(memberName)} may override a member of ${quote(writtenName(mention.reference))}`;
    const remedy = 'The members of that type are not known. Rename by hand';
    throw refusal('INVALID_CONTENTS', { cause, remedy }, { body, range: mention.range });
  }
}

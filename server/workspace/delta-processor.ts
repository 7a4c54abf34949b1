import { DeltaBuilder } from '../../shared/delta/delta-builder.js';
import { DeltaFlag, type ElementDelta } from '../../shared/delta/delta.js';
import type { DiskChange } from './disk/disk-change.js';
import type { FooContainer } from './containers.js';
import { FooFile } from './file.js';
import type { FooModel } from './model.js';

/** Turns one batch of changes on disk into one delta of the model. */
export function deltaOfChanges(model: FooModel, changes: readonly DiskChange[]): ElementDelta {
  const builder = new DeltaBuilder(model);
  for (const change of changes) {
    const { kind, type, counterpart } = change;
    if (type === 'other') {
      builder.resourceChanged(parentOf(model, change), { kind, name: change.names.at(-1) ?? '' });
      continue;
    }
    const element = elementOf(model, change);
    if (kind === 'changed') builder.changed(element, flagsFor(element));
    else if (!counterpart) builder[kind](element);
    else builder[kind === 'added' ? 'movedFrom' : 'movedTo'](element, elementOf(model, counterpart));
  }
  return builder.build();
}

function flagsFor(element: FooContainer | FooFile): number {
  if (!(element instanceof FooFile)) return DeltaFlag.DESCRIPTION;
  return DeltaFlag.CONTENT | (element.isWorkingCopy ? DeltaFlag.UNDERLYING_RESOURCE : 0);
}

function parentOf(model: FooModel, { project, names }: DiskChange): FooContainer {
  return model.project(project).folderAt(names.slice(0, -1));
}

function elementOf(model: FooModel, change: DiskChange): FooContainer | FooFile {
  if (change.type === 'source') return new FooFile(parentOf(model, change), change.names.at(-1) ?? '');
  return model.project(change.project).folderAt(change.names);
}

import { join } from 'node:path';
import { expect } from 'chai';
import { FooModel } from '../../server/index.js';
import { TextBuffer } from '../../shared/index.js';
import { expectWholePairs } from './checks.js';
import { applyEdits } from '../../shared/text/edit.js';
import { folder } from './folders.js';
import { afterTest } from './hooks.js';

/** A model that lasts for the test, with what it has reported. It does not watch unless asked to. */
export function modelOn(folders, options = {}) {
  const errors = [];
  const model = new FooModel(folders, { watch: false, onError: (error) => errors.push(error), ...options });
  afterTest(() => model.dispose());
  const events = [];
  model.listen((event) => events.push(event));
  /** The deltas since the last call, each as its lines joined by ` | `, and without MARKERS. */
  const deltas = () => events.splice(0).map(({ delta }) => showDelta(delta));
  return { model, errors, events, deltas };
}

/** An indexed model on one new project. */
export async function project(files, options = {}) {
  const root = folder(files);
  const opened = modelOn([root], options);
  await opened.model.updateIndex();
  return { ...opened, root, file: (name) => opened.model.fileAt(join(root, name)) };
}

export function showDelta(delta) {
  return delta
    .toString()
    .replace(/, MARKERS/g, '')
    .replaceAll('[Working copy] ', '')
    .replace(/\n */g, ' | ');
}

/** The body of a working copy that holds `text`. */
export function bodyOf(text) {
  const file = new FooModel([], { watch: false }).externalFile('test.foo');
  file.becomeWorkingCopy({ buffer: new TextBuffer(text) });
  return file.body;
}

/** Makes a feature's `check(fixture, expected)` from `answer(body, offset)`. In a fixture, `|` marks the cursor. */
export const checker = (answer) => (fixture, expected) =>
  it(JSON.stringify(fixture), () =>
    expect(answer(bodyOf(fixture.replace('|', '')), fixture.indexOf('|'))).to.eql(expected),
  );

/** What edits make of a body's text. */
export function after({ snapshot: { text } }, edits) {
  expectWholePairs(text, edits);
  return applyEdits(text, edits).text;
}

/** What must survive formatting and sorting. */
export const contentsOf = (body) => ({
  declarations: body.children.map(({ label }) => label),
  comments: body.properties.comments.map((comment) => body.snapshot.slice(comment)),
  errors: body.problems.filter(({ severity }) => severity === 'error').length,
});

/** All that a search finds, as `path:name@offset`. */
export async function everything(model) {
  const found = await model.search('');
  return found.map(
    ({ element, identifyingRange }) => `${element.file.pathInProject}:${element.debugName}@${identifyingRange.start}`,
  );
}

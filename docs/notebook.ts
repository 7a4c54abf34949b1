// A model with its own storage: Markdown texts in a `Map`, whose declarations are their headings. See library.md.
import {
  Declaration,
  type DeclarationOutline,
  DeltaBuilder,
  DeltaFlag,
  Model,
  type Outline,
  Snapshot,
  type SourceElement,
  SourceFile,
  type WorkingCopyOwner,
} from 'foo-language-server/model';

interface HeadingProperties {
  readonly level: number;
}

class Heading extends Declaration<HeadingProperties> {
  readonly kind = 'heading';
  protected readonly delimiter = '#';
}

/** The sections between two offsets. Each ends at the next heading of the same or a higher level. */
function sections(text: string, from: number, to: number): DeclarationOutline<HeadingProperties>[] {
  const find = (pattern: RegExp, start: number) => ((pattern.lastIndex = start), pattern.exec(text.slice(0, to)));
  const found: DeclarationOutline<HeadingProperties>[] = [];
  for (let match, start = from; (match = find(/^(#+) (.+)$/gm, start));) {
    const [line, marks, name] = match;
    const nameEnd = match.index + line.length;
    start = find(new RegExp(`^#{1,${marks.length}} `, 'gm'), nameEnd)?.index ?? to;
    found.push({
      kind: 'heading',
      name,
      fullRange: { start: match.index, end: start },
      identifyingRange: { start: nameEnd - name.length, end: nameEnd },
      properties: { level: marks.length },
      children: sections(text, nameEnd, start),
    });
  }
  return found;
}

class Note extends SourceFile<undefined, Heading> {
  declare readonly parent: Notebook;

  get location(): string {
    return this.name;
  }

  ownedBy(owner: WorkingCopyOwner | undefined): Note {
    return new Note(this.parent, this.name, owner);
  }

  isStored(): boolean {
    return this.parent.texts.has(this.name);
  }

  protected read(): Snapshot {
    const text = this.parent.texts.get(this.name) ?? '';
    return new Snapshot(text, () => this.parent.texts.get(this.name) === text);
  }

  protected parse(text: string): Outline<undefined> {
    return { declarations: sections(text, 0, text.length), properties: undefined };
  }

  protected createDeclaration(parent: SourceElement, { name }: DeclarationOutline, occurrence: number): Heading {
    return new Heading(parent, name, occurrence);
  }
}

class Notebook extends Model<Note, Heading> {
  readonly texts = new Map<string, string>();

  /** Publish a delta after each change to a stored text. It updates the cache and the index. */
  put(name: string, text: string): Note {
    const note = new Note(this, name);
    const delta = note.isStored()
      ? new DeltaBuilder(this).changed(note, DeltaFlag.CONTENT)
      : new DeltaBuilder(this).added(note);
    this.texts.set(name, text);
    this.publish(delta.build());
    return note;
  }

  protected listChildren(): Note[] {
    return [...this.texts.keys()].map((name) => new Note(this, name));
  }
}

const outline = ({ name, body }: SourceElement): string => `${name}(${body.children.map(outline).join(' ')})`;

const notebook = new Notebook('notes');
const guide = notebook.put('guide.md', '# Guide\n## Install\n### On Linux\n## Use\n');
console.log(outline(guide));

notebook.listen(({ delta }) => console.log(String(delta)), ['reconcile']);
guide.becomeWorkingCopy();
guide.buffer?.setText('# Guide\n## Install\n### On Debian\n### Use\n');
guide.reconcile();

notebook.put('faq.md', '# Questions\n## On Windows\n');
for (const { element, properties } of await notebook.search('on', { match: 'prefix' })) {
  console.log(element.memento, properties.level, notebook.fromMemento(element.memento)?.equals(element));
}

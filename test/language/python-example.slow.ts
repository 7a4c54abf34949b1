// docs/python-server.mjs, with Universal Ctags and Python itself as the judges of its answers.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { eventually } from '../support/checks.js';
import { uriOf } from '../support/client.js';
import { folder } from '../support/folders.js';
import { unmark, view } from '../shared/references/run-link.js';
import { needs } from '../support/programs.js';
import { at, range } from '../support/server.js';
import { run } from '../support/package.js';
import {
  diagnosticsOf,
  exampleProject,
  expectSession,
  flatten,
  inGuide,
  packagesInGuide,
  runCommand,
  serve,
} from './examples.js';

const PYTHON = '/usr/bin/python3';
const ORACLE = fileURLToPath(new URL('python-oracle.py', import.meta.url));

/** In these files, `|` is the cursor, and `^` stands before each definition that it has. */
const DEFINITIONS = {
  "the module's function, and not a method": { 'a.py': 'def ^load(): pass\nclass A:\n  def load(self): |load()\n' },
  'no method for a name that no file binds': { 'a.py': 'class A:\n  def load(self): |load()\n' },
  'no method for a name from a missing module': { 'a.py': 'from b import load\nclass A:\n  def load(self): |load()\n' },
  'no namesake for a built-in': { 'a.py': '|open()\n', 'b.py': 'def open(): pass\n' },
  'no function for a parameter': { 'a.py': 'def load(): pass\ndef f(load): |load()\n' },
  'no namesake at a parameter': { 'a.py': 'def f(|load=1): pass\n', 'b.py': 'def load(): pass\n' },
  "the module's function as a default value": { 'a.py': 'def ^load(): pass\ndef f(load=|load): pass\n' },
  'no function for a keyword argument': { 'a.py': 'def load(): pass\nf(|load=1)\n' },
  "no namesake at a class's variable": { 'a.py': 'def load(): pass\nclass A:\n  |load = 1\n' },
  "no namesake at a loop's variable": { 'a.py': 'for |load in x: pass\n', 'b.py': 'def load(): pass\n' },
  'no namesake for an attribute that the file assigns': {
    'a.py': 'class A:\n  def f(self):\n    self.mode = 1\n    return self.|mode\n',
    'b.py': 'def mode(): pass\n',
  },
  "no namesake for an attribute that a class's body assigns": {
    'a.py': 'class A:\n  mode = 1\n  def f(self): return self.|mode\n',
    'b.py': 'def mode(): pass\n',
  },
  'a property that the file assigns': { 'a.py': 'class A:\n  def ^mode(self): pass\n  def f(self): self.|mode = 1\n' },
  'no function for a capture of a pattern': {
    'a.py': 'def f(): pass\ndef g(x):\n  match x:\n    case [f]: |f()\n',
  },
  'no function for a capture of the rest': {
    'a.py': 'def f(): pass\ndef g(x):\n  match x:\n    case [*f]: |f()\n',
  },
  'no function for a capture after a keyword': {
    'a.py': 'def f(): pass\ndef g(x):\n  match x:\n    case A(key=f): |f()\n',
  },
  'no function for a capture after as': {
    'a.py': 'def f(): pass\ndef g(x):\n  match x:\n    case A() as f: |f()\n',
  },
  'no function for a name that a comprehension assigns': {
    'a.py': 'def f(): pass\ndef g(x):\n  [(f := y) for y in x]\n  |f()\n',
  },
  "the module's function in a comprehension's first iterable": { 'a.py': 'def ^f(): pass\n[f for f in |f()]\n' },
  "a module's variable": {
    'a.py': 'import b\nx = b.|LIMIT\n',
    'b.py': '^LIMIT = 1\n',
    'a2.py': 'LIMIT = 2\n',
  },
  'the name in an import': {
    'a.py': 'from b import |f as g\n',
    'b.py': 'def ^f(): pass\n',
    'a2.py': 'def f(): pass\n',
  },
  'the alias in an import': {
    'a.py': 'from b import f as |g\n',
    'b.py': 'def ^f(): pass\n',
    'a2.py': 'def g(): pass\n',
  },
  'the module of an import': { 'a.py': 'import p.|q\np.f()\n', 'p/__init__.py': '', 'p/q.py': '^' },
  'the module behind an alias': { 'a.py': 'import b as |c\n', 'b.py': '^', 'a2.py': 'def c(): pass\n' },
  'the module that a name is imported from': { 'a.py': 'from |b import f\n', 'b.py': '^def f(): pass\n' },
  'a function around a class': { 'a.py': 'def f():\n  def ^g(): pass\n  class A:\n    def g(self): |g()\n' },
  'the global that a statement names': {
    'a.py': 'def ^g(): pass\ndef f():\n  def g(): pass\n  def h():\n    global g\n    |g()\n',
  },
  "the module's function after a star": {
    'a.py': 'def ^load(): pass\nclass A:\n  def load(self): return [*|load()]\n',
  },
  "the module's function in a half-typed call": {
    'a.py': 'def ^load(): pass\nclass A:\n  def load(self):\n    x = |load(1,\n',
  },
  "the module's function as an argument": { 'a.py': 'def ^load(): pass\nclass A:\n  def load(self): run(|load)\n' },
  'no method for a variable before a dot': { 'a.py': 'class A:\n  def item(self, item): |item.add()\n' },
  "a method that its class's body names": { 'a.py': 'class A:\n  def ^get(self): pass\n  x = property(|get)\n' },
  'no namesake for a name from outside the workspace': {
    'a.py': 'from pathlib import Path\n|Path()\n',
    'b.py': 'class Path: pass\n',
  },
  'no namesake in a module outside the workspace': {
    'a.py': 'import logging\nclass A(logging.|Handler): pass\n',
    'b.py': 'class Handler: pass\n',
  },
  'an import rather than its fallback': {
    'a.py': 'try: from b import f\nexcept ImportError: f = None\ndef g(): |f()\n',
    'b.py': 'def ^f(): pass\n',
  },
  'a name that a package passes on': {
    'a.py': 'from p import f\n|f()\n',
    'p/__init__.py': 'from .b import f\n',
    'p/b.py': 'def ^f(): pass\n',
  },
  'a method through self': { 'a.py': 'def load(): pass\nclass A:\n  def ^load(self): self.|load()\n' },
  'an imported name under its alias': {
    'p/a.py': 'from .b import f as g\n|g()\n',
    'p/b.py': 'def ^f(): pass\n',
    'b.py': 'def f(): pass\n',
  },
  'a name from a wildcard': {
    'a.py': 'from b import *\n|f()\n',
    'b.py': 'def ^f(): pass\n',
    'c.py': 'def f(): pass\n',
  },
  "a function of a package's module": {
    'a.py': 'import p.q\ndef f(): p.q.|f()\n',
    'p/q/__init__.py': 'def ^f(): pass\n',
  },
  'a method of an imported class': { 'a.py': 'from b import B\nB.|f()\n', 'b.py': 'class B:\n  def ^f(): pass\n' },
};

const SHOP = `LIMIT = "📚"; SIZE = 2

class Shelf(Base):
    """Holds *books*.

    At most <LIMIT>.
    """

    @cached
    async def add(self,
                  book):
        def check(): ""
        # This comment ends add.

def empty(): pass

# Makes a shelf.
def make(): return Shelf()
`;

describe('the Python server of the guide', function () {
  this.timeout(600_000);
  const project = exampleProject(packagesInGuide('web-tree-sitter'));
  const program = () => join(project.path, 'python-server.mjs');

  async function open(text, files = {}) {
    const root = folder(files);
    const client = await serve(program(), root);
    const uri = uriOf(join(root, 'shop.py'));
    client.open(uri, text);
    return { client, uri, symbols: flatten(await client.ask('documentSymbol', uri)) };
  }

  it('nests the tags, and counts UTF-16 units', async () => {
    const { symbols } = await open(SHOP);
    const [, size, , add] = symbols;
    const names = ['LIMIT', 'SIZE', 'Shelf', 'Shelf.add', 'Shelf.add.check', 'empty', 'make'];
    expect(symbols.map(({ qualifiedName }) => qualifiedName)).to.eql(names);
    expect(size.selectionRange).to.eql(range(0, 14, 0, 18));
    expect(add.detail).to.equal('(self, book)');
    expect(add.range.start).to.eql(at(8, 4));
  });

  it('has every variable that an assignment in the module binds', async () => {
    const { symbols } = await open(
      'A, B = 1, 2\nC = D = 3\n[E, (F, *G)] = x.y = z[H] = 4\nif A:\n  I: int = 5\ndef f(): J = 6\n',
    );
    expect(symbols.map(({ qualifiedName }) => qualifiedName).join('')).to.equal('ABCDEFGIf');
  });

  it('shows a docstring as plain text, or else the comment above, with any line ends', async () => {
    for (const lineEnd of ['\n', '\r\n', '\r']) {
      const { client, uri } = await open(SHOP.replaceAll('\n', lineEnd));
      const hover = async (position) => (await client.ask('hover', uri, { position })).contents.value;
      expect(await hover(at(17, 20))).to.match(
        /class Shelf\(Base\)\n```\n\n {4}Holds \*books\*\.\n *\n {4}At most <LIMIT>\.$/,
      );
      expect(await hover(at(11, 13))).to.equal('```python\nfunction Shelf.add.check()\n```');
      expect(await hover(at(14, 5))).to.equal('```python\nfunction empty()\n```');
      expect(await hover(at(17, 5))).to.contain('Makes a shelf');
    }
  });

  it('reports a mistake and keeps the declarations around it', async () => {
    const { client, symbols } = await open('def a(): pass\ndef b(:\n    pass\ndef c(): pass\n');
    expect(symbols.map(({ name }) => name)).to.eql(['a', 'b', 'c']);
    await eventually(() => expect(diagnosticsOf(client)?.map(({ message }) => message)).to.eql(['Expected )']));
  });

  it('returns a sound outline for every prefix of a text', () => {
    const root = folder(Object.fromEntries(Array.from(SHOP, (_, length) => [`${length}.py`, SHOP.slice(0, length)])));
    const problems = JSON.parse(runCommand(program(), root, 'check', '--format', 'json').stdout);
    expect([...new Set(problems.map(({ code }) => code))]).to.eql(['syntax']);
  });

  describe('gives hints', () => {
    const FILES = {
      'base.py': 'class Base:\n  def add(self): pass\nclass Sized: pass\nclass Meta: pass\ndef main(): pass\nmain()\n',
      'shop.py': `class Shelf(base.Base, Sized[int], old.Shelf, metaclass=Meta):
  def fill(self): self.add(); print(len(self))
class Rack(Shelf): pass
def add(): pass
def main(): add(); Shelf.fill(Rack()); a.b.add()
main()
`,
    };

    it('for the uses of a name, and reports no unknown name', () => {
      const root = folder(FILES);
      const uses = (name) => runCommand(program(), root, 'references', name).stdout.match(/^\S+(?=: )/gm);
      expect(uses('Base.add')).to.eql(['shop.py:2:24', 'shop.py:5:44']);
      expect(uses('Rack')).to.eql(['shop.py:5:31']);
      expect(runCommand(program(), root, 'check')).to.include({ status: 0, stdout: '' });
    });

    it('for the uses of a name in an import, and as an attribute that is not called', () => {
      const root = folder({
        'a.py': 'import b\nfrom b import f\ng = b.f\nb.f.x.y\no.f.x\n',
        'b.py': 'def f(): pass\n',
      });
      const uses = runCommand(program(), root, 'references', 'f').stdout.match(/^\S+(?=: )/gm);
      expect(uses).to.eql(['a.py:2:15', 'a.py:3:7', 'a.py:4:3', 'a.py:5:3']);
    });

    it("for definitions, the file's own first, and offers no rename", async () => {
      const root = folder(FILES);
      const client = await serve(program(), root);
      const [base, shop] = Object.keys(FILES).map((name) => uriOf(join(root, name)));
      const definitions = async (position) =>
        (await client.ask('definition', shop, { position })).map(({ targetUri }) => targetUri);
      expect(await definitions(at(5, 0))).to.eql([shop]);
      expect(await definitions(at(0, 18))).to.eql([base]);
      expect(client.capabilities).to.have.property('referencesProvider');
      expect(client.capabilities).not.to.have.property('renameProvider');
    });

    for (const [title, marked] of Object.entries(DEFINITIONS)) {
      it(`that find ${title}`, async () => {
        const { files, expected, cursor } = unmark(marked);
        const root = folder(files);
        const client = await serve(program(), root, { capabilities: {} });
        expect(await view(client, root, { cursor }).definition()).to.eql(expected);
      });
    }

    for (const text of [
      'from base import Handler\nclass Handler(|Handler): pass',
      'from base import *\nclass Handler(|Handler): pass',
      'import base\nclass Handler(base.|Handler): pass',
      'pass\nclass Handler(base.|Handler): pass',
    ]) {
      it(`for a base class of the same name: ${text.replace('\n', '; ')}`, async () => {
        const other =
          text.includes('import base') || text.includes('from base') ? { 'other.py': 'class Handler: pass' } : {};
        const { files, cursor } = unmark({ 'a.py': text, 'base.py': 'class Handler: pass', ...other });
        const root = folder(files);
        const { client, uri, definition } = view(await serve(program(), root, { capabilities: {} }), root, { cursor });
        expect(await definition()).to.eql(['base.py:1:7']);
        const related = async (direction, name, position) => {
          const [item] = await client.ask('prepareTypeHierarchy', uri(name), { position });
          return (await client.request(`typeHierarchy/${direction}`, { item })).map((each) => each.uri);
        };
        expect(await related('supertypes', 'a.py', at(1, 6))).to.eql([uri('base.py')]);
        expect(await related('subtypes', 'base.py', at(0, 6))).to.eql([uri('a.py')]);
      });
    }

    it('for completion, which offers no alias that the parser has made up', async () => {
      const { client, uri } = await open('import os\nfrom b import f\nf(os.getcwd())\n\n');
      const items = await client.ask('completion', uri, { position: at(3, 0) });
      expect(items.map(({ label }) => label)).to.eql(['os']);
    });

    it('for completion, which offers no name after an ellipsis, and modules after an import', async () => {
      const { client, uri } = await open('def f(): ...\nimport \n', { 'x.py': '' });
      expect(await client.ask('completion', uri, { position: at(0, 12) })).to.eql([]);
      const items = await client.ask('completion', uri, { position: at(1, 7) });
      expect(items.map(({ label }) => label)).to.eql(['x']);
    });

    it('for base classes and subclasses, and takes no class for its own base', async () => {
      const root = folder(FILES);
      const client = await serve(program(), root);
      async function related(direction, file) {
        const [item] = await client.ask('prepareTypeHierarchy', uriOf(join(root, file)), { position: at(0, 7) });
        return (await client.request(`typeHierarchy/${direction}`, { item })).map(({ name }) => name);
      }
      expect(await related('supertypes', 'shop.py')).to.eql(['Base', 'Sized']);
      expect(await related('subtypes', 'shop.py')).to.eql(['Rack']);
      expect(await related('subtypes', 'base.py')).to.eql(['Shelf']);
    });
  });

  it('prints what the guide shows', () => {
    expectSession(inGuide('shell-session', 'python-server'), project.path);
  });

  describe("on Debian's standard library", () => {
    const folders = existsSync('/usr/lib') ? readdirSync('/usr/lib').map((name) => join('/usr/lib', name)) : [];
    const library = folders.find((path) => /python3\.\d+$/.test(path) && existsSync(join(path, 'unittest')));
    needs('test', ['-d', library ?? ''], "Python's standard library");
    needs('ctags', ['--list-kinds-full=Python'], 'Universal Ctags');
    needs(PYTHON, ['--version']);

    /** The two programs treat links differently, so the copy has none. */
    function copyOfLibrary() {
      const root = folder();
      const filter = (path) => lstatSync(path).isDirectory() || (path.endsWith('.py') && lstatSync(path).isFile());
      cpSync(library, root, { recursive: true, filter });
      return root;
    }

    it("finds the variables of each module, and the meaning of each plain call and base class, as Python's symtable does", async () => {
      const root = copyOfLibrary();
      const verdict = JSON.parse(execFileSync(PYTHON, [ORACLE], { cwd: root, maxBuffer: 1 << 28, encoding: 'utf8' }));
      const placesOf = (path, list) => list.map(([line, character]) => `${path}:${line}:${character}`);
      const everywhere = (key) => Object.entries(verdict).flatMap(([path, facts]) => placesOf(path, facts[key]));
      const constants = JSON.parse(
        runCommand(program(), root, 'symbols', '--format', 'json', '--kind', 'constant').stdout,
      );
      expect(constants.map(({ path, line, column }) => `${path}:${line - 1}:${column - 1}`).sort()).to.eql(
        everywhere('assigned').sort(),
      );

      /** Returns undefined if Python's tables do not settle which declarations a name means. */
      function expected(path, { scope, isBound, isBuiltIn, declared, imported }) {
        if (scope === 'class' || (imported && declared.length > 0)) return undefined;
        if (!imported) return isBound || isBuiltIn ? placesOf(path, declared) : undefined;
        const [level, module, name] = imported;
        const base = join(level > 0 ? join(dirname(path), '../'.repeat(level - 1)) : '', ...(module?.split('.') ?? []));
        const source = [`${base}.py`, join(base, '__init__.py')].find((each) => each in verdict);
        const places = source && verdict[source].topLevel[name];
        return places && placesOf(source, places);
      }

      const [client, methods, wrong] = [await serve(program(), root), new Set(everywhere('methods')), []];
      let exactCount = 0;
      for (const [path, { uses }] of Object.entries(verdict)) {
        const ask = (use) => client.ask('definition', uriOf(join(root, path)), { position: at(...use.at) });
        for (const [index, links] of (await Promise.all(uses.map(ask))).entries()) {
          const found = (links ?? []).map(
            ({ targetUri, targetSelectionRange: { start } }) =>
              `${relative(root, fileURLToPath(targetUri))}:${start.line}:${start.character}`,
          );
          const wanted = expected(path, uses[index]);
          if (wanted) exactCount++;
          if (found.some((place) => methods.has(place)) || (wanted && String(wanted.sort()) !== String(found.sort())))
            wrong.push(`${uses[index].name} at ${path}:${uses[index].at}: ${found} instead of ${wanted}`);
        }
      }
      expect(wrong).to.eql([]);
      expect(exactCount).to.be.above(20_000);
    });

    it('finds the same classes and functions as Universal Ctags, on the same lines and in the same scopes', () => {
      const root = copyOfLibrary();
      const { status, stdout, stderr } = runCommand(program(), root, 'symbols', '--format', 'json');
      expect(status, stderr).to.equal(0);
      const ours = JSON.parse(stdout)
        .filter(({ kind }) => kind !== 'constant')
        .map(({ path, line, kind, container, name }) => `${path}:${line} ${kind} ${container ?? ''} ${name}`);

      const format = '--_xformat=%F\t%n\t%K\t%s\t%N\t%C';
      const flags = ['--options=NONE', '-R', '-x', '--sort=no', '--kinds-Python=cfm', '--extras=-{anonymous}', format];
      run(root, 'sh', ['-c', 'ctags "$@" > tags.txt', 'sh', ...flags]);
      const theirs = readFileSync(join(root, 'tags.txt'), 'utf8')
        .trimEnd()
        .split('\n')
        .map((tag) => tag.split('\t'))
        // Ctags also counts `name = lambda: …` as a function, which the grammar's tags do not.
        .filter(([, , , , name, source]) => !new RegExp(`\\b${name}\\s*=\\s*lambda\\b`).test(source))
        .map(
          ([path, line, kind, scope, name]) => `${path}:${line} ${kind.replace('member', 'function')} ${scope} ${name}`,
        );

      const [inOurs, inTheirs] = [new Set(ours), new Set(theirs)];
      expect(theirs.length).to.be.above(10_000);
      expect({
        missing: theirs.filter((tag) => !inOurs.has(tag)).slice(0, 20),
        extra: ours.filter((tag) => !inTheirs.has(tag)).slice(0, 20),
      }).to.eql({ missing: [], extra: [] });
    });
  });
});

import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { uriOf } from '../support/client.js';
import { write } from '../support/folders.js';
import { CLIENTS, launch, range } from '../support/server.js';

/** What the real editors do with diagnostics, as far as it can make them show wrong ones. */
function habitsOf(name) {
  return {
    reopensOnReload: /neovim|eglot/.test(name),
    dropsWithTheText: /neovim|eglot/.test(name),
    keepsAfterClosing: /vscode/.test(name),
  };
}

/** A recorded editor's capabilities and habits, in front of the built server. Paths are relative to `root`. */
export class SimulatedEditor {
  /** The open documents, by path. */
  buffers = new Map();
  settings = {};
  client = launch();
  #shown = new Map();
  #resultIds = new Map();
  #taken = 0;

  constructor(name, root) {
    this.capabilities = CLIENTS[name];
    this.habits = habitsOf(name);
    this.root = root;
    this.client.answers['workspace/configuration'] = ({ items }) => items.map(() => this.settings);
  }

  async start(settings) {
    await this.client.initialize(this.root, { capabilities: this.capabilities });
    this.configure(settings);
  }

  /** The diagnostics on screen, by path. */
  get shown() {
    this.#takePushes();
    return new Map([...this.#shown].filter(([, diagnostics]) => diagnostics.length > 0));
  }

  configure(settings) {
    this.settings = settings;
    const isAsked = this.capabilities.workspace.configuration;
    this.client.notify('workspace/didChangeConfiguration', { settings: isAsked ? null : { foo: settings } });
  }

  async open(path, text = this.#read(path)) {
    if (this.buffers.has(path)) return;
    this.#takePushes();
    this.buffers.set(path, { text, version: 0 });
    this.client.open(this.#uriOf(path), text, 0);
    await this.#pull(path);
  }

  async type(path, text) {
    await this.open(path);
    await this.#change(path, text, { text });
  }

  /** Kills all lines and yanks them back, which the server hears of in one message. */
  async retype(path) {
    await this.open(path);
    const { text } = this.buffers.get(path);
    this.#drop(path, this.habits.dropsWithTheText);
    await this.#change(path, text, { range: range(0, 0, 99, 0), text: '' }, { range: range(0, 0, 0, 0), text });
  }

  async reload(path) {
    if (!this.habits.reopensOnReload) return this.type(path, this.#read(path));
    this.close(path);
    await this.open(path);
  }

  save(path) {
    if (!this.buffers.has(path)) return;
    this.write(path, this.buffers.get(path).text);
    this.client.notify('textDocument/didSave', { textDocument: { uri: this.#uriOf(path) } });
  }

  close(path) {
    if (!this.buffers.has(path)) return;
    this.#drop(path, !this.habits.keepsAfterClosing);
    this.buffers.delete(path);
    this.client.close(this.#uriOf(path));
  }

  /** Renames a file or a folder, and the open documents with it. */
  async rename(from, to) {
    if (!existsSync(join(this.root, from)) || existsSync(join(this.root, to))) return;
    write(this.root, { [`${dirname(to)}/`]: '' });
    renameSync(join(this.root, from), join(this.root, to));
    for (const [path, { text }] of [...this.buffers]) {
      if (!`${path}/`.startsWith(`${from}/`)) continue;
      this.close(path);
      await this.open(to + path.slice(from.length), text);
    }
  }

  write(path, contents) {
    write(this.root, { [path]: contents });
    this.#announce(path);
  }

  remove(path) {
    rmSync(join(this.root, path), { recursive: true, force: true });
    this.#announce(path);
  }

  #announce(path) {
    if (!this.capabilities.workspace.didChangeWatchedFiles?.dynamicRegistration) return;
    this.client.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: this.#uriOf(path), type: 2 }] });
  }

  async #change(path, text, ...changes) {
    this.#takePushes();
    const version = this.buffers.get(path).version + 1;
    this.buffers.set(path, { text, version });
    this.client.change(this.#uriOf(path), version, ...changes);
    await this.#pull(path);
  }

  #drop(path, isDropped) {
    this.#takePushes();
    if (isDropped) this.#shown.delete(path);
  }

  #takePushes() {
    for (const { uri, version, diagnostics } of this.client.all('textDocument/publishDiagnostics').slice(this.#taken)) {
      const path = relative(this.root, fileURLToPath(uri));
      if (version === undefined || version === this.buffers.get(path)?.version) this.#shown.set(path, diagnostics);
      this.#taken++;
    }
  }

  /** An editor that is offered pulling does it when a text changes, and at no other time. */
  async #pull(path) {
    if (!this.client.capabilities.diagnosticProvider) return;
    const previousResultId = this.#resultIds.get(path);
    const { resultId, items } = await this.client.ask('diagnostic', this.#uriOf(path), { previousResultId });
    this.#resultIds.set(path, resultId);
    if (items) this.#shown.set(path, items);
  }

  #read(path) {
    return existsSync(join(this.root, path)) ? readFileSync(join(this.root, path), 'utf8') : '';
  }

  #uriOf(path) {
    return uriOf(join(this.root, path));
  }
}

// A small LSP client over stdio, for the tests, the demo and the benchmark. It shares no code with the server.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';

const PROGRAM = process.env.NODE_V8_COVERAGE ? 'from-source.js' : '../../dist/bin.cjs';

export const BIN = fileURLToPath(new URL(PROGRAM, import.meta.url));
const symbolKind = { valueSet: Array.from({ length: 26 }, (_, index) => index + 1) };
export const HIERARCHICAL = {
  textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind } },
  workspace: { symbol: { symbolKind } },
};

export const uriOf = (path) => pathToFileURL(path).href;

export function frame(message) {
  const body = typeof message === 'string' ? message : JSON.stringify({ jsonrpc: '2.0', ...message });
  return `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
}

/** Splits off the whole messages at the start of `bytes`. Anything that is not a frame throws. */
export function unframe(bytes) {
  const messages = [];
  for (;;) {
    const split = bytes.indexOf('\r\n\r\n');
    if (split < 0) return { messages, rest: bytes, need: 0 };
    const header = /^Content-Length: (\d+)$/.exec(bytes.toString('latin1', 0, split));
    if (!header) throw new Error(`Not an LSP frame: ${bytes.toString('utf8', 0, 80)}`);
    const end = split + 4 + Number(header[1]);
    if (bytes.length < end) return { messages, rest: bytes, need: end };
    messages.push(JSON.parse(bytes.toString('utf8', split + 4, end)));
    bytes = bytes.subarray(end);
  }
}

export class Client {
  /** All that the server has sent, but for its replies to `request`. */
  received = [];
  /** How to answer the server's requests, by method. Returning undefined sends no answer. The default is null. */
  answers = {};
  #pending = new Map();
  #nextId = 1;

  constructor([command, ...args] = [process.execPath, BIN, '--stdio'], env = {}, cwd = undefined) {
    this.process = spawn(command, args, { cwd, stdio: ['pipe', 'pipe', 'inherit'], env: { ...process.env, ...env } });
    this.process.stdin.on('error', () => {});
    this.exited = new Promise((resolve) => this.process.on('close', resolve));
    this.exited.then((code) =>
      this.#pending.forEach(({ reject }) => reject(new Error(`The server exited with ${code}`))),
    );
    let [chunks, size, need] = [[], 0, 0];
    this.process.stdout.on('data', (chunk) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size < need) return;
      const parsed = unframe(Buffer.concat(chunks));
      [chunks, size, need] = [[parsed.rest], parsed.rest.length, parsed.need];
      for (const message of parsed.messages) this.#receive(message);
    });
  }

  #receive(message) {
    const { id, method, params, result, error } = message;
    const pending = method === undefined && this.#pending.get(id);
    if (pending) {
      this.#pending.delete(id);
      return error ? pending.reject(Object.assign(new Error(error.message), error)) : pending.resolve(result);
    }
    this.received.push(message);
    if (method === undefined || id === undefined) return;
    const answer = this.answers[method] ? this.answers[method](params) : null;
    if (answer !== undefined) this.send({ id, result: answer });
  }

  /** The parameters of each message with this method so far. */
  all(method) {
    return this.received.filter((message) => message.method === method).map(({ params }) => params);
  }

  send(message) {
    this.process.stdin.write(frame(message));
  }

  /** Sends in one write all that `action` sends, so that the server finds the messages queued behind each other. */
  atOnce(action) {
    this.process.stdin.cork();
    const result = action();
    this.process.stdin.uncork();
    return result;
  }

  notify(method, params) {
    this.send({ method, params });
  }

  request(method, params) {
    const id = this.#nextId++;
    this.send({ id, method, params });
    return Object.assign(new Promise((resolve, reject) => this.#pending.set(id, { resolve, reject })), { id });
  }

  async initialize(root, params = {}) {
    const rootUri = root ? uriOf(root) : null;
    const workspaceFolders = rootUri && [{ uri: rootUri, name: 'root' }];
    const all = { processId: process.pid, rootUri, workspaceFolders, capabilities: HIERARCHICAL, ...params };
    this.capabilities = (await this.request('initialize', all)).capabilities;
    this.notify('initialized', {});
    return this;
  }

  open(uri, text, version = 1) {
    this.notify('textDocument/didOpen', { textDocument: { uri, languageId: 'foo', version, text } });
  }

  change(uri, version, ...contentChanges) {
    this.notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
  }

  close(uri) {
    this.notify('textDocument/didClose', { textDocument: { uri } });
  }

  /** A `textDocument/…` request. */
  ask(feature, uri, params = {}) {
    return this.request(`textDocument/${feature}`, { textDocument: { uri }, ...params });
  }

  search(query = '') {
    return this.request('workspace/symbol', { query });
  }

  async stop() {
    await this.request('shutdown');
    this.notify('exit');
    return this.exited;
  }

  kill() {
    this.process.kill('SIGKILL');
    return this.exited;
  }

  /** In MiB, on Linux: `VmHWM` is the peak and `VmRSS` the present. */
  memory(field = 'VmHWM') {
    const status = readFileSync(`/proc/${this.process.pid}/status`, 'utf8');
    return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)[1]) / 1024;
  }
}

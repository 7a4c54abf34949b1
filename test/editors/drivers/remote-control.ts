import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { afterTest } from '../../support/hooks.js';

const REPLY = 'reply: ';

/**
 * Starts an editor whose script reads a line of JSON for each action, `[name, ...arguments]`, and prints a reply.
 * Each name in `actions` becomes a method.
 */
export function remoteControl([command, ...args], cwd, { env, runningServers }, actions) {
  const editor = spawn(command, args, { cwd, env });
  const exited = once(editor, 'exit');
  afterTest(() => {
    editor.stdin.end();
    const timer = setTimeout(() => editor.kill('SIGKILL'), 10_000);
    return exited.finally(() => clearTimeout(timer));
  });
  let messages = '';
  editor.stderr.setEncoding('utf8').on('data', (text) => (messages += text));
  editor.stdin.on('error', () => {});
  const lines = createInterface(editor.stdout)[Symbol.asyncIterator]();

  async function perform(...action) {
    editor.stdin.write(`${JSON.stringify(action)}\n`);
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (!line.value.includes(REPLY)) continue;
      const { result, failure } = JSON.parse(line.value.slice(line.value.indexOf(REPLY) + REPLY.length));
      if (failure) throw new Error(`${action[0]}: ${failure}\n${messages}`);
      return result;
    }
    throw new Error(`${command} ended during ${action[0]}:\n${messages}`);
  }

  return {
    ...Object.fromEntries(actions.map((name) => [name, (...values) => perform(name, ...values)])),
    runningServers,
    /** All that the editor has told its user. */
    messages: () => messages,
    /** The editor quits in its usual way at the end of its input. */
    async quit() {
      editor.stdin.end();
      await exited;
    },
  };
}

/** What neovim.lua and emacs.el both can do. Lines count from 1. */
export const ACTIONS = [
  ...['open', 'reload', 'close', 'save', 'insertLine', 'deleteLine', 'pasteLine', 'text'],
  ...['diagnostics', 'outline', 'search', 'jumpToSymbol', 'selections', 'rename', 'format', 'appearance'],
];

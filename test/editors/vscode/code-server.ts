import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { REPOSITORY, write } from '../../support/folders.js';

const tools = createRequire(join(REPOSITORY, 'node_modules/.cache/vscode/package.json'));

const SETTINGS = {
  // Nothing leaves the machine.
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'workbench.enableExperiments': false,
  'workbench.settings.enableNaturalLanguageSearch': false,
  'json.schemaDownload.enable': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  // Nothing happens that a test has not asked for.
  'workbench.startupEditor': 'none',
  'workbench.editor.enablePreview': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'editor.quickSuggestions': { other: false },
  'editor.cursorBlinking': 'solid',
  'editor.hover.enabled': false,
  'editor.minimap.enabled': false,
  'chat.commandCenter.enabled': false,
};

const CHROMIUM_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--disable-gpu',
  '--no-first-run',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Starts VS Code on a loopback port, with the packed extension installed, and a browser for its windows. */
export async function startCodeServer() {
  const home = mkdtempSync(join(tmpdir(), 'foo-vscode-'));
  write(home, { 'data/User/settings.json': SETTINGS, 'config.yaml': 'auth: none\nbind-addr: 127.0.0.1:0\n' });
  const command = [
    tools.resolve('code-server/out/node/entry.js'),
    ...['--config', join(home, 'config.yaml')],
    ...['--user-data-dir', join(home, 'data')],
    ...['--extensions-dir', join(home, 'extensions')],
  ];
  // The extension must do without a Node on the PATH. VSCODE_CLI keeps VS Code from asking a login shell for another.
  const env = { HOME: home, TMPDIR: home, PATH: home, VSCODE_CLI: '1', EXTENSIONS_GALLERY: '{}' };
  execFileSync(process.execPath, [...command, '--install-extension', join(REPOSITORY, 'editors/vscode/foo.vsix')], {
    env,
    stdio: 'pipe',
  });

  const flags = ['--disable-telemetry', '--disable-update-check', '--disable-workspace-trust', '--disable-proxy'];
  // It leads a process group, so that one signal also ends its extension hosts and their language servers.
  const child = spawn(process.execPath, [...command, ...flags], { env, detached: true, stdio: 'pipe' });
  const exited = once(child, 'exit');
  const kill = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
  };
  process.once('exit', kill);

  let browser;
  async function stop() {
    await browser?.close();
    kill();
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  }

  try {
    const url = await addressOf(child);
    const { chromium } = tools('playwright-core');
    // A profile on disk keeps VS Code's compiled code, so later windows open faster.
    browser = await chromium.launchPersistentContext(join(home, 'chromium'), {
      executablePath: '/usr/bin/chromium',
      args: CHROMIUM_FLAGS,
      viewport: { width: 1000, height: 800 },
      reducedMotion: 'reduce',
    });
    const { version } = tools('code-server/lib/vscode/package.json');
    const about = `VS Code ${version} (code-server ${tools('code-server/package.json').version}) in Chromium ${browser.browser().version()}`;
    return { url, browser, about, pid: child.pid, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

function addressOf(child) {
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  return new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      log += `${line}\n`;
      const [url] = /(?<=listening on )http:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [];
      if (url) resolve(url);
    });
    child.once('exit', () => reject(new Error(`code-server has ended:\n${log}`)));
  });
}

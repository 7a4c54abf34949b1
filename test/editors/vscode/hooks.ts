import { afterTest } from '../../support/hooks.js';
import { startCodeServer } from './code-server.js';
import { Workbench } from './workbench.js';

/** One VS Code serves all tests. */
export let codeServer;

export const mochaHooks = {
  async beforeAll() {
    codeServer = await startCodeServer();
    console.log(codeServer.about);
  },
  afterAll: () => codeServer?.stop(),
};

/** A window on a folder or a `.code-workspace` file, which lasts for the test. */
export async function openWindow(path) {
  const workbench = await Workbench.open(codeServer, path);
  afterTest(() => workbench.close());
  return workbench;
}

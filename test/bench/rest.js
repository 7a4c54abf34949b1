// The share of a processor core that a server uses while nothing happens. Linux only.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { writeWorkspace } from './corpus.js';
import { counted, initializeAsVsCode, verify, withFolder, withServer } from './measure.js';

const REFUSE_WATCHES = fileURLToPath(new URL('refuse-watches.cjs', import.meta.url));
const FRESH_WITHIN_MS = 30_000;

function processorSeconds(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ').slice(11, 13);
  return (Number(user) + Number(system)) / Number(execFileSync('getconf', ['CLK_TCK']));
}

/** Lets the server settle for half of `seconds`, then measures for `seconds`. It must still see the next change. */
async function shareAtRest(client, root, seconds) {
  const finds = async (wanted) => (await client.search(wanted))[0]?.name === wanted;
  await initializeAsVsCode(client, root);
  verify(await finds('zqNeedle'), 'the search before the rest');
  await pause(500 * seconds);
  const [start, used] = [performance.now(), processorSeconds(client.process.pid)];
  await pause(1000 * seconds);
  const share = (processorSeconds(client.process.pid) - used) / ((performance.now() - start) / 1000);

  appendFileSync(join(root, 'pkg0/unit0.foo'), 'def zqAfterRest() {}\n');
  const deadline = performance.now() + FRESH_WITHIN_MS;
  while (!(await finds('zqAfterRest'))) {
    verify(performance.now() < deadline, 'the search for a name that was written after the rest');
    await pause(50);
  }
  return 100 * share;
}

export function restingConnected(command, files, seconds) {
  return withFolder((root) => {
    writeWorkspace(root, files);
    return withServer(command, async (client) => ({
      [`a client connected, ${counted(files, 'files')} (%)`]: await shareAtRest(client, root, seconds),
    }));
  });
}

export function restingWithLinks(command, files, seconds) {
  return withFolder((parent) => {
    const [root, targets] = [join(parent, 'root'), join(parent, 'targets')];
    writeWorkspace(targets, files);
    for (const path of readdirSync(targets, { recursive: true }).filter((name) => name.endsWith('.foo'))) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      symlinkSync(join(targets, path), join(root, path));
    }
    return withServer(command, async (client) => ({
      [`${counted(files, 'linked files')} (%)`]: await shareAtRest(client, root, seconds),
    }));
  });
}

export function restingUnwatched([node, ...args], files, seconds) {
  return withFolder((root) => {
    writeWorkspace(root, files);
    return withServer([node, '--require', REFUSE_WATCHES, ...args], async (client) => {
      const share = await shareAtRest(client, root, seconds);
      verify(JSON.stringify(client.received).includes('ENOSPC'), 'the warning that watches are refused');
      return { [`watches refused, ${counted(files, 'files')} (%)`]: share };
    });
  });
}

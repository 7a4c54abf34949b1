import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const DESCRIPTOR_WRITERS = ['write', 'writeSync', 'writev', 'writevSync', 'writeFileSync'] as const;

let original: NodeJS.WriteStream['write'] | undefined;

/**
 * Sends whatever else is printed to standard error, until the returned function is called. A parser or a library may
 * print through `console`, a copy of `console.log`, `process.stdout` or the file descriptor, as WebAssembly modules
 * and loggers do.
 */
export function reserveStandardOutput(): () => void {
  const { stdout, stderr } = process;
  const write = (original = stdout.write.bind(stdout));
  stdout.write = stderr.write.bind(stderr);
  const writers = DESCRIPTOR_WRITERS.map((name) => [name, fs[name] as (...args: unknown[]) => unknown] as const);
  for (const [name, writer] of writers) {
    const redirected = (target: unknown, ...rest: unknown[]): unknown => writer(target === 1 ? 2 : target, ...rest);
    // `util.promisify` reads a hidden property of these functions.
    Reflect.set(fs, name, Object.setPrototypeOf(redirected, writer));
  }
  syncBuiltinESMExports();
  return () => {
    stdout.write = write;
    Object.assign(fs, Object.fromEntries(writers));
    syncBuiltinESMExports();
  };
}

/** The real standard output, for frames and for the commands' results. */
export function standardOutput(): NodeJS.WriteStream {
  return new Proxy(process.stdout, {
    get(stdout, key): unknown {
      const value: unknown = (key === 'write' && original) || Reflect.get(stdout, key);
      return typeof value === 'function' ? value.bind(stdout) : value;
    },
  });
}

import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { afterTest } from './hooks.js';

/** Makes a function of `node:fs` fail with `code` where `when` accepts its arguments. Returns how to end that. */
export function failWith(name, code, when = () => true) {
  const original = fs[name];
  const restore = () => syncBuiltinESMExports(Object.assign(fs, { [name]: original }));
  fs[name] = (...args) => {
    if (when(...args)) throw Object.assign(new Error(code), { code });
    return original(...args);
  };
  syncBuiltinESMExports();
  afterTest(restore);
  return restore;
}

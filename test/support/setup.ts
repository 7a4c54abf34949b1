import { cleanUp } from './hooks.js';

export const mochaHooks = { afterEach: cleanUp };

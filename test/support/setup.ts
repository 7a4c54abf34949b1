import { cleanUp } from './hooks.js';

afterEach(cleanUp);

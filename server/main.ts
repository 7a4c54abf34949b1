#!/usr/bin/env node
import { run } from './cli/program.js';

// Each half of the program is loaded only when it is used, which keeps start-up short.
void run(async (options) => (await import('./lsp/serve.js')).serve(options));

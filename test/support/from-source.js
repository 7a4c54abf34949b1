#!/usr/bin/env node
// Stands in for the bin under `npm run coverage`, which cannot see into the bundle.
import { register } from 'tsx/esm/api';

register();
await import('../../server/main.ts');

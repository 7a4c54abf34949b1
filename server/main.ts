#!/usr/bin/env node
import { FOO_PROGRAM } from './foo/program.js';
import { runProgram } from './run-program.js';

void runProgram(FOO_PROGRAM);

// Foo's server with one more request, which moves the ranges in a cached body. Replies that come from that body follow.
import { runProgram } from '../../server/cli/program.ts';
import { FOO } from '../../server/foo/definition.ts';

const tamper = ({ fullRange, identifyingRange }, { file }) => {
  Object.assign(file.body.childBodies[0], { fullRange, identifyingRange });
};

await runProgram({ ...FOO, requests: { ...FOO.requests, 'textDocument/tamper': tamper } });

// Preloaded into a server, to act as a system whose limit on watched folders is reached.
require('node:fs').watch = () => {
  throw Object.assign(new Error('System limit for number of file watchers reached'), { code: 'ENOSPC' });
};
require('node:module').syncBuiltinESMExports();

// Most processes of a test end within seconds, and V8 spends a sixth of their time optimizing code that is not run again.
// With this it waits fifteen times as long. The install tests' programs and the benchmarks keep the default.
const { versions } = require('node:process');
const { setFlagsFromString } = require('node:v8');

// Later versions of Node do not have the flag.
exports.V8_FLAGS = versions.node.startsWith('20.') ? ['--interrupt-budget=1000000'] : [];
exports.V8_FLAGS.forEach((flag) => setFlagsFromString(flag));

// .taprc has Node run this before tap's loader, which would pass each module through a thread of its own and read its
// source map. That takes longer than many test files do. Only `tap --changed` needs it, and dist/ has no source maps.
const Module = require('node:module');
const process = require('node:process');

const { register } = Module;
Module.register = (specifier, ...rest) =>
  String(specifier).includes('@tapjs/processinfo') ? undefined : register(specifier, ...rest);
process.setSourceMapsEnabled(false);
// The loader would switch them on again.
process.setSourceMapsEnabled = () => undefined;

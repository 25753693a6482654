import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);

/**
 * A CommonJS package, loaded when it is first asked for. Even one that is always needed costs less so than by `import`,
 * for which Node scans its source for exports, anew in every thread.
 */
export function onFirstUse<Package>(name: string): () => Package {
  let loaded: Package | undefined;
  return () => (loaded ??= load(name) as Package);
}

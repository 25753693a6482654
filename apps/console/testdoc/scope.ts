// The paths of the test documentation, which hold its scope.
import type { Kit } from '../../../core/testkit/kits.ts';
import { TESTDOC_PATH } from '../paths.ts';
import { DEFAULT_SCOPE, isSameScope, type Scope as Names } from '../scope.ts';

export interface Scope extends Names {
  /** What starts the paths of its pages. */
  contextPath?: string;
}

/** The address of the scope's index, or of one of its tests. */
export function pathOf(scope: Scope, test?: string): string {
  const parts = isSameScope(scope, DEFAULT_SCOPE) ? [] : [scope.environment, scope.session];
  const root = (scope.contextPath ?? '') + TESTDOC_PATH;
  return [root, ...[...parts, ...(test === undefined ? [] : [test])].map(encodeURIComponent)].join('/');
}

/** Shortens the paths in a message to start at their kit. */
export const withinKits = (kits: Kit[], message: string): string =>
  kits.reduce((text, { folder }) => text.replaceAll(`${folder}/`, '').replaceAll(`${folder}\\`, ''), message);

// Test kits in the format of NIST's toolkit, and the search path that they form.
import { existsSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { codeOf } from '../base/errors.ts';
import { entriesOf, readUserFile } from '../base/files.ts';
import { findEntry, findPath } from '../base/paths.ts';
import { decodeFile, unquoted, withoutInvisibles } from '../base/text-file.ts';
import type { Kit } from '../cache/kits.ts';
import type { Cache } from '../cache/layout.ts';
import { isFolderName } from '../catalog/setting-kinds.ts';
import { ACTOR_NAMES } from './actor-names.ts';
import { pathInKit } from './kit-paths.ts';

export { internalKit, type Kit, type KitContext, kitFolder, searchPath } from '../cache/kits.ts';

export interface Test {
  id: string;
  folder: string;
  kit: Kit;
}

export interface Section {
  /** `.` when the test's own folder holds its one plan. */
  name: string;
  /** Its line in index.idx, as it is written. */
  listed: string;
  folder: string;
  /** The path of its testplan.xml, which may be missing. */
  plan: string;
}

const NO_SUCH_FOLDER = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP'];

function isFolder(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
  } catch (error) {
    if (NO_SUCH_FOLDER.includes(codeOf(error) ?? '')) return false;
    throw error;
  }
}

const foldersIn = (parent: string): string[] =>
  entriesOf(parent).flatMap(({ name }) => (isFolderName(name) && isFolder(join(parent, name)) ? name : []));

/** The environment and test session of each kit in the cache. */
export function listKits(cache: Cache): { environment: string; session: string }[] {
  return foldersIn(cache.environments).flatMap((environment) =>
    foldersIn(join(cache.environments, environment, 'testkits')).map((session) => ({ environment, session })),
  );
}

export function findTest(kits: Kit[], id: string): Test | undefined {
  if (!isFolderName(id)) return undefined;
  const tests = kits.map((kit) => ({ id, folder: join(kit.folder, 'tests', id), kit }));
  return tests.find(({ folder }) => isFolder(folder));
}

/** Every test on the search path, by lower-cased id. */
export function listTests(kits: Kit[]): Test[] {
  const ids = new Set(kits.flatMap(({ folder }) => entriesOf(join(folder, 'tests')).map(({ name }) => name)));
  return [...ids]
    .sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
    .flatMap((id) => findTest(kits, id) ?? []);
}

const textOf = (path: string): string => withoutInvisibles(readUserFile(path, decodeFile)).replaceAll('\x1a', '');

/** Every line of a text file, trimmed. */
export const allLinesOf = (path: string): string[] =>
  textOf(path)
    .split(/\r\n|\r|\n/)
    .map((line) => line.trim());

/** The trimmed lines of a text file that are not blank, or nothing when there is no such file. */
export const linesOf = (path: string): string[] | undefined =>
  existsSync(path) ? allLinesOf(path).filter(Boolean) : undefined;

/** The path of one of a test's own files, such as index.idx. */
export const fileOf = (test: Test, name: string): string => pathInKit(test, test.folder, name);

/** NIST's kit has names that start with `#`, so a comment needs the space. */
const COMMENT = /(^|\s)#(\s.*|$)/;

/** It goes by the name that its folder has, in whatever letter case the index writes it. */
function sectionOf(test: Test, listed: string): Section[] {
  const written = existsSync(join(test.folder, listed)) ? listed : unquoted(listed.replace(COMMENT, '').trim());
  if (!written) return [];
  const folder = findPath(test.folder, written);
  const name = existsSync(join(test.folder, written)) || !existsSync(folder) ? written : relative(test.folder, folder);
  return [{ name, listed, folder, plan: findEntry(folder, 'testplan.xml') }];
}

/** In the order in which they run. A test with none is instructions only. */
export function sectionsOf(test: Test): Section[] {
  const names = linesOf(fileOf(test, 'index.idx')) ?? (existsSync(fileOf(test, 'testplan.xml')) ? ['.'] : []);
  return names.flatMap((name) => sectionOf(test, name));
}

/** `actor[(profile)][_option]`. */
export const COLLECTION_NAME = /^([^(_]+)(?:\(([^)]*)\))?(?:_(.*))?$/;

/** An actor's collections are known in lower case, and without a folder's slash. Any other keeps its spelling. */
function collectionOf(written: string): string {
  const lower = written.toLowerCase().replace(/[/\\]$/, '');
  return Object.hasOwn(ACTOR_NAMES, COLLECTION_NAME.exec(lower)?.[1] ?? '') ? lower : written;
}

export function collectionsOf(test: Test): string[] {
  const lines = linesOf(fileOf(test, 'collections.txt')) ?? [];
  return lines.flatMap((line) =>
    line
      .replace(COMMENT, '')
      .split(/[\s,;"“”]+/)
      .filter(Boolean)
      .map(collectionOf),
  );
}

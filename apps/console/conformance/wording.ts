// The runner speaks to a reader of the command line. This makes its text fit the console.
import { searchPath } from '../../../core/testkit/kits.ts';
import { withinKits } from '../testdoc/scope.ts';
import type { Visit } from '../visit.tsx';

const REWORDINGS: [RegExp, string][] = [
  [/ "xdskit test setup" says how, and "xdskit test judge" then gives the verdict\./g, ''],
  [/Give "test judge" --param (.*)=VALUE\./g, 'Enter $1 below.'],
  [/Give it with --param .*=VALUE\./g, 'Enter it, and judge the test again.'],
  [/give --no-feed/g, 'tick "Do not feed the patients"'],
];

/** Paths start at their kit, and advice names the console's controls in place of flags. */
export const reworded = (
  { services, session }: Visit,
  { environment }: { environment: string },
  text: string,
): string =>
  REWORDINGS.reduce(
    (whole, [phrase, replacement]) => whole.replace(phrase, replacement),
    withinKits(searchPath(services.cache, { environment, session }), text),
  );

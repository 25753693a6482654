// What the console and a command that it has started agree on. docs/console-runs.md describes it.
import { join } from 'node:path';

/** The environment variable that names the run's folder. Without it a command has no supervisor. */
export const RUN_FOLDER_VARIABLE = 'XDSKIT_RUN_FOLDER';

/** A line on the command's standard input, which acts as Ctrl-C does. The end of that input ends the command. */
export const STOP_LINE = 'stop';

/** The command replaces it whole whenever it has got further. */
export const progressFile = (runFolder: string): string => join(runFolder, 'progress.json');

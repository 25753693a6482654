// The console, as a command that it has started sees it.
import { rename, writeFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { messageOf } from '../../core/base/errors.ts';
import { progressFile, RUN_FOLDER_VARIABLE, STOP_LINE } from '../../core/inspect/run-channel.ts';
import { exitWhenPrinted } from './exit.ts';
import { ExitCode, printError } from './output.ts';

export interface Supervisor<Progress> {
  /** The run's own folder. */
  folder: string;
  /** Resolves once this or a later state is in the file. The work need not wait for that. */
  report(progress: Progress): Promise<void>;
  onStop(listener: () => void): void;
}

/** One write at a time, and none that would be out of date before it began. */
function progressWriter(file: string): { report(progress: unknown): Promise<void>; settled(): Promise<void> } {
  let unwritten: unknown;
  let writing = Promise.resolve();
  const write = async (): Promise<void> => {
    if (unwritten === undefined) return;
    const text = JSON.stringify(unwritten);
    unwritten = undefined;
    await writeFile(`${file}.tmp`, text);
    await rename(`${file}.tmp`, file);
  };
  return {
    report(progress) {
      unwritten = progress;
      return (writing = writing.then(write).catch((error) => printError(`Cannot write ${file}: ${messageOf(error)}.`)));
    },
    settled: () => writing,
  };
}

/** Does a command's work, with its supervisor if it has one. */
export async function supervised<Progress>(work: (supervisor?: Supervisor<Progress>) => Promise<void>): Promise<void> {
  const folder = process.env[RUN_FOLDER_VARIABLE];
  if (!folder) return work();
  const writer = progressWriter(progressFile(folder));
  // The system closes the pipes of a server that is killed, so no run outlives it.
  process.stderr.on('error', () => undefined);
  const orders = createInterface({ input: process.stdin });
  orders.on('close', () => void writer.settled().then(() => process.exit(ExitCode.failed)));
  try {
    await work({
      folder,
      report: (progress) => writer.report(progress),
      onStop: (listener) => void orders.on('line', (line) => line === STOP_LINE && listener()),
    });
  } finally {
    await writer.settled();
    // The open input would keep the process alive. An error is printed before a timer runs.
    setTimeout(exitWhenPrinted);
  }
}

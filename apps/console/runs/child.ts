// A command of xdskit's own in a child process, where it can neither starve nor crash the server.
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { RUN_FOLDER_VARIABLE, STOP_LINE } from '../../../core/inspect/run-channel.ts';

export interface Exit {
  /** Ctrl-C in the server's terminal reaches its children too. */
  wasInterrupted: boolean;
  /** What the command last complained of, or else how it ended. */
  cause: string;
}

export interface Child {
  exited: Promise<Exit>;
  /** Asks the command to wind up, as Ctrl-C does. */
  stop(): void;
  /** Ends it at once. */
  end(): void;
}

const KILL_AFTER_MS = 3000;
const KEPT_CHARACTERS = 4000;
const COMPLAINT = /^xdskit: /m;

// Deno runs the source, and Node its compiled twin.
const MAIN = new URL(`../../cli/main.${import.meta.url.endsWith('.ts') ? 'ts' : 'js'}`, import.meta.url);
const RUNTIME_ARGUMENTS = process.versions.deno ? ['run', '-A'] : [];

function causeOf(errors: string, code: number | null, signal: string | null): string {
  if (signal) return `Its process was ended by ${signal}.`;
  const [, ...complaints] = errors.split(COMPLAINT);
  return complaints.join('').trim() || `Its process ended with the exit code ${code}.\n${errors}`.trim();
}

export function startChild(args: string[], folder: string): Child {
  const child = spawn(process.execPath, [...RUNTIME_ARGUMENTS, fileURLToPath(MAIN), ...args], {
    env: { ...process.env, NO_COLOR: '1', [RUN_FOLDER_VARIABLE]: folder },
    stdio: ['pipe', 'ignore', 'pipe'],
    windowsHide: true,
  });
  let errors = '';
  let killer: ReturnType<typeof setTimeout> | undefined;
  const exited = new Promise<Exit>((resolve) => {
    child.on('error', ({ message }) => resolve({ wasInterrupted: false, cause: `It did not start: ${message}.` }));
    child.on('close', (code, signal) =>
      resolve({ wasInterrupted: signal === 'SIGINT', cause: code === 0 ? '' : causeOf(errors, code, signal) }),
    );
  }).finally(() => clearTimeout(killer));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (errors = (errors + text).slice(-KEPT_CHARACTERS)));
  // The command may have ended just before an order.
  child.stdin.on('error', () => undefined);
  return {
    exited,
    stop: () => void child.stdin.write(`${STOP_LINE}\n`),
    end() {
      child.stdin.end();
      killer ??= setTimeout(() => child.kill('SIGKILL'), KILL_AFTER_MS).unref();
    },
  };
}

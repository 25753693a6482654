import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { V8_FLAGS } from './late-optimizer.cjs';
import './no-loader.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const XDSKIT = [process.execPath, ...V8_FLAGS, `${ROOT}dist/apps/cli/main.js`];

export function start([command, ...args], options) {
  const child = spawn(command, args, { ...options, env: { ...process.env, ...options?.env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (chunk) => (output[stream] += chunk));
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  return { child, output, ended };
}

/** Rejects when the program is missing. */
export function run(command, { input, ...options } = {}) {
  const { child, ended } = start(command, options);
  child.stdin.on('error', () => undefined).end(input);
  return ended;
}

/** Runs a command that starts a server, and resolves once it has printed its URL. */
export async function launchAny(t, command, options) {
  const { child, output, ended } = start(command, options);
  const stop = (signal = 'SIGTERM') => (child.kill(signal), ended);
  t.teardown(() => stop());
  const ready = new Promise((resolve) => child.stdout.on('data', () => output.stdout.includes('Ctrl-C') && resolve()));
  const early = await Promise.race([ready, ended]);
  if (early) throw new Error(`The server ended with ${early.code}: ${early.stderr}`);
  return { url: /ready at (\S+)/.exec(output.stdout)[1], pid: child.pid, output, stop };
}

/** The same for `xdskit serve`, with its default simulator. */
export async function launch(t, command, options) {
  const server = await launchAny(t, command, options);
  return { ...server, ...(await (await fetch(`${server.url}/api/sims/default__rr`)).json()) };
}

export const serveArgs = (cache) => ['serve', '--cache', cache, '--port', '0', '--hl7-port', '0', '--workers', '2'];

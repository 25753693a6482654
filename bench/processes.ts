import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { packagePath } from '../core/base/package.ts';

export interface ServerProcess {
  url: string;
  pid: number | undefined;
  stop(): Promise<void>;
}

/** Starts one of the project's programs, named without its extension. */
export function spawnProgram(
  program: string,
  args: string[],
  deno: string | undefined,
): ChildProcessByStdio<null, Readable, null> {
  const [command, ...start] = deno
    ? [deno, 'run', '-A', packagePath(`${program}.ts`)]
    : [process.execPath, packagePath(`dist/${program}.js`)];
  return spawn(command ?? '', [...start, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
}

/** Starts a server, and waits for the URL that it prints. */
export async function startProcess(program: string, args: string[], deno: string | undefined): Promise<ServerProcess> {
  const child = spawnProgram(program, args, deno);
  const exited = once(child, 'exit');
  await once(child, 'spawn');
  for await (const line of createInterface(child.stdout)) {
    const url = /ready at (\S+)/.exec(line)?.[1];
    if (!url) continue;
    child.stdout.resume();
    return { url, pid: child.pid, stop: async () => void (child.kill() && (await exited)) };
  }
  throw new Error(`${program} ended before it was ready.`);
}

export async function using<Result>(
  started: Promise<ServerProcess>,
  work: (server: ServerProcess) => Promise<Result>,
): Promise<Result> {
  const server = await started;
  return work(server).finally(() => server.stop());
}

/** A line of a process's status, on Linux. Elsewhere 0. */
function megabytesOf(pid: number | undefined, name: string): number {
  try {
    return (
      Number(new RegExp(`${name}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'latin1'))?.[1] ?? 0) / 1024
    );
  } catch {
    return 0;
  }
}

/** Memory that the process holds itself. The store's pages are the system's cache of a file. */
export const privateMegabytes = (pid: number | undefined): number => megabytesOf(pid, 'RssAnon');

export const residentMegabytes = (pid: number | undefined): number => megabytesOf(pid, 'VmRSS');

/** Processor time in ms, of a whole process and of its first thread. */
export interface CpuTime {
  all: number;
  front: number;
}

const MS_A_TICK = 10;

/** Zero where there is no /proc. */
export function cpuTimeOf(pid: number | undefined): CpuTime {
  const timeIn = (path: string): number => {
    try {
      const [user, system] = readFileSync(path, 'latin1').replace(/.*\) /s, '').split(' ').slice(11, 13);
      return (Number(user) + Number(system)) * MS_A_TICK;
    } catch {
      return 0;
    }
  };
  return { all: timeIn(`/proc/${pid}/stat`), front: timeIn(`/proc/${pid}/task/${pid}/stat`) };
}

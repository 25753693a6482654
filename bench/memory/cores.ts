// Gives the server and the generator cores of their own. On shared ones the server starves what is to overload it.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

interface Cores {
  server: number[];
  generator: number[];
}

/** The cores that this process may use, in two halves. */
export function halvesOfCores(): Cores {
  const ranges = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync('/proc/self/status', 'latin1'))?.[1] ?? '0';
  const cores = ranges.split(',').flatMap((range) => {
    const [first = 0, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
  if (cores.length < 2) throw new Error('The overload needs two cores, one for the server and one for the generator.');
  return { server: cores.splice(0, cores.length / 2), generator: cores };
}

/** Threads that the process starts later stay on these cores too. */
export function pin(pid: number | undefined, cores: number[]): void {
  execFileSync('taskset', ['--all-tasks', '--pid', '--cpu-list', cores.join(','), String(pid)], { stdio: 'pipe' });
}

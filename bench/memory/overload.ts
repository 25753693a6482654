// A mixed load at twice what the server can do, sent by `xdskit load run`.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import type { Report } from '../../core/load/report/model.ts';
import { privateMegabytes, type ServerProcess, spawnProgram } from '../processes.ts';
import { type Cores, pin } from './cores.ts';

export interface Overload {
  before: Report;
  during: Report;
  after: Report;
  /** The most private memory in each tenth of the overload, in MB. */
  memory: number[];
  /** How long each call of /health took meanwhile on a new connection, in ms. Infinity for one that failed. */
  health: number[];
}

/**
 * The built-in mix with smaller documents, so that ten minutes of it fit on a disk. With few patients the queries' replies
 * would grow until the generator, not the server, fell behind.
 */
const SCENARIO = {
  mix: { query: 50, retrieve: 25, provide: 15, register: 10 },
  patients: { count: 30_000 },
  preload: 1,
  documentSize: { min: '5KB', max: '50KB' },
};

/** More than the server's queue holds. */
const CONNECTIONS = 3000;
const CAPACITY_RUN = ['--clients', '32', '--patients', '5000', '--warmup', '10s', '--duration', '20s'];
const SAMPLE_MS = 250;

function timeHealth(url: string): Promise<number> {
  const start = Date.now();
  return new Promise((resolve) => {
    const call = get(`${url}/health`, { agent: false }, (response) =>
      resolve(response.resume().statusCode === 200 ? Date.now() - start : Infinity),
    );
    call.on('error', () => resolve(Infinity));
  });
}

export async function measureOverload(
  { url, pid }: ServerProcess,
  cache: string,
  seconds: number,
  folder: string,
  cores: Cores,
): Promise<Overload> {
  pin(pid, cores.server);
  const scenario = join(folder, 'mixed.json');
  writeFileSync(scenario, JSON.stringify(SCENARIO));
  async function load(name: string, flags: string[]): Promise<Report> {
    const common = ['--cache', cache, '--site', 'default__rr', '--scenario', scenario, '--out', join(folder, name)];
    const child = spawnProgram('apps/cli/main', ['load', 'run', ...common, ...flags], undefined);
    pin(child.pid, cores.generator);
    child.stdout.resume();
    await once(child, 'exit');
    return JSON.parse(readFileSync(join(folder, name, 'report.json'), 'utf8')) as Report;
  }

  const before = await load('before', CAPACITY_RUN);
  const samples: { at: number; megabytes: number }[] = [];
  const calls: Promise<number>[] = [];
  const timer = setInterval(() => {
    if (samples.push({ at: Date.now(), megabytes: privateMegabytes(pid) }) % 4 === 0) calls.push(timeHealth(url));
  }, SAMPLE_MS);
  const rate = String(Math.round(2 * before.throughput));
  const flags = ['--rate', rate, '--duration', `${seconds}s`, '--connections', String(CONNECTIONS)];
  const during = await load('during', flags).finally(() => clearInterval(timer));
  const tenthOf = (at: number): number => Math.floor((at - Date.parse(during.startedAt)) / (seconds * 100));
  const memory = Array.from({ length: 10 }, (_, tenth) =>
    Math.max(...samples.filter(({ at }) => tenthOf(at) === tenth).map(({ megabytes }) => megabytes)),
  );
  return { before, during, after: await load('after', CAPACITY_RUN), memory, health: await Promise.all(calls) };
}

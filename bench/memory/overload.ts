// A mixed load at twice what the server can do, sent by `xdskit load run`.
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import type { Report } from '../../core/load/report/model.ts';
import { privateMegabytes, type ServerProcess, spawnProgram, using } from '../processes.ts';
import { serve } from '../scale/registry.ts';
import { halvesOfCores, pin } from './cores.ts';

export interface Overload {
  before: Report;
  during: Report;
  /** Rounds of a normal load, on the same server and on a fresh one. */
  after: { used: Report; fresh: Report }[];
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
const NORMAL = ['--clients', '32', '--no-read-back'];
const CAPACITY_RUN = [...NORMAL, '--patients', '5000', '--warmup', '10s', '--duration', '20s'];
const TURN = [...NORMAL, '--patients', '500', '--duration', '4s'];
const ROUNDS = 7;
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

/** Runs `xdskit load run` against the default simulator of a cache. */
type Load = (cache: string, flags: string[]) => Promise<Report>;

function loadFrom(cores: number[], folder: string): Load {
  const [scenario, out] = [join(folder, 'mixed.json'), join(folder, 'report')];
  writeFileSync(scenario, JSON.stringify(SCENARIO));
  return async (cache, flags) => {
    rmSync(out, { recursive: true, force: true });
    const common = ['--cache', cache, '--site', 'default__rr', '--scenario', scenario, '--out', out];
    const child = spawnProgram('apps/cli/main', ['load', 'run', ...common, ...flags], undefined);
    pin(child.pid, cores);
    child.stdout.resume();
    await once(child, 'exit');
    return JSON.parse(readFileSync(join(out, 'report.json'), 'utf8')) as Report;
  };
}

async function overload(
  { url, pid }: ServerProcess,
  seconds: number,
  send: () => Promise<Report>,
): Promise<Pick<Overload, 'during' | 'memory' | 'health'>> {
  const samples: { at: number; megabytes: number }[] = [];
  const calls: Promise<number>[] = [];
  const timer = setInterval(() => {
    if (samples.push({ at: Date.now(), megabytes: privateMegabytes(pid) }) % 4 === 0) calls.push(timeHealth(url));
  }, SAMPLE_MS);
  const during = await send().finally(() => clearInterval(timer));
  const tenthOf = (at: number): number => Math.floor((at - Date.parse(during.startedAt)) / (seconds * 100));
  const memory = Array.from({ length: 10 }, (_, tenth) =>
    Math.max(...samples.filter(({ at }) => tenthOf(at) === tenth).map(({ megabytes }) => megabytes)),
  );
  return { during, memory, health: await Promise.all(calls) };
}

export interface OverloadOptions {
  seconds: number;
  /** In place of twice the measured capacity. */
  rate?: number;
  deno?: string;
}

export function measureOverload(folder: string, { seconds, rate, deno }: OverloadOptions): Promise<Overload> {
  const cores = halvesOfCores();
  const load = loadFrom(cores.generator, folder);
  const [cache, freshCache] = [join(folder, 'cache'), join(folder, 'fresh')];
  const withServer = <Result>(on: string, work: (server: ServerProcess) => Promise<Result>): Promise<Result> =>
    using(serve(on, deno, cores.server.length), async (server) => (pin(server.pid, cores.server), work(server)));

  /** By turns with a fresh server, since the machine's own speed changes more than is to be measured. */
  async function recover(): Promise<Overload['after']> {
    await load(freshCache, CAPACITY_RUN);
    const rounds: Overload['after'] = [];
    while (rounds.length < ROUNDS) rounds.push({ used: await load(cache, TURN), fresh: await load(freshCache, TURN) });
    return rounds;
  }

  return withServer(cache, async (server) => {
    const before = await load(cache, CAPACITY_RUN);
    const offered = rate ?? Math.round(2 * before.throughput);
    const flags = ['--rate', `${offered}`, '--duration', `${seconds}s`, '--connections', `${CONNECTIONS}`];
    const measured = await overload(server, seconds, () => load(cache, flags));
    return { before, ...measured, after: await withServer(freshCache, recover) };
  });
}

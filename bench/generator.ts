// A closed-loop HTTP load generator on bare sockets. It shares the machine with the server, so it must be as light as wrk.
import { Buffer } from 'node:buffer';
import { connect } from 'node:net';
import { busyMeter } from '../core/load/generator/busy.ts';

/** One kind of request, made unique in place. */
export interface Requests {
  url: string;
  contentType: string;
  body: Buffer;
  /** Turns a copy of `body` into the request of that number. */
  stamp(body: Buffer, number: number): void;
  /** Whether this is the right answer to the request of that number. */
  isRight(reply: Buffer, number: number): boolean;
}

export interface Run {
  connections: number;
  /** The number of the first request. */
  first: number;
  /** It stops starting requests at whichever limit comes first. */
  seconds: number;
  count?: number;
}

export interface Measurement {
  answered: number;
  perSecond: number;
  startedAt: Date;
  times: Times;
  /** The share of the time in which this thread had work. */
  busy: number;
}

/** Of each request, in ms from the start and in the order of the replies. */
interface Times {
  sent: number[];
  replied: number[];
}

export const REPLY_TIMEOUT_MS = 30_000;
const REPLY_BYTES = 1024 * 1024;
const HEAD_END = Buffer.from('\r\n\r\n');
const LAST_CHUNK = Buffer.from('\r\n0\r\n\r\n');
const FRAMING = /^HTTP\/1.1 200 .*?(?:content-length: (\d+)|transfer-encoding: (chunked))/is;

/** Once a chunked body is whole, takes the sizes out of it in place, and returns where it then ends. */
function unchunk(reply: Buffer, start: number, received: number): number | undefined {
  if (!LAST_CHUNK.equals(reply.subarray(received - LAST_CHUNK.length, received))) return undefined;
  for (let [from, to] = [start, start]; ;) {
    const content = reply.indexOf('\n', from) + 1;
    const size = parseInt(reply.toString('latin1', from, content), 16);
    if (!size) return to;
    to += reply.copy(reply, to, content, content + size);
    from = content + size + 2;
  }
}

/** Sends one request after another on one connection, for as long as `take` gives numbers. */
function converse(requests: Requests, take: () => number | undefined, times: Times): Promise<void> {
  const { hostname, port, pathname, host } = new URL(requests.url);
  const head = `POST ${pathname} HTTP/1.1\r\nHost: ${host}\r\nContent-Type: ${requests.contentType}\r\nContent-Length: ${requests.body.length}\r\n\r\n`;
  const message = Buffer.concat([Buffer.from(head), requests.body]);
  const body = message.subarray(head.length);
  const reply = Buffer.allocUnsafe(REPLY_BYTES);
  let [number, sentAt, received, bodyStart, replyEnd] = [0, 0, 0, 0, 0];

  return new Promise((resolve, reject) => {
    const fail = (cause: string): void => {
      socket.destroy();
      reject(new Error(`${requests.url} ${cause}`));
    };
    const sendNext = (): void => {
      const next = take();
      if (next === undefined) {
        socket.destroy();
        return resolve();
      }
      [number, received, replyEnd, sentAt] = [next, 0, 0, performance.now()];
      requests.stamp(body, number);
      socket.write(message);
    };
    const onBytes = (length: number, chunk: Uint8Array): boolean => {
      reply.set(chunk.subarray(0, length), received);
      received += length;
      if (replyEnd === 0) {
        bodyStart = reply.subarray(0, received).indexOf(HEAD_END) + HEAD_END.length;
        if (bodyStart < HEAD_END.length) return true;
        const [, declared, chunked] = FRAMING.exec(reply.toString('latin1', 0, bodyStart)) ?? [];
        replyEnd = declared ? bodyStart + Number(declared) : chunked ? Infinity : received;
        if (!declared && !chunked) bodyStart = received;
      }
      const end = replyEnd === Infinity ? unchunk(reply, bodyStart, received) : replyEnd;
      if (end === undefined || received < end) return true;
      times.sent.push(sentAt);
      times.replied.push(performance.now());
      if (requests.isRight(reply.subarray(bodyStart, end), number)) sendNext();
      else fail(`answered request ${number} wrongly:\n${reply.toString('utf8', 0, Math.min(received, 3000))}`);
      return true;
    };
    const onread = { buffer: Buffer.allocUnsafe(256 * 1024), callback: onBytes };
    const socket = connect({ host: hostname, port: Number(port), noDelay: true, onread }, sendNext);
    socket.setTimeout(REPLY_TIMEOUT_MS, () => fail('did not answer in time.'));
    socket.on('error', (error) => fail(error.message)).on('end', () => fail('closed the connection.'));
  });
}

/** One wrong reply fails the whole run. */
export async function generate(
  requests: Requests,
  { connections, first, seconds, count = Infinity }: Run,
): Promise<Measurement> {
  const times: Times = { sent: [], replied: [] };
  const [start, startedAt, meter] = [performance.now(), new Date(), busyMeter()];
  let started = 0;
  const take = (): number | undefined =>
    started < count && performance.now() - start < seconds * 1000 ? first + started++ : undefined;
  await Promise.all(Array.from({ length: connections }, () => converse(requests, take, times)));
  const answered = times.sent.length;
  const perSecond = (answered * 1000) / (performance.now() - start);
  const fromStart = (all: number[]): number[] => all.map((time) => time - start);
  return {
    answered,
    perSecond,
    startedAt,
    busy: meter.read(),
    times: { sent: fromStart(times.sent), replied: fromStart(times.replied) },
  };
}

import { Buffer } from 'node:buffer';
import { clearTimeout, setTimeout } from 'node:timers';
import { setTimeout as delay } from 'node:timers/promises';
import { byteLength, copyInto, isInMemory, passingChunksOf, type Piece } from '../../../core/base/content.ts';
import type { Limits } from '../../../core/base/limits.ts';
import { SLOT_BYTES } from '../../../workers/reply-slots.ts';
import { cannotListen, DRAIN_TIMEOUT_MS, plainAddress } from '../listen.ts';
import { BACKLOG } from '../newcomers.ts';
import { READER_PATIENCE } from './pace.ts';
import type { Platform } from './platform.ts';

interface Peer {
  remoteAddr: { hostname: string };
}

interface DenoServer {
  addr: { port: number };
  shutdown(): Promise<void>;
}

type Serve = (
  options: { hostname: string; port: number; tcpBacklog: number; onListen: () => void },
  handler: (request: Request, peer: Peer) => Response | Promise<Response>,
) => DenoServer;

const { serve } = (globalThis as unknown as { Deno: { serve: Serve } }).Deno;

interface Detachable {
  transfer(length: number): ArrayBuffer;
}

/** More than can be between the stream and Deno's native side. */
const CHUNKS_IN_HAND = 8;

const staging = Buffer.allocUnsafeSlow(SLOT_BYTES);

/** A client that stops reading shows as a long pause between two pulls. */
function streamOf(pieces: Piece[], limits: Limits, release?: () => void): ReadableStream<Uint8Array> {
  const chunks = passingChunksOf(pieces);
  const taken: ArrayBuffer[] = [];
  let timer: NodeJS.Timeout | undefined;
  let ending: Promise<void> | undefined;
  const end = (): Promise<void> => (clearTimeout(timer), (ending ??= chunks.return(undefined).then(release)));
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      clearTimeout(timer);
      const next = await chunks.next().catch((error: unknown) => end().then(() => Promise.reject(error as Error)));
      if (next.done) return end().then(() => controller.close());
      // Deno holds on to a chunk until it is sent, so each is a copy. Detached here, that is freed then, not by a collection.
      const copy = new Uint8Array(next.value);
      if (taken.push(copy.buffer) > CHUNKS_IN_HAND) (taken.shift() as unknown as Detachable).transfer(0);
      controller.enqueue(copy);
      const giveUp = (): void => void end().then(() => controller.error(new Error('The client has stopped reading.')));
      timer = setTimeout(giveUp, READER_PATIENCE * limits.stallSeconds * 1000).unref();
    },
    cancel: end,
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}

function bodyOf(pieces: Piece[], limits: Limits, release?: () => void): BodyInit {
  const length = byteLength(pieces);
  if (isInMemory(pieces) && length <= staging.length) {
    // A Response takes no shared memory. It copies what it is given at once, so one buffer serves for all.
    const body = staging.subarray(0, length);
    copyInto(body, pieces);
    release?.();
    return body;
  }
  return streamOf(pieces, limits, release);
}

export const createDenoPlatform = (limits: Limits): Platform => ({
  listen(app, address) {
    const underWay = new Set<Promise<Response>>();
    let isDraining = false;
    const handle = (request: Request, peer: Peer): Response | Promise<Response> => {
      if (isDraining)
        return new Response('The server is stopping.\n', { status: 503, headers: { Connection: 'close' } });
      const response = Promise.resolve(app.fetch(request, peer)).finally(() => underWay.delete(response));
      underWay.add(response);
      return response;
    };
    try {
      const { host: hostname, port } = address;
      const server = serve({ hostname, port, tcpBacklog: BACKLOG, onListen: () => undefined }, handle);
      const close = async (): Promise<void> => {
        isDraining = true;
        // Deno's shutdown breaks the bodies that are still arriving, so it comes last.
        const drained = Promise.allSettled(underWay).then(() => server.shutdown());
        await Promise.race([drained, delay(DRAIN_TIMEOUT_MS, undefined, { ref: false })]);
      };
      return Promise.resolve({ port: server.addr.port, close });
    } catch (error) {
      return Promise.reject(cannotListen(address, '--port', error));
    }
  },

  sender: (context) => plainAddress((context.env as Peer).remoteAddr.hostname),

  head({ req }) {
    let head = `${req.method} ${req.url.slice(req.url.indexOf('/', 'https://'.length))} HTTP/1.1\r\n`;
    for (const [name, value] of req.raw.headers) head += `${name}: ${value}\r\n`;
    return head;
  },

  chunks: ({ req }) => (req.raw.body ?? new Blob().stream()).values({ preventCancel: true }),

  send(_context, { status, contentType, headers: more, pieces, release }) {
    const headers = { 'Content-Type': contentType, 'Content-Length': String(byteLength(pieces)), ...more };
    return new Response(bodyOf(pieces, limits, release), { status, headers });
  },
});

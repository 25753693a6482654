import { Buffer } from 'node:buffer';
import { setTimeout as delay } from 'node:timers/promises';
import { byteLength, chunksOf, copyInto, isInMemory, type Piece } from '../../../core/base/content.ts';
import { SLOT_BYTES } from '../../../workers/reply-slots.ts';
import { cannotListen, DRAIN_TIMEOUT_MS, plainAddress } from '../listen.ts';
import type { Platform } from './platform.ts';

interface Peer {
  remoteAddr: { hostname: string };
}

interface DenoServer {
  addr: { port: number };
  shutdown(): Promise<void>;
}

type Serve = (
  options: { hostname: string; port: number; onListen: () => void },
  handler: (request: Request, peer: Peer) => Response | Promise<Response>,
) => DenoServer;

const { serve } = (globalThis as unknown as { Deno: { serve: Serve } }).Deno;

const staging = Buffer.allocUnsafeSlow(SLOT_BYTES);

function bodyOf(pieces: Piece[], release?: () => void): BodyInit {
  if (isInMemory(pieces)) {
    // A Response takes no shared memory. It copies what it is given at once, so one buffer serves for all.
    const length = byteLength(pieces);
    const body = length <= staging.length ? staging.subarray(0, length) : Buffer.allocUnsafeSlow(length);
    copyInto(body, pieces);
    release?.();
    return body;
  }
  const chunks = chunksOf(pieces);
  let end = (): void => undefined;
  void new Promise<void>((resolve) => (end = resolve)).then(release);
  return new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = await chunks.next().catch((error: unknown) => {
        end();
        throw error;
      });
      if (!next.done) return controller.enqueue(next.value);
      end();
      controller.close();
    },
    cancel: () => chunks.return(undefined).then(end),
  });
}

export const denoPlatform: Platform = {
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
      const server = serve({ hostname: address.host, port: address.port, onListen: () => undefined }, handle);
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

  chunks: ({ req }) => req.raw.body ?? [],

  send(_context, { status, contentType, pieces, release }) {
    const headers = { 'Content-Type': contentType, 'Content-Length': String(byteLength(pieces)) };
    return new Response(bodyOf(pieces, release), { status, headers });
  },
};

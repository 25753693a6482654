// Node's HTTP server, set up for clients that half work.
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { getRequestListener, RequestError } from '@hono/node-server';
import type { Hono } from 'hono';
import type { Limits } from '../../../core/base/limits.ts';
import { afterNewcomers } from '../newcomers.ts';
import { explainBrokenHttp } from './broken-http.ts';
import { dropStalledReaders } from './stalled-readers.ts';

/** Longer than the idle time of common clients' pools, so that they close a connection and never race the server for it. */
const KEEP_ALIVE_MS = 120_000;

/** RFC 9110 10.1.1: what is refused for its headers alone need not be sent. */
function continueOnceRead(incoming: IncomingMessage, outgoing: ServerResponse): void {
  incoming.on('newListener', function invite(event) {
    if (event !== 'data' && event !== 'readable') return;
    incoming.off('newListener', invite);
    if (!outgoing.headersSent) outgoing.writeContinue();
  });
}

function answerFailure(error: unknown): Response {
  if (error instanceof RequestError)
    return new Response(`The Host header and the path make no URL: ${error.message}.\n`, { status: 400 });
  console.error(error);
  return new Response('The server failed.\n', { status: 500 });
}

export function createHttpServer(app: Pick<Hono, 'fetch'>, limits: Limits): Server {
  const stallMs = limits.stallSeconds * 1000;
  const listener = getRequestListener(app.fetch, {
    // As a library it must leave the host program's Request and Response alone. `send` needs neither.
    overrideGlobalObjects: false,
    // HTTP/1.0 has no Host.
    hostname: 'localhost',
    errorHandler: answerFailure,
  });
  const answer = afterNewcomers(listener);
  // A body may take any time while it keeps coming, which `paced` sees to.
  const options = { headersTimeout: stallMs, requestTimeout: 0, connectionsCheckingInterval: stallMs / 4 };
  const server = createServer(options, answer);
  // A socket remembers its peer only once asked, and may be gone when a request that was held back has its turn.
  server.on('connection', (socket) => void socket.remoteAddress);
  server.on('checkContinue', (incoming, outgoing) => {
    continueOnceRead(incoming, outgoing);
    answer(incoming, outgoing);
  });
  server.on('clientError', (error, socket) => explainBrokenHttp(error, socket, limits));
  dropStalledReaders(server, stallMs);
  // Half open, because a client may close its side once it has written, and must still hear the outcome.
  return Object.assign(server, {
    keepAliveTimeout: KEEP_ALIVE_MS,
    httpAllowHalfOpen: true,
    maxConnections: limits.connections,
  });
}

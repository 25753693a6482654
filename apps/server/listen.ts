import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { codeOf, ConflictError, messageOf, UsageError } from '../../core/base/errors.ts';
import { BACKLOG, noteNewcomer } from './newcomers.ts';

export interface Address {
  host: string;
  port: number;
}

export interface Listener {
  port: number;
  /** Stops accepting, and resolves once what was under way is answered. */
  close(): Promise<void>;
}

/** How long a shutdown waits for requests under way. */
export const DRAIN_TIMEOUT_MS = 10_000;

/** `remedy` names the flag or setting that chooses the port. */
export function cannotListen({ host, port }: Address, remedy: string, error: unknown): UsageError {
  if (codeOf(error) === 'EADDRINUSE')
    return new ConflictError(`Port ${port} on ${host} is in use. Choose another with ${remedy}.`);
  return new UsageError(`Cannot listen on port ${port} of ${host}: ${messageOf(error)}. Check --host and ${remedy}.`);
}

/** Resolves to the port, which the system chooses when it is 0. */
export async function listen(server: Server, address: Address, remedy: string): Promise<number> {
  try {
    await once(server.on('connection', noteNewcomer).listen({ ...address, backlog: BACKLOG }), 'listening');
  } catch (error) {
    throw cannotListen(address, remedy, error);
  }
  // Running out of file descriptors is reported here, and must not end the process.
  server.on('error', (error) => console.error(`Port ${address.port}: ${error.message}`));
  return (server.address() as AddressInfo).port;
}

/** The URL at which a client on this machine reaches a listener. */
export function localUrl({ host, port }: Address): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}

/** A dual-stack socket shows an IPv4 peer as an IPv6 address. */
export const plainAddress = (address: string | undefined): string => address?.replace(/^::ffff:(?=\d+\.)/, '') ?? '';

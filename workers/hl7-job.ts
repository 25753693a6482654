import { Buffer } from 'node:buffer';
import type { Hl7Request, Hl7Response } from '../core/actors/serve-hl7.ts';
import { join } from '../core/base/content.ts';
import { services } from './services.ts';

export interface Hl7Job extends Omit<Hl7Request, 'message'> {
  message: ArrayBuffer;
}

export interface Hl7Result extends Omit<Hl7Response, 'ack'> {
  ack: ArrayBuffer;
}

let loaded: Promise<typeof import('../core/actors/serve-hl7.ts')> | undefined;

export async function hl7(job: Hl7Job): Promise<Hl7Result> {
  const { serveHl7 } = await (loaded ??= import('../core/actors/serve-hl7.ts'));
  const { outcome, ack } = await serveHl7(services, { ...job, message: Buffer.from(job.message) });
  return { outcome, ack: join([ack]).buffer };
}

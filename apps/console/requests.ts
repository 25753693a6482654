// Which requests are let in, and how their bodies are read.
import { Buffer } from 'node:buffer';
import type { Context, MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { quote } from '../../core/base/errors.ts';
import { sizeOf } from './format.ts';

export type Fields = Record<string, string>;

const MAX_FORM_BYTES = 64_000;

const LOOPBACK_HOST = /^(localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i;

const hostOf = ({ req }: Context): string => req.header('host') ?? new URL(req.url).host;

/** A page elsewhere can point a name of its own at 127.0.0.1, and would then be allowed to read every patient. */
export const refuseForeignHosts: MiddlewareHandler = (context, next) => {
  const host = hostOf(context);
  if (LOOPBACK_HOST.test(host)) return next();
  throw new HTTPException(403, {
    message: `This server answers to localhost and 127.0.0.1, not to ${quote(host)}. To serve other machines, start it with --host.`,
  });
};

function isFromElsewhere(context: Context): boolean {
  const origin = context.req.header('origin');
  const relation = context.req.header('sec-fetch-site');
  if (relation) return relation !== 'same-origin' && relation !== 'none';
  return origin !== undefined && (!URL.canParse(origin) || new URL(origin).host !== hostOf(context).toLowerCase());
}

/** Only browsers say where a post comes from, and only they can be made to send one unawares. */
export const refuseForeignPosts: MiddlewareHandler = (context, next) => {
  if (['GET', 'HEAD'].includes(context.req.method) || !isFromElsewhere(context)) return next();
  throw new HTTPException(403, { message: 'This form was posted from a page of another site, so nothing was done.' });
};

async function readBytes({ req }: Context, limit: number): Promise<Buffer<ArrayBuffer>> {
  const tooLarge = (): Error => new HTTPException(413, { message: `The request is larger than ${sizeOf(limit)}.` });
  if (Number(req.header('content-length')) > limit) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of req.raw.body ?? []) {
    length += chunk.length;
    if (length > limit) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A posted form, multipart or URL-encoded. */
export async function readPosted(context: Context, limit: number): Promise<FormData | URLSearchParams> {
  const bytes = await readBytes(context, limit);
  const type = context.req.header('content-type') ?? '';
  if (!/^multipart\//i.test(type)) return new URLSearchParams(bytes.toString());
  try {
    return await new Response(bytes, { headers: { 'Content-Type': type } }).formData();
  } catch {
    throw new HTTPException(400, { message: 'The body is not the multipart form that its Content-Type announces.' });
  }
}

/** The query's fields, and over them those of a posted form. */
export async function readFields(context: Context, limit = MAX_FORM_BYTES): Promise<Fields> {
  const posted = context.req.method === 'POST' ? [...(await readPosted(context, limit))] : [];
  const texts = posted.filter((entry): entry is [string, string] => typeof entry[1] === 'string');
  return { ...context.req.query(), ...Object.fromEntries(texts) };
}

export const wholeNumber = (text: string | undefined): number | undefined =>
  /^\d{1,15}$/.test(text ?? '') ? Number(text) : undefined;

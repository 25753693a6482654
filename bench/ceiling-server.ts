// The ceiling: Hono reads the body and answers a constant, which at /document is that of a Retrieve. It prints its URL once it listens.
import { Hono } from 'hono';
import { constantSuccess } from '../core/load/generator/constant-reply.ts';

const { body, contentType } = constantSuccess();

// Made on first use: the start-up benchmark divides by this server's start, which must do nothing more than it has to.
let document: { contentType: string; body: Buffer<ArrayBuffer> } | undefined;

const app = new Hono()
  .post('/document', async (context) => {
    await context.req.arrayBuffer();
    document ??= (await import('./document.ts')).constantDocument();
    return context.body(document.body, 200, { 'Content-Type': document.contentType });
  })
  .post('*', async (context) => {
    await context.req.arrayBuffer();
    return context.body(body, 200, { 'Content-Type': contentType });
  });

const announce = ({ port }: { port: number }): void => console.log(`ready at http://127.0.0.1:${port}`);
const { Deno } = globalThis as { Deno?: { serve(options: object, handler: typeof app.fetch): unknown } };

if (Deno) Deno.serve({ hostname: '127.0.0.1', port: 0, onListen: announce }, app.fetch);
else (await import('@hono/node-server')).serve({ hostname: '127.0.0.1', port: 0, fetch: app.fetch }, announce);

// A stored document as JSON. It is streamed, so its size does not matter.
import { Buffer } from 'node:buffer';
import { noContent } from '../../../core/actors/rest/refusal.ts';
import { chunksOf, type Content } from '../../../core/base/content.ts';
import { quote } from '../../../core/base/errors.ts';
import type { Simulator } from '../../../core/catalog/simulator.ts';
import { DocumentStore } from '../../../core/store/documents.ts';
import type { Store } from '../../../core/store/store.ts';

async function* jsonOf(uniqueId: string, content: Content): AsyncGenerator<Buffer> {
  yield Buffer.from(`{"uniqueId":${JSON.stringify(uniqueId)},"content":"`);
  // Base64 takes three bytes at a time.
  let rest = Buffer.alloc(0);
  for await (const chunk of chunksOf([content])) {
    const bytes = Buffer.concat([rest, chunk]);
    const whole = bytes.length - (bytes.length % 3);
    yield Buffer.from(bytes.toString('base64', 0, whole));
    rest = bytes.subarray(whole);
  }
  yield Buffer.from(`${rest.toString('base64')}"}`);
}

export function documentJson(store: Store, { id, space }: Simulator, uniqueId: string): AsyncIterable<Buffer> {
  const documents = new DocumentStore(store, space);
  const record = documents.find(uniqueId);
  if (!record) throw noContent(`${id} has no document ${quote(uniqueId)}.`);
  if (!documents.isWhole(record)) throw new Error(`The file of the document ${uniqueId} is missing or cut short.`);
  return jsonOf(uniqueId, documents.contentOf(record));
}

// The document that the benchmark stores and retrieves. Each process makes the same bytes, which do not compress.
import { Buffer } from 'node:buffer';
import { createCipheriv } from 'node:crypto';
import { join } from '../core/base/content.ts';
import { TRANSACTIONS } from '../core/catalog/transactions.ts';
import { writeRetrieveResponse } from '../core/metadata/ebrim/documents.ts';
import { writeSoap } from '../core/soap/write.ts';

export const DOCUMENT_BYTES = 100 * 1024;

export const DOCUMENT = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(
  Buffer.alloc(DOCUMENT_BYTES),
);

/** A whole reply to a Retrieve of it. */
export function constantDocument(): { contentType: string; body: Buffer<ArrayBuffer> } {
  const document = {
    uniqueId: '2.999.1',
    repositoryUniqueId: '2.999.2',
    mimeType: 'application/pdf',
    content: DOCUMENT,
  };
  const payload = writeRetrieveResponse({ status: 'Success', errors: [] }, [document]);
  const { contentType, pieces } = writeSoap(payload, {
    action: TRANSACTIONS.ret.responseAction,
    mtom: true,
    headers: '',
  });
  return { contentType, body: join(pieces as (string | Buffer)[]) };
}

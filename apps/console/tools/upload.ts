import type { Context } from 'hono';
import { type Fields, readPosted } from '../requests.ts';

export interface Upload {
  fields: Fields;
  file?: { name: string; type: string; bytes: Uint8Array };
}

const MAX_UPLOAD_BYTES = 32_000_000;

/** A form with text fields and perhaps one file. */
export async function readUpload(context: Context): Promise<Upload> {
  const upload: Upload = { fields: {} };
  for (const [name, value] of await readPosted(context, MAX_UPLOAD_BYTES)) {
    if (typeof value === 'string') upload.fields[name] = value;
    else if (value.name)
      upload.file = { name: value.name, type: value.type, bytes: new Uint8Array(await value.arrayBuffer()) };
  }
  return upload;
}

// Holds values to the published schemas.
import type { Ajv2020 } from 'ajv/dist/2020.js';
import { UsageError } from '../../../core/base/errors.ts';
import type { Schema } from '../../../core/catalog/schema.ts';
import { pointerTo } from './components.ts';
import { REQUEST_SCHEMAS } from './request-schemas.ts';

const DOCUMENT = 'api';

let loading: Promise<Ajv2020> | undefined;

/** Ajv is loaded by the first request that needs it, and compiles each schema at its first use. */
async function load(): Promise<Ajv2020> {
  const { Ajv2020 } = await import('ajv/dist/2020.js');
  // The API is called seldom, so a quick compilation matters more than quick code.
  const ajv = new Ajv2020({ meta: false, validateSchema: false, inlineRefs: false, code: { optimize: false } });
  return ajv.addKeyword('components').addSchema({ components: { schemas: REQUEST_SCHEMAS } }, DOCUMENT);
}

/**
 * Refuses a value that a schema, or the request schema of that name, does not accept.
 * `explain` may then throw a message that helps more than Ajv's.
 */
export async function validate(schema: Schema | string, value: unknown, explain: () => unknown): Promise<void> {
  const ajv = await (loading ??= load());
  if (ajv.validate(typeof schema === 'string' ? DOCUMENT + pointerTo(schema) : schema, value)) return;
  explain();
  throw new UsageError(`The request does not fit the API's description: ${ajv.errorsText()}.`);
}

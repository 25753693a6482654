// Reads a request's query and body as its operation describes them.
import { UsageError } from '../../../core/base/errors.ts';
import { parseJsonBody } from '../../../core/base/json.ts';
import { charsetOf, readBody } from '../http/read-body.ts';
import type { Body, Call, Fields, Input, Operation, QueryParameter } from './operation.ts';
import { REQUEST_SCHEMAS } from './request-schemas.ts';
import { validate } from './validate.ts';

async function readNumber({ name, schema }: QueryParameter, { context }: Call): Promise<number | undefined> {
  const given = context.req.query(name);
  if (given === undefined) return schema.default;
  // Text such as 1e3 or 0x10 stays text, which the schema refuses.
  await validate(schema, String(Number(given)) === given ? Number(given) : given, () => {
    const range = `from ${schema.minimum} to ${schema.maximum}`;
    throw new UsageError(`${name} is ${JSON.stringify(given)}; it must be a whole number ${range}.`);
  });
  return Number(given);
}

async function readFields(body: Body, call: Call): Promise<Fields> {
  const names = Object.keys(REQUEST_SCHEMAS[body.schema]?.properties ?? {});
  const expected = `a JSON object with ${names.join(', ')}`;
  const given = parseJsonBody(await readBody(call.context), charsetOf(call.context), expected);
  await validate(body.schema, given, () => {
    if (typeof given !== 'object' || given === null || Array.isArray(given))
      throw new UsageError(`The body must be ${expected}.`);
    const stranger = Object.keys(given).find((name) => !names.includes(name));
    if (stranger !== undefined)
      throw new UsageError(`The body has the field ${JSON.stringify(stranger)}; it must be ${expected}.`);
    body.explain(given as Fields, call);
  });
  return given as Fields;
}

export async function readInput({ parameters = [], body }: Operation, call: Call): Promise<Input> {
  const query: Input['query'] = {};
  for (const parameter of parameters)
    if (parameter.in === 'query') query[parameter.name] = await readNumber(parameter, call);
  return { query, body: body ? await readFields(body, call) : {} };
}

// What a row of the table of operations holds.
import type { Context } from 'hono';
import type { Schema } from '../../../core/catalog/schema.ts';
import type { OpenCache } from '../open-cache.ts';
import type { LiveSimulator, Simulators } from '../simulators.ts';

export type Method = 'get' | 'post' | 'patch' | 'delete';

export const TAGS = {
  Simulators: 'Make, change and delete simulators while the server runs.',
  Events: "Each simulator's log of the transactions that it received or sent.",
  Cache: 'What the External Cache holds.',
  Description: 'This API in OpenAPI 3.1.',
};

export interface PathParameter {
  name: string;
  in: 'path';
  description: string;
  /** An integer, or a string with or without a `pattern`. A path that it refuses matches no route. */
  schema: Schema;
  example: string | number;
}

export interface QueryParameter {
  name: string;
  in: 'query';
  description: string;
  schema: { type: 'integer'; minimum: number; maximum: number; default?: number };
}

export type Parameter = PathParameter | QueryParameter;

export type Fields = Record<string, unknown>;

export interface Body {
  /** The name of its schema, which is of an object. */
  schema: string;
  example: Fields;
  /** Throws, in words that help, what is wrong with fields that the schema has refused. */
  explain(fields: Fields, call: Call): void;
}

export interface Reply {
  status: 200 | 201 | 204;
  description: string;
  /** Absent when there is no body. */
  content?: { mediaType: 'application/json' | 'application/xml' | 'text/plain'; schema: Schema };
  /** What each header that the handler sets means. */
  headers?: Record<string, string>;
}

/** A request, with what serves it. */
export interface Call extends Pick<OpenCache, 'cache' | 'store'> {
  context: Context;
  simulators: Simulators;
  contextPath: string;
  /** The server's URL as the sender reaches it. */
  baseUrl: string;
  /** The one that the path names. */
  simulator(): LiveSimulator;
  /** The description is made from the table, which therefore cannot import it. */
  describeApi(baseUrl: string): object;
}

/** What the schemas have accepted. */
export interface Input {
  query: Record<string, number | undefined>;
  body: Fields;
}

export interface Operation {
  id: string;
  method: Method;
  /** What follows /api, with each parameter in braces. */
  path: string;
  tag: keyof typeof TAGS;
  summary: string;
  description?: string;
  parameters?: Parameter[];
  body?: Body;
  reply: Reply;
  /** When it answers with each status of refusal. */
  refusals?: Partial<Record<400 | 404 | 409, string>>;
  /** Gives the reply's body: a value for JSON, and otherwise text or a stream. */
  handle(call: Call, input: Input): unknown;
}

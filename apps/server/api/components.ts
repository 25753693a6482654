// How the API's schemas name and refer to each other.
import type { Schema } from '../../../core/catalog/schema.ts';
import type { Reply } from './operation.ts';

export type NamedSchemas = Record<string, Schema>;

export const pointerTo = (name: string): string => `#/components/schemas/${name}`;

export const ref = (name: string): Schema => ({ $ref: pointerTo(name) });

export const arrayOf = (items: Schema): Schema => ({ type: 'array', items });

export const json = (schema: Schema): Reply['content'] => ({ mediaType: 'application/json', schema });

// The schemas of request bodies, derived from the tables of settings and simulator types.
import { SIMULATOR_TYPES, type SimulatorType } from '../../../core/catalog/actors.ts';
import type { Schema } from '../../../core/catalog/schema.ts';
import { propertyNameOf, type SettingName, settingNamesOf, SETTINGS } from '../../../core/catalog/settings.ts';
import { ID_SCHEMA, simulatorTypeOf, TYPE_ALIASES } from '../../../core/catalog/simulator.ts';
import { type NamedSchemas, ref } from './components.ts';

const TYPES = Object.keys(SIMULATOR_TYPES) as SimulatorType[];
const TYPE_NAMES = [...TYPES, ...Object.keys(TYPE_ALIASES)];

/** The name of the schema of a type's settings. */
export const configOf = (type: SimulatorType): string => `Config.${type}`;

const settingOf = (name: string): string => `Setting.${name}`;

function configSchema(type: SimulatorType): Schema {
  const names = settingNamesOf(type);
  const underNistName = (name: SettingName): [string, Schema] => [
    propertyNameOf(type, name),
    { ...ref(settingOf(name)), description: `NIST's name for ${name}.` },
  ];
  return {
    description: `The settings of type ${type}: ${SIMULATOR_TYPES[type].name}.`,
    type: 'object',
    properties: Object.fromEntries([
      ...names.map((name): [string, Schema] => [name, ref(settingOf(name))]),
      ...names.filter((name) => propertyNameOf(type, name) !== name).map(underNistName),
    ]),
    additionalProperties: false,
  };
}

export const REQUEST_SCHEMAS: NamedSchemas = {
  NewSimulator: {
    type: 'object',
    properties: {
      id: {
        ...ID_SCHEMA,
        description: 'A test session, __ and a name. The name is put in lower case, and its dots become underscores.',
      },
      type: { type: 'string', enum: TYPE_NAMES, description: 'What it simulates.' },
      config: { type: 'object', description: 'Settings of that type. Those that are not named take their defaults.' },
    },
    required: ['id', 'type'],
    additionalProperties: false,
    oneOf: TYPES.map((type) => ({
      properties: {
        type: { enum: TYPE_NAMES.filter((name) => simulatorTypeOf(name) === type) },
        config: ref(configOf(type)),
      },
    })),
  },
  SimulatorChange: {
    type: 'object',
    properties: {
      config: {
        description: "Settings of the simulator's own type. Those that are not named stay.",
        anyOf: TYPES.map((type) => ref(configOf(type))),
      },
    },
    required: ['config'],
    additionalProperties: false,
  },
  ...Object.fromEntries(TYPES.map((type) => [configOf(type), configSchema(type)])),
  ...Object.fromEntries(
    Object.entries(SETTINGS).map(([name, { givenSchema, help, expected }]) => [
      settingOf(name),
      { description: `${help} It must be ${expected}.`, ...givenSchema },
    ]),
  ),
};

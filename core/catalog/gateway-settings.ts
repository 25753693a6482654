// The settings of gateways.
import { OID_PATTERN } from '../metadata/data-types.ts';
import type { Route } from './actors.ts';
import { padded } from './schema.ts';
import { count, flag, list, type Setting, text } from './setting-kinds.ts';

const sites = list('site names');

/** Less than an initiating gateway waits, so that it still gets the part that a community has. */
const RESPONDING_TIMEOUT_MS = 8000;

export const GATEWAY_SETTINGS = {
  homeCommunityId: {
    ...text('', 'urn:oid: and an OID', padded(`urn:oid:${OID_PATTERN}`)),
    actors: ['rg', 'rig'],
    help: "The community's id. It is made up unless given.",
  },
  repositories: {
    ...sites,
    actors: ['rg'],
    nistName: 'Repositories',
    help: 'The sites of further repositories and On-Demand sources to retrieve from.',
  },
  respondingGateways: {
    ...sites,
    actors: ['ig'],
    nistName: 'Responding Gateways',
    help: 'The sites of its communities.',
  },
  omitHome: {
    ...flag(false),
    actors: ['ig'],
    nistName: 'Force no homeCommunityId attribute',
    help: 'Strip the home attribute from query results, which breaks ITI-18.',
  },
  respondingImagingGateways: {
    ...sites,
    actors: ['iig'],
    nistName: 'Responding Imaging Gateways',
    help: 'The sites of its communities, for images.',
  },
  imagingSources: {
    ...sites,
    actors: ['rig'],
    nistName: 'Imaging Document Sources',
    help: 'The sites that hold its images.',
  },
  timeoutMs: {
    ...count(10_000, 1, 3_600_000),
    defaultFor: {
      rg: RESPONDING_TIMEOUT_MS,
      odrg: RESPONDING_TIMEOUT_MS,
      rig: RESPONDING_TIMEOUT_MS,
      crg: RESPONDING_TIMEOUT_MS,
    },
    actors: ['rg', 'ig', 'rig', 'iig'],
    help: 'How long it waits for each site that it asks.',
  },
} satisfies Record<string, Setting<unknown>>;

export type SiteList = 'repositories' | 'respondingGateways' | 'respondingImagingGateways' | 'imagingSources';

/** The endpoints that pass requests on, each with the setting that names its sites. */
export const SITE_LISTS: Partial<Record<Route, SiteList>> = {
  'rg/xcr': 'repositories',
  'ig/igq': 'respondingGateways',
  'ig/igr': 'respondingGateways',
  'rig/xcr.ids': 'imagingSources',
  'iig/ret.iig': 'respondingImagingGateways',
};

// What the fixed UUIDs of XDS stand for.
import { ATTRIBUTES } from '../metadata/attributes.ts';
import { QUERIES } from '../metadata/query/definitions.ts';
import { EntryType, LimitedLabel, PackageLabel } from '../metadata/vocabulary.ts';

const NAMES = new Map<string, string>([
  ...Object.values(ATTRIBUTES).flatMap((table) => Object.entries(table).map(([name, { key }]) => [key, name] as const)),
  ...Object.entries(QUERIES).map(([name, { id }]) => [id, name] as const),
  ...Object.values(LimitedLabel).map((id) => [id, 'limitedMetadata'] as const),
  [EntryType.Stable, 'DocumentEntry'],
  [EntryType.OnDemand, 'On-Demand DocumentEntry'],
  [PackageLabel.submissionSet, 'SubmissionSet'],
  [PackageLabel.folder, 'Folder'],
]);

/** The XDS name of the first fixed UUID in a row of XML. */
export function hintFor(text: string): string | undefined {
  for (const [id] of text.matchAll(/urn:uuid:[\da-f-]{36}/g)) if (NAMES.has(id)) return NAMES.get(id);
  return undefined;
}

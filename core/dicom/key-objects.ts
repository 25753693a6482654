// The parts of a Key Object Selection Document that list instances (PS3.3 C.17.6, PS3.16 TID 2010).
import type { DataSet, Values } from './data-set.ts';

export const KEY_OBJECT_SELECTION = '1.2.840.10008.5.1.4.1.1.88.59';

export interface InstanceReference {
  seriesUid: string;
  sopClassUid: string;
  sopInstanceUid: string;
}

/** Where a consumer gets the instances: by C-MOVE, and by RAD-69. */
export interface Location {
  aeTitle: string;
  uid: string;
}

const STORAGE = '1.2.840.10008.5.1.4.1.1.';
/** The classes of PS3.4 table B.5-1 that are images, by what follows STORAGE. */
const IMAGES =
  /^((1|2|3|5|6|7|12|13|14|20|30|128|130)(\.|$)|4(\.[134])?$|66\.[478]$|77\.(?!1\.5\.3$)|81\.|82\.|481\.(1|23|24)$|501\.[12]|601\.[1-5])/;

function valueTypeOf(sopClassUid: string): string {
  const rest = sopClassUid.startsWith(STORAGE) ? sopClassUid.slice(STORAGE.length) : '';
  if (IMAGES.test(rest)) return 'IMAGE';
  return /^9\.\d\./.test(rest) ? 'WAVEFORM' : 'COMPOSITE';
}

const referenceTo = ({ sopClassUid, sopInstanceUid }: InstanceReference): Values => ({
  ReferencedSOPClassUID: sopClassUid,
  ReferencedSOPInstanceUID: sopInstanceUid,
});

/** The evidence and content of an XDS-I.b manifest (RAD TF-2 4.68.4.1.2.1). */
export function manifestContent(studyUid: string, instances: InstanceReference[], location: Location): Values {
  const bySeries = new Map<string, Values[]>(instances.map(({ seriesUid }) => [seriesUid, []]));
  for (const instance of instances) bySeries.get(instance.seriesUid)?.push(referenceTo(instance));
  const series = [...bySeries].map(([seriesUid, references]) => ({
    SeriesInstanceUID: seriesUid,
    RetrieveAETitle: location.aeTitle || undefined,
    RetrieveLocationUID: location.uid,
    ReferencedSOPSequence: references,
  }));
  return {
    CurrentRequestedProcedureEvidenceSequence: [{ StudyInstanceUID: studyUid, ReferencedSeriesSequence: series }],
    ValueType: 'CONTAINER',
    ContinuityOfContent: 'SEPARATE',
    ConceptNameCodeSequence: [{ CodeValue: '113030', CodingSchemeDesignator: 'DCM', CodeMeaning: 'Manifest' }],
    ContentTemplateSequence: [{ MappingResource: 'DCMR', TemplateIdentifier: '2010' }],
    ContentSequence: instances.map((instance) => ({
      RelationshipType: 'CONTAINS',
      ValueType: valueTypeOf(instance.sopClassUid),
      ReferencedSOPSequence: [referenceTo(instance)],
    })),
  };
}

export interface ListedImage extends Omit<InstanceReference, 'sopClassUid'> {
  studyUid: string;
  location: Location;
}

/** The instances that a manifest lists. */
export const listedImages = (manifest: DataSet): ListedImage[] =>
  manifest.items('CurrentRequestedProcedureEvidenceSequence').flatMap((study) =>
    study.items('ReferencedSeriesSequence').flatMap((series) =>
      series.items('ReferencedSOPSequence').map((reference) => ({
        studyUid: study.text('StudyInstanceUID'),
        seriesUid: series.text('SeriesInstanceUID'),
        sopInstanceUid: reference.text('ReferencedSOPInstanceUID'),
        location: { aeTitle: series.text('RetrieveAETitle'), uid: series.text('RetrieveLocationUID') },
      })),
    ),
  );

import { readFile } from 'node:fs/promises';
import type { Context } from 'hono';
import { html } from 'hono/html';
import { NotFoundError } from '../../../../core/base/errors.ts';
import type { Registration } from '../../../../core/demo/registration.ts';
import { readDicomFile } from '../../../../core/dicom/file.ts';
import { renderPng } from '../../../../core/dicom/render.ts';
import { momentOf } from '../../../console/format.ts';
import type { Html } from '../../../console/page.ts';
import { counted, facts, muted, section } from '../../../console/parts.ts';
import type { Archive, ArrivedInstance } from '../../receivers/archive.ts';
import type { Receivers } from '../../receivers/start.ts';
import { dateOf } from '../frame.ts';

const STUDIES_SHOWN = 10;
const PICTURES_SHOWN = 60;
const LAST_TAG_SHOWN = 0x0020ffff;

const NO_PREVIEW = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 200" fill="#bbb" font-family="sans-serif" text-anchor="middle">
<text x="100" y="95" font-size="15">No preview</text><text x="100" y="117" font-size="11">Compressed, or not an image</text></svg>`;

function figureOf({ studyUid, seriesUid, sopInstanceUid }: ArrivedInstance, index: number): Html {
  const path = `/arrivals/images/${studyUid}/${seriesUid}/${sopInstanceUid}`;
  return html`<figure>
    <a href="${path}.png"><img src="${path}.png" alt="Image ${index + 1}" loading="lazy" /></a>
    <figcaption>Image ${index + 1} <a href="${path}.dcm">DICOM file</a></figcaption>
  </figure>`;
}

async function studyCard(archive: Archive, instances: ArrivedInstance[]): Promise<Html | false> {
  const [first] = instances;
  const file = first && archive.instanceFile(first);
  if (!file) return false;
  const { dataSet } = readDicomFile(await readFile(file), LAST_TAG_SHOWN);
  const series = new Set(instances.map(({ seriesUid }) => seriesUid)).size;
  return html`<article class="card">
    <div class="heading">
      <h3>${dataSet.text('StudyDescription') || 'Study'}</h3>
      <span class="muted">
        ${dataSet.text('Modality')} · ${counted(instances.length, 'image')} in ${series} series · stored at
        ${first.systemId}, ${momentOf(first.time)}
      </span>
    </div>
    <div class="inside">
      ${facts([
        ["Patient's Name", dataSet.text('PatientName')],
        ['Patient ID', dataSet.text('PatientID')],
        ['Study Date', dateOf(dataSet.text('StudyDate'))],
        ['Accession Number', dataSet.text('AccessionNumber')],
        ['Study Instance UID', first.studyUid],
      ])}
      <div class="pictures">${instances.slice(0, PICTURES_SHOWN).map(figureOf)}</div>
      ${instances.length > PICTURES_SHOWN && muted(`This list is cut to the first ${PICTURES_SHOWN}.`)}
    </div>
  </article>`;
}

export async function imagesOf({ archive }: Receivers, { localIDs }: Registration): Promise<Html> {
  /** By study, and within it by instance: one that came twice is one image. */
  const studies = new Map<string, Map<string, ArrivedInstance>>();
  for (const { systemID, localID } of localIDs)
    for (const arrival of await archive.arrivalsOf(localID)) {
      if (arrival.kind !== 'instance' || arrival.systemId !== systemID) continue;
      const study = studies.get(arrival.studyUid) ?? new Map<string, ArrivedInstance>();
      studies.set(arrival.studyUid, study.set(arrival.sopInstanceUid, arrival));
    }
  const all = [...studies.values()].map((study) => [...study.values()]);
  const latest = all.sort(([a], [b]) => (b?.time ?? 0) - (a?.time ?? 0)).slice(0, STUDIES_SHOWN);
  return section('images', `Images that arrived (${all.flat().length})`, [
    all.length === 0 && muted('None yet.'),
    ...(await Promise.all(latest.map((instances) => studyCard(archive, instances)))),
    all.length > STUDIES_SHOWN && muted(`This list is cut to the latest ${STUDIES_SHOWN} studies.`),
  ]);
}

export async function sendImage(context: Context, { archive }: Receivers): Promise<Response> {
  const { study: studyUid = '', series: seriesUid = '', file = '' } = context.req.param() as Record<string, string>;
  const [, sopInstanceUid = '', extension] = /^(.*)\.(png|dcm)$/.exec(file) ?? [];
  const path = archive.instanceFile({ studyUid, seriesUid, sopInstanceUid });
  if (!path) throw new NotFoundError('No such image has arrived.');
  const bytes = await readFile(path);
  const send = (body: Uint8Array | string, type: string): Response =>
    context.body(body as Uint8Array<ArrayBuffer>, 200, { 'Content-Type': type, 'X-Content-Type-Options': 'nosniff' });
  if (extension === 'dcm') return send(bytes, 'application/dicom');
  const png = await renderPng(bytes);
  return png ? send(png, 'image/png') : send(NO_PREVIEW, 'image/svg+xml');
}

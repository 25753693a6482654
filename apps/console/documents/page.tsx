// A document, opened in place.
import type { ListedImage } from '../../../core/dicom/key-objects.ts';
import type { DocumentView } from '../../../core/inspect/documents.ts';
import { eventLink } from '../events/log.tsx';
import { sizeOf } from '../format.ts';
import { pageName, RowList } from '../message/rows.tsx';
import type { Html } from '../page.ts';
import { counted, facts, notice } from '../parts.ts';
import type { Route, Visit } from '../visit.tsx';
import { Heading, pageAsked, paged, type Step } from '../widgets.tsx';
import { sendDownload, sendImage, sendRendering, sendThumbnail } from './serve.ts';
import { imageSourceOf, sourceOf } from './source.ts';

const IMAGES_A_PAGE = 24;

function Images({ visit, images }: { visit: Visit; images: ListedImage[] }): Html {
  const [shown, pager] = paged(visit, [...images.entries()], 'images', IMAGES_A_PAGE);
  const origin = {
    site: visit.query('site') || visit.query('simulator'),
    homeCommunityId: visit.query('homeCommunityId'),
  };
  const figureOf = ([index, { studyUid, seriesUid, sopInstanceUid, location }]: [number, ListedImage]): Html => {
    const query = { ...origin, location: location.uid, study: studyUid, series: seriesUid, instance: sopInstanceUid };
    return (
      <figure>
        <a href={visit.to('/document/image', query)}>
          <img src={visit.to('/document/thumbnail', query)} alt={`Image ${index + 1}`} loading="lazy" />
        </a>
        <figcaption>Image {index + 1}</figcaption>
      </figure>
    );
  };
  const seriesOf = ({ seriesUid, location }: ListedImage): Html => {
    const source = imageSourceOf(visit, location.uid);
    const members = shown.filter(([, image]) => image.seriesUid === seriesUid);
    return (
      <>
        <h3 class="breaks">Series {seriesUid}</h3>
        {source ? (
          <>
            <p class="muted">Retrieved from {source.name}.</p>
            <div class="pictures small">{members.map(figureOf)}</div>
          </>
        ) : (
          notice(
            'warning',
            'Its images cannot be fetched.',
            `No site or simulator has their Retrieve Location UID, ${location.uid || 'which the manifest lacks'}${location.aeTitle && ` (AE title ${location.aeTitle})`}. Add it to a site as a repository, with its RAD-69 endpoint.`,
          )
        )}
      </>
    );
  };
  return (
    <section id="images">
      <h2>A manifest of {counted(images.length, 'image')}</h2>
      {[...new Map(shown.map(([, image]) => [image.seriesUid, image])).values()].map(seriesOf)}
      {pager}
    </section>
  );
}

function Content({ visit, view, rendering }: { visit: Visit; view: DocumentView; rendering: string }): Html {
  const { rows, wrapped, images, problem } = view;
  return (
    <>
      {view.isCut &&
        notice(
          'bad',
          'Incomplete.',
          'The message was cut short, or the log holds only its start. So this is only the start of the document.',
        )}
      {problem && notice('warning', 'Not shown.', `${problem} You can download it.`)}
      {view.rendering === 'pdf' && (
        <section id="pdf">
          {rows && <h2>The PDF inside it</h2>}
          <iframe class="viewer" src={rendering} title="The PDF" />
        </section>
      )}
      {view.rendering === 'picture' && <img src={rendering} alt="The document's picture" />}
      {wrapped && (
        <section id="wrapped">
          <h2>The text inside it</h2>
          <RowList visit={visit} id="wrapped" rows={wrapped} />
        </section>
      )}
      {images && <Images {...{ visit, images }} />}
      {rows && (
        <section id="text">
          {(view.rendering ?? wrapped) && <h2>Its XML</h2>}
          {rows.total > 0 ? <RowList visit={visit} id="text" rows={rows} /> : <p class="empty">It is empty.</p>}
        </section>
      )}
    </>
  );
}

export async function documentPage(visit: Visit): Promise<Response> {
  const source = sourceOf(visit);
  const view = await visit.services.inspect('viewDocument', {
    source,
    page: pageAsked(visit, pageName('text')),
    wrappedPage: pageAsked(visit, pageName('wrapped')),
  });
  const linkTo = (path: string): string => visit.to(`/document/${path}`, visit.context.req.query());
  const [simulator, event] = [visit.query('simulator'), visit.query('event')];
  const back: Step = event
    ? [`Event ${event} of ${simulator}`, eventLink(visit, simulator, Number(event))]
    : simulator
      ? [`Patients of ${simulator}`, visit.to(`/simulators/${simulator}/patients`)]
      : [`Query ${visit.query('site')}`, visit.to('/query', { site: visit.query('site') })];
  const title = source.from === 'part' && source.index > 0 ? `MIME part ${source.index + 1}` : 'Document';
  const header = (
    <>
      <Heading title={title} trail={[back]}>
        {view.rendering === 'pdf' && (
          <a class="button quiet" href={linkTo('rendering')}>
            Open the PDF alone
          </a>
        )}
        <a class="button quiet" href={linkTo('download')}>
          Download
        </a>
      </Heading>
      <div class="summary">
        {facts([
          ['uniqueId', visit.query('uniqueId')],
          ['Retrieved from', source.from === 'site' && source.site.name],
          ['Declared type', view.mimeType],
          ['Size', sizeOf(view.bytes)],
          ...view.facts,
        ])}
      </div>
    </>
  );
  return visit.send({ title, header, body: <Content {...{ visit, view }} rendering={linkTo('rendering')} /> });
}

export const DOCUMENT_ROUTES: Route[] = [
  ['GET', '/document', documentPage],
  ['GET', '/document/download', sendDownload],
  ['GET', '/document/rendering', sendRendering],
  ['GET', '/document/image', sendImage],
  ['GET', '/document/thumbnail', sendThumbnail],
];

// The configuration as it is in effect.
import { existsSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { html } from 'hono/html';
import {
  type DemoSite,
  type DicomCode,
  type DocSet,
  type Element,
  isLocalSystem,
  type MessageFile,
  type Problem,
  type Study,
  type System,
} from '../../../core/demo/site.ts';
import { surveyStudy } from '../../../core/demo/studies/survey.ts';
import type { Html, Page } from '../../console/page.ts';
import { badge, counted, facts, heading, joined, muted, notice, section } from '../../console/parts.ts';
import { contains, dateOf, filterForm, KIND_NAMES } from './frame.ts';

type Rows = Parameters<typeof facts>[0];

const yesNo = (flag: boolean): string => (flag ? 'yes' : 'no');
const duration = (ms: number): string => (ms > 0 ? `${ms} ms` : '');
const dayOf = (date: string): string => dateOf(date) || 'The day of the registration';
const codeOf = (code: DicomCode | undefined): string => (code ? `${code.meaning} (${code.value}, ${code.scheme})` : '');

function shortPath({ folder }: DemoSite, path: string): string {
  const within = isAbsolute(path) ? relative(folder, path) : path;
  return within.startsWith('..') ? path : within;
}

const pathOf = (site: DemoSite, path: string | undefined): Html | undefined =>
  path === undefined ? undefined : html`${shortPath(site, path)} ${!existsSync(path) && badge('missing', 'bad')}`;

const problemOf = (site: DemoSite, { severity, file, line, message }: Problem): Html =>
  notice(
    severity === 'warning' ? 'warning' : 'bad',
    `${shortPath(site, file)}${line ? `, line ${line}` : ''}:`,
    message,
  );

function systemRows(system: System): Rows {
  const common: Rows = [
    ['Global authority', system.globalAuthority.written],
    ['Startup delay', duration(system.startupDelayMs)],
    ['Timeout', duration(system.timeoutMs)],
    ['SOAP version', system.soap11 && '1.1'],
  ];
  if (system.kind === 'repository')
    return [
      ['SOAP URL', system.soapUrl],
      ['Sends SOAP', yesNo(system.sendsSoap)],
      ['DocSet delay', duration(system.docsetDelayMs)],
      ...common,
    ];
  const overrides = system.overrides.map(
    ({ message, segment, field, value }) => html`<div>${message} ${segment}-${field}: <code>${value}</code></div>`,
  );
  const rows: Rows = [
    ['HL7 URL', system.hl7Url && `${system.hl7Url} (version ${system.hl7Version})`],
    ['Receiver', [system.receivingApplication, system.receivingFacility].filter(Boolean).join(' at ')],
    ['Receiver device', `${system.receiverDevice.name} ${system.receiverDevice.id}`.trim()],
    ['Accepts global ID', yesNo(system.acceptsGlobalId)],
    ['Accepts local ID', yesNo(system.acceptsLocalId)],
    ['Connection interval', duration(system.connectionIntervalMs)],
    ...common,
    ['Overrides', overrides.length > 0 && joined(overrides, '')],
  ];
  if (isLocalSystem(system))
    rows.push(
      ['Local authority', system.localAuthority.written],
      ['Sends local ID', yesNo(system.sendsLocalId)],
      ['Accepts RAD-1', yesNo(system.acceptsRad1)],
      ['Accepts messages', yesNo(system.acceptsMessages)],
      ['Point of care', system.pointOfCare],
    );
  if (system.kind === 'dcmsystem') {
    const { dicom } = system;
    rows.push(
      ['Accepts RAD-4', yesNo(system.acceptsRad4)],
      ['DICOM URL', dicom && `dicom://${dicom.calledAeTitle}:${dicom.callingAeTitle}@${dicom.host}:${dicom.port}`],
      ['Sends KOS', system.sendsKos ? `yes, to ${system.repositoryId || 'no repository'}` : 'no'],
      ['Retrieve AE title', system.retrieveAeTitle],
      ['Retrieve location', system.retrieveLocationUid],
      ['Institution', system.institutionName],
    );
  }
  return rows;
}

const studyRows = (
  site: DemoSite,
  study: Study,
  { files, readable, modality }: ReturnType<typeof surveyStudy>,
): Rows => [
  ['DICOM system', study.systemId],
  ['Directory', pathOf(site, study.directory)],
  [
    'Files',
    html`${counted(files, 'file')} ${readable < files && badge(`${files - readable} not readable as DICOM`, 'warning')}
    ${readable === 0 && badge('nothing to send', 'bad')}`,
  ],
  ['Modality', modality],
  ['Date', dayOf(study.date)],
  ['Description', study.description],
  ['Body part', study.bodyPartExamined],
  ['Procedure', study.procedureCode],
  ['Local procedure', study.localProcedureCode],
  ['Requested procedure', codeOf(study.requestedProcedure)],
  ['Anatomic region', codeOf(study.anatomicRegion)],
  ['Placer authority', study.placerOrderAuthority],
  ['Filler authority', study.fillerOrderAuthority],
  ['Entered by', study.enteringOrganization],
];

const docsetRows = (site: DemoSite, docset: DocSet): Rows => [
  ['Repository', docset.repositoryId],
  ['Title', docset.title],
  ['Institution', docset.institutionName],
  ['Date', dayOf(docset.date)],
  ['Only for sex', docset.sex],
  ['Directory', pathOf(site, docset.directory)],
  ['Metadata', pathOf(site, docset.metadataSource) ?? badge('missing', 'bad')],
  ['PDF source', pathOf(site, docset.pdfSource)],
  ['CDA source', pathOf(site, docset.cdaSource)],
  ['Template', pathOf(site, docset.template)],
];

const messageRows = (site: DemoSite, { systemId, file }: MessageFile): Rows => [
  ['System', systemId],
  ['File', pathOf(site, file)],
];

const siteRows = (site: DemoSite): Rows => [
  ['Folder', site.folder],
  ['UID root', site.uidRoot],
  ['Configured port', String(site.serverPort)],
  ['Log depth', String(site.logDepth)],
  ['Sender device', `${site.senderDevice.name} ${site.senderDevice.id}`.trim()],
  ['PDF fonts', site.pdfFonts.length > 0 && joined(site.pdfFonts.flatMap((font) => pathOf(site, font) ?? []))],
  ['Addresses', String(site.addresses.length)],
];

export function configurationPage(site: DemoSite, filter: string): Page {
  function card(element: Element & Partial<Pick<System, 'kind' | 'builtIn'>>, rows: Rows): Html {
    const problems = site.problems.filter(({ id }) => id === element.id);
    return html`<article class="card">
      <div class="heading">
        <h3>${element.id}</h3>
        <span class="muted">${element.kind && `${KIND_NAMES[element.kind]} · `}line ${element.line}</span>
        <span class="end">
          ${element.builtIn && badge('built in', 'accent')} ${!element.enabled && badge('disabled')}
          ${problems.length > 0 && badge(counted(problems.length, 'problem'), 'bad')}
        </span>
      </div>
      ${facts(rows)}
    </article>`;
  }

  function group<Item extends Element>(id: string, title: string, all: Item[], rowsOf: (item: Item) => Rows): Html[] {
    const cards = all.filter((item) => contains(item.id, filter)).map((item) => card(item, rowsOf(item)));
    return cards.length > 0 ? [section(id, title, html`<div class="pairs">${cards}</div>`)] : [];
  }

  const groups = [
    ...group('systems', 'Systems', site.systems, systemRows),
    ...group('studies', 'Studies', site.studies, (study) => studyRows(site, study, surveyStudy(study))),
    ...group('docsets', 'DocSets', site.docsets, (docset) => docsetRows(site, docset)),
    ...group('messages', 'Message files', site.messages, (message) => messageRows(site, message)),
  ];
  const problems = site.problems.filter(({ id }) => id === undefined || contains(id, filter));
  return {
    title: 'Configuration',
    header: heading(
      'Configuration',
      'What is in effect, with the defaults filled in. To change it, edit config.xml and start again.',
    ),
    body: html`${filterForm('/configuration', 'IDs that contain', filter)}
    ${
      problems.length > 0 &&
      section(
        'problems',
        counted(problems.length, 'problem'),
        problems.map((problem) => problemOf(site, problem)),
      )
    }
    ${filter ? groups.length === 0 && muted(`No ID contains “${filter}”.`) : section('site', 'Site', facts(siteRows(site)))}
    ${groups}`,
  };
}

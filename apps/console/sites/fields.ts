// A site as the fields of a form, and back.
import { isDeepStrictEqual } from 'node:util';
import { readSite, type Site, type SiteEndpoint, writeSite } from '../../../core/cache/site-file.ts';
import { endpoint } from '../../../core/catalog/setting-kinds.ts';
import { TRANSACTIONS, WADO } from '../../../core/catalog/transactions.ts';
import { isOid, oidUrn } from '../../../core/metadata/data-types.ts';
import type { XmlElement } from '../../../core/xml/element.ts';
import { parseXmlText } from '../../../core/xml/parse.ts';
import type { Fields } from '../requests.ts';

/** ITI-43 is not among them: it has an endpoint for each repository. */
export const SITE_TRANSACTIONS = [...Object.values(TRANSACTIONS).filter((one) => one !== TRANSACTIONS.ret), WADO];

export function fieldsOf({ name, homeCommunityId = '', transactions, repositories, feed }: Site): Fields {
  return {
    ...Object.fromEntries(transactions.map(({ name: code, url }) => [`url.${code}`, url])),
    name,
    home: homeCommunityId,
    repositories: repositories.map(({ name: id, url }) => `${id} ${url}`).join('\n'),
    feedHost: feed?.host ?? '',
    feedPort: String(feed?.port ?? ''),
  };
}

const endpointAt = (name: string, url: string): SiteEndpoint => ({
  name,
  url,
  secure: /^https:/i.test(url),
  async: false,
});

/** The site, and what to change in each field that is wrong. */
export function siteOf(typed: Fields): [Site, Fields] {
  const text = (name: string): string => typed[name]?.trim() ?? '';
  const problems: Fields = {};
  if (!/^\P{Cc}{1,200}$/u.test(text('name'))) problems.name = 'Give the site a name of one line.';
  if (text('home') && oidUrn(text('home'))) problems.home = 'It must be urn:oid: and an OID, such as urn:oid:1.2.3.';
  const transactions = SITE_TRANSACTIONS.flatMap(({ code }) => {
    const url = text(`url.${code}`);
    if (endpoint.read(url) === undefined)
      problems[`url.${code}`] = 'It must be a URL that starts with http:// or https://.';
    return url ? [endpointAt(code, url)] : [];
  });
  const repositories = text('repositories')
    .split(/\r\n|\n/)
    .flatMap((line, index) => {
      const [id = '', url = '', more] = line.trim().split(/\s+/);
      if (id && (!isOid(id) || !endpoint.read(url) || more))
        problems.repositories ??= `Line ${index + 1} must be an OID, a space and an http or https URL.`;
      return id ? [endpointAt(id, url)] : [];
    });
  const [host, port] = [text('feedHost'), text('feedPort')];
  if ((host || port) && !/^[\w.:-]+$/.test(host))
    problems.feedHost = 'Give a host name or an IP address, with no mllp:// before it.';
  if ((host || port) && !(/^[1-9]\d{0,4}$/.test(port) && Number(port) <= 65_535))
    problems.feedPort = 'Give a port from 1 to 65535.';
  const feed = host ? { host, port: Number(port) } : undefined;
  return [
    { name: text('name'), homeCommunityId: text('home') || undefined, transactions, repositories, feed },
    problems,
  ];
}

/** Each element that says something, with its attributes, in no order. */
function statementsOf(root: XmlElement): string[] {
  const isSaid = ([name, value]: [string, string | undefined]): boolean =>
    !['secure', 'async'].includes(name) || value !== '0';
  const isBlank = ({ name, text, attributes }: XmlElement): boolean =>
    ['transaction', 'repository', 'home'].includes(name)
      ? !text.trim() && !attributes.uid
      : name === 'patientIdFeed' && !attributes.host && !attributes.port;
  return [root, ...root.children.filter((element) => !isBlank(element))]
    .map((element) =>
      JSON.stringify([
        element.name,
        Object.entries(element.attributes).filter(isSaid).sort(),
        element.text.trim(),
        element !== root && element.children.length,
      ]),
    )
    .sort();
}

/** Whether saving the form would keep all that a site file says. Throws a FormatError if it is no site file. */
export function fitsForm(xml: string): boolean {
  const root = parseXmlText(xml);
  const [site, problems] = siteOf(fieldsOf(readSite(root)));
  const rewritten = parseXmlText(writeSite(site));
  return (
    Object.keys(problems).length === 0 &&
    !xml.includes('<!--') &&
    isDeepStrictEqual(statementsOf(root), statementsOf(rewritten))
  );
}

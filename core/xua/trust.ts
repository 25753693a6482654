// Asks a token service for assertions, by WS-Trust 1.3 Issue.
import { Buffer } from 'node:buffer';
import { FormatError, quote, UsageError } from '../base/errors.ts';
import { readFault, SoapFault } from '../soap/fault.ts';
import { envelopeBytes, inlineParts, readEnvelope, readPackage } from '../soap/read.ts';
import { requestHeaders, writeSoap } from '../soap/write.ts';
import { child, isElement } from '../xml/element.ts';
import { textElement } from '../xml/write.ts';
import { cutOut } from './cut-out.ts';
import { reusing, type TokenSource } from './tokens.ts';
import { DEFAULT_AUDIENCE, DEFAULT_PASSWORD, SAML, SAML_TOKEN_TYPE, WSP, WST } from './vocabulary.ts';

export interface PostReply {
  status: number;
  contentType: string;
  body: string | Uint8Array;
}

export interface RemoteTokenOptions {
  url: string;
  /** By default Gazelle's. */
  password?: string | undefined;
  /** What the assertions are asked for, as AppliesTo. By default the Connectathon's. */
  audience?: string | undefined;
  /** `headers` are named in lower case. */
  post: (url: string, body: string, headers: Record<string, string>) => Promise<PostReply>;
}

/** A user of NIST's tests that Gazelle's source knows by another name. */
const OTHER_NAMES = new Map([['invalidauthnstatement', 'invalidauthncontext']]);

/** Gazelle's manual asks for no white space between elements. */
function issueRequest(audience: string): string {
  const appliesTo = `<wsp:AppliesTo xmlns:wsp="${WSP}"><a:EndpointReference>${textElement('a:Address', audience)}</a:EndpointReference></wsp:AppliesTo>`;
  return `<wst:RequestSecurityToken xmlns:wst="${WST}"><wst:RequestType>${WST}/Issue</wst:RequestType>${appliesTo}<wst:TokenType>${SAML_TOKEN_TYPE}</wst:TokenType></wst:RequestSecurityToken>`;
}

async function assertionIn({ status, contentType, body }: PostReply): Promise<string> {
  const received =
    typeof body === 'string'
      ? await readPackage('application/soap+xml; charset=utf-8', Buffer.from(body))
      : await inlineParts(await readPackage(contentType, Buffer.from(body)));
  const { root, payload } = readEnvelope(received, true);
  const [first] = payload;
  if (first && isElement(first, root.namespace, 'Fault')) {
    const { code, subcodes, message } = readFault(first, status);
    throw new FormatError(`it is a Fault (${[code, ...subcodes].join(', ')}): ${message.replace(/\.$/, '')}`);
  }
  const response = child(first, WST, 'RequestSecurityTokenResponse') ?? first;
  const assertion = child(child(response, WST, 'RequestedSecurityToken'), SAML, 'Assertion');
  if (!assertion) throw new FormatError('it has no RequestedSecurityToken with a SAML 2.0 Assertion');
  return cutOut(envelopeBytes(received), root, assertion);
}

export function remoteTokens({
  url,
  password = DEFAULT_PASSWORD,
  audience = DEFAULT_AUDIENCE,
  post,
}: RemoteTokenOptions): TokenSource {
  function ask(user: string): Promise<PostReply> {
    if (user.includes(':')) throw new UsageError(`The user ${quote(user)} has a colon, which HTTP Basic cannot carry.`);
    const { contentType, pieces } = writeSoap(
      { xml: [issueRequest(audience)] },
      { action: `${WST}/RST/Issue`, mtom: false, headers: requestHeaders(url) },
    );
    return post(url, (pieces as string[]).join(''), {
      'content-type': contentType,
      authorization: `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`,
    });
  }

  return reusing(async (user) => {
    const otherName = OTHER_NAMES.get(user);
    let reply = await ask(user);
    if (reply.status === 401 && otherName) reply = await ask(otherName);
    try {
      return await assertionIn(reply);
    } catch (error) {
      if (!(error instanceof FormatError || error instanceof SoapFault)) throw error;
      const problem =
        reply.status === 401
          ? 'It knows no such user, or has another password (HTTP 401).'
          : `Its reply has the HTTP status ${reply.status}, and ${error instanceof SoapFault ? 'is no SOAP envelope' : error.message}.`;
      throw new UsageError(`The token service at ${url} gave no assertion for ${quote(user)}. ${problem}`);
    }
  });
}

import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import t from 'tap';
import { endpointsOf } from '#dist/core/catalog/actors.js';
import { defaultSettings } from '#dist/core/catalog/settings.js';
import { TRANSACTIONS } from '#dist/core/catalog/transactions.js';
import { issueCertificate } from '#dist/core/tls/certificates.js';
import { signAssertion } from '#dist/core/xua/issue.js';
import { trustedIssuers } from '#dist/core/xua/issuers.js';
import { checkPolicy } from '#dist/core/xua/policy.js';
import { signingIdentity } from '#dist/core/xua/signing-key.js';
import { builtInTokens, reusing, USER_NAMES } from '#dist/core/xua/tokens.js';
import { remoteTokens } from '#dist/core/xua/trust.js';
import { verifyAssertion } from '#dist/core/xua/verify.js';
import { open as openPage } from '../../support/console.js';
import { gazelle } from '../../support/gazelle.js';
import { ACTIONS, entry, include, mtom, MTOM_TYPE, post, provide, submission } from '../../support/messages.js';
import { api, double, patientId, scratch, serve } from '../../support/server.js';
import { ca, issue, keystoreIn, writeFiles } from '../../support/tls.js';
import {
  AUDIENCE,
  DSIG,
  EXCLUSIVE,
  foreignAssertion,
  inSeconds,
  present,
  queryWith,
  rewrappings,
  SAML,
  security,
  signatureIn,
  verdictOf,
  withHeaders,
  WSSE,
  WST,
  WSU,
} from '../../support/xua.js';

const server = await serve(t, { workers: 1 });
const keystore = keystoreIn(server.cache);
const tokens = builtInTokens(keystore);
let made = 0;
const create = (type, config) => server.simulators.create({ id: `test__xua${++made}`, type, config });
const lastEvent = async ({ id }) => (await api(server, 'GET', `/sims/${id}/events?limit=1`)).body[0];
const rr = await create('rr', { requireSaml: true, strictSoap: true, validatePatients: false });
const sq = rr.endpoints['reg/sq'];
const sts = await create('sts');
const stsUrl = sts.endpoints['sts/sts'];

t.test('threads that race for the first key all sign with the same one', async (t) => {
  const module = import.meta.resolve('#dist/core/xua/signing-key.js');
  const code = `const { parentPort, workerData } = require('node:worker_threads');
    import(workerData.module).then((m) => m.signingIdentity(workerData.keystore)).then((made) => parentPort.postMessage(made));`;
  const racers = [1, 2].map(() => new Worker(code, { eval: true, execArgv: [], workerData: { module, keystore } }));
  const identities = await Promise.all(racers.map(async (racer) => (await once(racer, 'message'))[0]));
  const own = await signingIdentity(keystore);
  t.same(identities, [own, own]);
  t.same(
    readdirSync(keystore).filter((name) => name.startsWith('sts')),
    ['sts.key', 'sts.pem'],
  );
  t.equal(readFileSync(join(keystore, 'sts.pem'), 'utf8'), own.cert);
  if (process.platform !== 'win32') t.equal(statSync(join(keystore, 'sts.key')).mode & 0o777, 0o600);

  const mismatched = writeFiles(scratch(), { 'sts.key': own.key, 'sts.pem': ca.cert });
  await t.rejects(signingIdentity(mismatched), /sts\.key: its certificate is that of another key/);
  t.same(await signingIdentity(writeFiles(mismatched, { 'sts.pem': own.cert })), own, "a user's own pair of files");
});

const signed = async (xml) => signAssertion(xml, await signingIdentity(keystore));

t.test('each user is refused for its own flaw, and no other', async (t) => {
  const expected = {
    valid: /^Success/,
    withauthzconsent: /^Success/,
    missingkeyinfo: /^Success/,
    missingissuerformat: /^Success/,
    invalidsubjectnameidformat: /^Success/,
    expired: /^MessageExpired: The assertion expired at/,
    notyetvalid: /^InvalidSecurityToken: .*not yet valid/,
    unsigned: /^FailedCheck: .*not signed/,
    invalidauthnstatement: /^FailedAuthentication: .*AuthnStatement.*classes:Invalid/,
    invalidauthncontext: /^FailedAuthentication: .*classes:Invalid/,
    unknownaudience: /^InvalidSecurityToken: .*audience "http:..ihe.unknown.xua/,
    secondauthncontext: /^FailedAuthentication: .*InternetProtocol.*samlAuthnContexts/,
    secondrole: /^FailedAuthentication: .*role is "106328005.*samlRoles/,
    secondpurposeofuse: /^FailedAuthentication: .*purpose of use is "99-104.*samlPurposes/,
    invalidsignature: /^FailedCheck: .*did not make its SignatureValue/,
    invalidx509certificate: /^InvalidSecurityToken: .*is no certificate/,
    invalidversion: /^UnsupportedSecurityToken: .*Version is "1.9"/,
    missingversion: /^UnsupportedSecurityToken: .*Version is missing/,
    missingissueinstant: /^InvalidSecurityToken: .*no IssueInstant/,
    invalidissueinstant: /^InvalidSecurityToken: .*IssueInstant "test/,
    lateissueinstant: /^InvalidSecurityToken: .*in the future/,
    missingissuer: /^InvalidSecurityToken: .*no Issuer/,
    missingsubject: /^InvalidSecurityToken: .*no Subject\./,
    missingsubjectnameid: /^InvalidSecurityToken: .*no NameID/,
    missingsubjectconfirmation: /^InvalidSecurityToken: .*cm:bearer/,
    missingsubjectconfirmationmethod: /^InvalidSecurityToken: .*cm:bearer/,
  };
  t.same(Object.keys(expected).sort(), [...USER_NAMES].sort());
  for (const user of USER_NAMES) t.match(await present(sq, await tokens.assertionFor(user)), expected[user], user);
  await t.rejects(tokens.assertionFor('constructor'), /no user "constructor"; it has valid, /);

  const mending = {
    secondrole: { samlRoles: '106328005^^2.16.840.1.113883.6.96' },
    secondpurposeofuse: { samlPurposes: [] },
    secondauthncontext: { samlAuthnContexts: 'InternetProtocol' },
    invalidauthnstatement: { samlAuthnContexts: 'urn:oasis:names:tc:SAML:2.0:ac:classes:Invalid' },
    unknownaudience: { samlAudiences: [] },
    notyetvalid: { samlClockSkewSeconds: 86_400 },
    expired: { samlClockSkewSeconds: 86_400 },
  };
  for (const [user, config] of Object.entries(mending)) {
    const { endpoints } = await create('rr', { requireSaml: true, ...config });
    t.equal(
      await present(endpoints['reg/sq'], await tokens.assertionFor(user)),
      'Success',
      `a setting lets in ${user}`,
    );
  }
});

t.test('the header must hold one assertion, whose signature covers just that', async (t) => {
  const valid = await tokens.assertionFor('valid');
  const id = / ID="([^"]+)"/.exec(valid)[1];
  let fetched = 0;
  const { url } = await double(t, (_request, response) => response.end(String(++fetched)));
  const transform = (algorithm) => valid.replace('</ds:Transforms>', `<ds:Transform Algorithm="${algorithm}"/>$&`);
  for (const [content, expected] of [
    ['', /^InvalidSecurity: .*no SAML 2.0 assertion/],
    [`<EncryptedAssertion xmlns="${SAML}"/>`, /^UnsupportedSecurityToken/],
    [valid + valid, /^InvalidSecurity: .*more than one assertion/],
    [`${valid}<u:Timestamp xmlns:u="${WSU}" u:Id="${id}"/>`, /^InvalidSecurity: .*id of another element/],
    [
      `<Timestamp xmlns="${WSU}"><Expires>${inSeconds(-600)}</Expires></Timestamp>${valid}`,
      /^MessageExpired: .*Timestamp/,
    ],
    [`<Timestamp xmlns="${WSU}"><Expires>${inSeconds(600)}</Expires></Timestamp>${valid}`, /^Success/],
    [valid.replace('>valid<', '>other<'), /^FailedCheck: .*altered/],
    [valid.replace('>valid<', '>val<!-- -->id<'), /^FailedCheck: .*comment/],
    [valid.replace('<ds:DigestValue>', '$&<!--x-->'), /^FailedCheck: .*comment/],
    [valid.replace('<saml2:Subject>', '<!-- <a> -->$&'), /^Success/],
    [valid.replace('</saml2:Subject>', `${signatureIn(valid)}$&`), /^FailedCheck: .*not the only one/],
    [valid.replace(/<ds:Reference.*Reference>/, '$&$&'), /^FailedCheck: .*Reference, Reference/],
    [valid.replace(/<ds:SignedInfo.*SignedInfo>/, '$&$&'), /^FailedCheck: .*SignedInfo, SignedInfo/],
    [valid.replace(`URI="#${id}"`, 'URI=""'), /^FailedCheck: .*must refer to the assertion/],
    [valid.replace(`URI="#${id}"`, `URI="${url}"`), /^FailedCheck: .*must refer to the assertion/],
    [valid.replace(/<ds:X509Data.*X509Data>/, `<ds:RetrievalMethod URI="${url}"/>`), /^Success/],
    [valid.replace(/"[^"]*rsa-sha256"/, `"${DSIG}hmac-sha1"`), /^UnsupportedAlgorithm: .*hmac-sha1/],
    [transform('http://www.w3.org/TR/1999/REC-xslt-19991116'), /^UnsupportedAlgorithm: .*xslt/],
    [transform('http://www.w3.org/TR/1999/REC-xpath-19991116'), /^UnsupportedAlgorithm: .*xpath/],
    [transform(EXCLUSIVE), /^FailedCheck: .*two Transforms/],
    [valid.replace('>valid<', `>${'x'.repeat(70_000)}<`), /^InvalidSecurityToken: .*may have 65536 bytes/],
    [valid.replace('>valid<', `>${'<a/>'.repeat(1000)}<`), /^InvalidSecurityToken: .*has \d+ elements/],
  ])
    t.match(await present(sq, content), expected);
  t.equal(fetched, 0);
  for (const [name, content] of Object.entries(rewrappings(valid)))
    t.match(await present(sq, content), /^(InvalidSecurity|FailedCheck): /, `a forgery ${name}`);
  t.match(verdictOf(await post(sq, queryWith(security(valid) + security('')))), /more than one wsse:Security/);
  t.match(await present(sq, valid, ' e:role="urn:other"'), /no wsse:Security header/);
  t.equal(await present(sq, valid, ' e:mustUnderstand="true"'), 'Success', 'the header is understood');
  t.match(
    (await post(sq, queryWith(''))).text,
    `<s:Fault xmlns:wsse="${WSSE}"><s:Code><s:Value>s:Sender</s:Value><s:Subcode><s:Value>wsse:InvalidSecurity<`,
  );
});

t.test("another maker's assertion is held to SAML and ITI-40", async (t) => {
  const good = foreignAssertion();
  const restriction = (...audiences) =>
    `<saml:AudienceRestriction>${audiences.map((one) => `<saml:Audience>${one}</saml:Audience>`).join('')}</saml:AudienceRestriction>`;
  const withCondition = (condition) => good.replace('</saml:Conditions>', `${condition}$&`);
  const withAnother = (name) =>
    good.replace(
      new RegExp(`<saml:AttributeValue><${name} .*?Value>`),
      (value) => value + value.replace('code="', '$&9'),
    );
  for (const [xml, expected] of [
    [good, /^Success/],
    [foreignAssertion({ subject: 'a\u2028b\x85c' }), /^Success/],
    [foreignAssertion({ from: 30 }), /^Success/],
    [foreignAssertion({ from: 600 }), /not yet valid/],
    [good.replace(/ NotOnOrAfter="[^"]*"/, ''), /^Success/],
    [good.replace(/ NotBefore="[^"]*"/, ''), /no Conditions with NotBefore/],
    [good.replace(/(NotOnOrAfter=")[^T]*/, '$12999-02-30'), /NotOnOrAfter "2999-02-30/],
    [withCondition(`${restriction('urn:x', AUDIENCE)}<saml:OneTimeUse/>`), /^Success/],
    [withCondition(restriction('urn:x')), /for the audience "urn:x"/],
    [withCondition('<saml:Condition/>'), /^UnsupportedSecurityToken: .*unknown condition/],
    [good.replace(restriction(AUDIENCE), ''), /needs an AudienceRestriction/],
    [good.replace(/<saml:Subject>.*Subject>/s, '$&$&'), /more than one Subject/],
    [good.replace('cm:bearer', 'cm:holder-of-key'), /cm:bearer/],
    [
      good.replace(
        'bearer"/>',
        `bearer"><saml:SubjectConfirmationData NotOnOrAfter="${inSeconds(-600)}"/></saml:SubjectConfirmation>`,
      ),
      /^MessageExpired: .*SubjectConfirmationData/,
    ],
    [good.replace(/<saml:AuthnStatement.*AuthnStatement>/s, ''), /no AuthnStatement/],
    [good.replace('urn:oid:2.999.8', ''), /no value for the attribute .*organization-id, which/],
    [good.replace('6.96"', '6.97"'), /role is "112247003\^\^2.16.840.1.113883.6.97"/],
    [withAnother('Role'), /^Success/],
    [withAnother('PurposeOfUse'), /purpose of use/],
  ])
    t.match(await present(sq, await signed(xml)), expected);

  const request = queryWith(security(await signed(good)));
  for (const [bytes, charset] of [
    [Buffer.from(`\ufeff${request}`, 'utf16le'), 'utf-16'],
    [Buffer.from(request.replaceAll('\n', '\r\n'), 'latin1'), 'iso-8859-1'],
  ])
    t.equal((await post(sq, bytes, `application/soap+xml; charset=${charset}`)).outcome, 'Success', charset);
});

t.test('a signature is verified once, and the time each time', async (t) => {
  const valid = await tokens.assertionFor('valid');
  const verified = verifyAssertion(valid, trustedIssuers(keystore));
  t.equal(verifyAssertion(valid, trustedIssuers(keystore)), verified);
  const end = Date.parse(verified.claims.notOnOrAfter) + 60_000;
  t.doesNotThrow(() => checkPolicy(verified, defaultSettings('rr'), end - 1));
  t.throws(() => checkPolicy(verified, defaultSettings('rr'), end), { subcodes: ['MessageExpired'] });
  t.throws(
    () => checkPolicy(verified, defaultSettings('rr'), verified.signer.until + 1),
    /certificate.*valid only from/,
  );
});

t.test('every SOAP endpoint asks for it before anything is stored, and the event tells of it', async (t) => {
  for (const type of ['crg', 'cig', 'rec', 'odds', 'ids']) {
    const { endpoints } = await create(type, { requireSaml: true });
    for (const { route, transaction } of endpointsOf(type)) {
      const { action, request } = TRANSACTIONS[transaction];
      const { fault } = await post(
        endpoints[route],
        withHeaders(action, `<${request.name} xmlns="${request.namespace}"/>`, ''),
      );
      t.equal(fault, 'Sender/InvalidSecurity', route);
    }
  }

  const submit = async ({ endpoints }, user) => {
    const patient = patientId('X');
    const metadata = submission(patient, entry(patient, 'doc', '2.999.1')).replace(
      '2.999.4',
      rr.config.repositoryUniqueId,
    );
    const xml = withHeaders(
      ACTIONS.prb,
      provide(metadata, include('doc', 'cid:d')),
      security(await tokens.assertionFor(user)),
    );
    return verdictOf(await post(endpoints['rep/prb'], mtom(xml, { d: 'hello' }), MTOM_TYPE));
  };
  const isStored = async () =>
    (await post(sq, queryWith(security(await tokens.assertionFor('valid'))))).text.includes('ExtrinsicObject');
  t.match(await submit(rr, 'secondrole'), /^FailedAuthentication/);
  t.match((await lastEvent(rr)).assertion, {
    verdict: 'refused',
    reason: /samlRoles/,
    subject: 'secondrole',
    signer: /xdskit/,
  });
  const refused = `${rr.id}/${(await lastEvent(rr)).id}`;
  t.match((await openPage(server, `/events/${refused}`)).text, /SAML assertion refused.*Subject secondrole/);
  const file = await api(server, 'GET', `/sims/${refused.replace('/', '/events/')}/assertion.json`);
  t.has(JSON.parse(file.body), { verdict: 'refused', subject: 'secondrole' });
  t.equal(await isStored(), false);
  t.equal(await submit(rr, 'withauthzconsent'), 'Success');
  const { assertion } = await lastEvent(rr);
  t.has(assertion, { verdict: 'accepted', issuer: 'urn:xdskit:sts', audiences: [AUDIENCE] });
  t.same(assertion.attributes.at(-2), {
    name: 'urn:ihe:iti:bppc:2007:docid',
    values: ['urn:oid:1.3.6.1.4.1.12559.11.1.11.1'],
  });
  t.equal(await isStored(), true);

  const open = await create('rr');
  t.equal(await present(open.endpoints['reg/sq'], foreignAssertion({ subject: 'x'.repeat(100_000) })), 'Success');
  t.match((await lastEvent(open)).assertion, { verdict: 'unchecked', subject: /^x{256}…$/ });
});

const outsider = await issueCertificate({ name: 'Outsider', usage: 'client', issuer: ca });
const issuers = join(keystore, 'issuers');
const trust = (files) => (rmSync(issuers, { recursive: true, force: true }), writeFiles(issuers, files));

t.test('only a certificate that is trusted for signing will do', async (t) => {
  const byClient = signAssertion(foreignAssertion(), outsider);
  t.match(await present(sq, byClient), /^InvalidSecurityToken: .*"CN=Outsider", which is not trusted/, 'the CA of TLS');
  const ownCertificate = /<ds:KeyInfo.*KeyInfo>/.exec(await tokens.assertionFor('valid'))[0];
  t.match(await present(sq, byClient.replace(/<ds:KeyInfo.*KeyInfo>/, ownCertificate)), /^FailedCheck: .*did not make/);
  t.match(await present(sq, byClient.replace(/<ds:KeyInfo.*KeyInfo>/, '')), /^FailedCheck: .*no trusted key/);
  trust({ 'ca.pem': ca.cert });
  t.match(await present(sq, byClient), /made out for TLS/);
  trust({ 'outsider.CRT': outsider.cert });
  t.equal(await present(sq, byClient), 'Success');
  trust({});
  t.match(await present(sq, byClient), /not trusted/, 'what was verified is forgotten with its issuer');

  const [middle, notCa] = await Promise.all([
    issue('Middle', 'ca', { issuer: ca }),
    issue('Leaf', 'signing', { issuer: ca }),
  ]);
  const signedUnder = async (issuer, keyType) => {
    const { key, cert } = await issueCertificate({ name: 'Signer', usage: 'signing', issuer, keyType });
    return signAssertion(foreignAssertion(), { key, cert: cert + issuer.cert });
  };
  const chained = await signedUnder(middle);
  trust({ 'ca.pem': (await issue('Test CA', 'ca')).cert });
  t.match(await present(sq, chained), /not trusted/, 'another CA of the same name');
  trust({ 'ca.pem': ca.cert });
  t.equal(await present(sq, chained), 'Success');
  t.match(await present(sq, await signedUnder(notCa, 'ec')), /not trusted/);
  trust({ 'broken.pem': 'nothing' });
  t.match(await present(sq, chained), /^Receiver: .*broken\.pem: it holds no certificate/);
  trust({});
});

const basic = (user, password = 'connectathon') => ({
  Authorization: `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`,
});
const SOAP_1_1 = 'http://schemas.xmlsoap.org/soap/envelope/';
const tokenRequest = (type, content = '', headers = '', soap = 'http://www.w3.org/2003/05/soap-envelope') =>
  `<e:Envelope xmlns:e="${soap}"><e:Header>${headers}</e:Header><e:Body><RequestSecurityToken xmlns="${WST}" Context="a&amp;b"><RequestType>${WST}/${type}</RequestType>${content}</RequestSecurityToken></e:Body></e:Envelope>`;
const ask = (body, headers = basic('valid')) => post(stsUrl, body, undefined, headers);
const assertionIn = ({ text }) => /<saml2:Assertion.*Assertion>/.exec(text)[0];
const appliesTo = (address) =>
  `<AppliesTo xmlns="http://schemas.xmlsoap.org/ws/2004/09/policy"><EndpointReference xmlns="http://www.w3.org/2005/08/addressing"><Address>${address}</Address></EndpointReference></AppliesTo>`;
const lifetime = (expires) => `<Lifetime><Expires xmlns="${WSU}">${expires}</Expires></Lifetime>`;

t.test('the token service issues and validates', async (t) => {
  const end = inSeconds(300);
  const issued = await ask(tokenRequest('Issue', appliesTo('urn:a&amp;b') + lifetime(end)));
  t.match(issued.text, /RSTRC\/IssueFinal<.*ResponseCollection.*Response Context="a&amp;b"/);
  t.has(await lastEvent(sts), {
    outcome: 'Success',
    assertion: { verdict: 'issued', audiences: ['urn:a&b'], notOnOrAfter: end },
  });
  t.match(await present(sq, assertionIn(issued)), /for the audience "urn:a&amp;b"/);

  const validate = async (token) =>
    (await ask(tokenRequest('Validate', `<ValidateTarget>\n${token}</ValidateTarget>`))).text;
  t.match(await validate(assertionIn(await ask(tokenRequest('Issue')))), /ValidateFinal<.*status\/valid</);
  t.match(await validate(await tokens.assertionFor('secondrole')), /status\/invalid<.*Reason>The assertion's role/);
  t.has(await lastEvent(sts), { outcome: 'Failure', assertion: { verdict: 'refused' } });
  t.match(await validate('<Other/>'), /status\/invalid</);

  for (const [body, expected] of [
    [tokenRequest('Renew'), /^BadRequest: The RequestType/],
    [tokenRequest('Issue', '<TokenType>urn:jwt</TokenType>'), /^BadRequest: The TokenType/],
    [tokenRequest('Issue', `<KeyType>${WST}/PublicKey</KeyType>`), /^BadRequest: The KeyType/],
    [tokenRequest('Issue', appliesTo('')), /^InvalidScope/],
    [tokenRequest('Issue', lifetime(inSeconds(-9))), /^InvalidTimeRange/],
    [tokenRequest('Validate'), /^InvalidRequest: .*ValidateTarget/],
    [queryWith(''), /^InvalidRequest: The Body must hold/],
    [tokenRequest('Issue', '', '<h xmlns="urn:h" e:mustUnderstand="1"/>'), /^MustUnderstand/],
  ])
    t.match(verdictOf(await ask(body)), expected);

  const old = (type) => post(stsUrl, tokenRequest(type, '', '', SOAP_1_1), 'text/xml', basic('valid'));
  t.match(await old('Issue'), { status: 200, contentType: /^text\/xml/, text: `xmlns:s="${SOAP_1_1}"` });
  t.match(await old('Cancel'), { status: 500, text: `<s:Fault xmlns:wst="${WST}"><faultcode>wst:BadRequest<` });
});

t.test('the base64 of an assertion may come in MIME parts', async (t) => {
  const optimized = (xml) => {
    const parts = {};
    const root = xml.replace(/(<ds:(?:SignatureValue|X509Certificate)>)([^<]+)/g, (_, tag, base64, at) => {
      parts[`p${at}`] = Buffer.from(base64, 'base64').toString('latin1');
      return `${tag}<xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:p${at}"/>`;
    });
    t.equal(Object.keys(parts).length, 2);
    return Buffer.from(mtom(root, parts), 'latin1');
  };
  const valid = await tokens.assertionFor('valid');
  const guarded = await create('reg', { requireSaml: true, validatePatients: false });
  const repository = await create('rep', { registerEndpoint: guarded.endpoints['reg/rb'] });
  const metadata = submission(patientId('XOP'), entry(patientId('XOP')).replace(/<Slot name="(?:hash|size)">.*/g, ''));
  const request = optimized(
    withHeaders(ACTIONS.prb, provide(metadata, '<x:Document id="doc">aGk=</x:Document>'), security(valid)),
  );
  const submit = (body) => post(repository.endpoints['rep/prb'], body, MTOM_TYPE);
  t.equal(verdictOf(await submit(request)), 'Success', 'and is passed on whole');
  t.equal((await lastEvent(guarded)).assertion.verdict, 'accepted');
  await submit(
    Buffer.from(request.toString('latin1').replace(/--cut\r\nContent-ID: <p[^]*--cut--/, '--cut--'), 'latin1'),
  );
  t.match(JSON.stringify((await lastEvent(repository)).log), /not passed on/, 'but not without its parts');
  t.equal((await lastEvent(guarded)).assertion, undefined);

  const validation = optimized(tokenRequest('Validate', `<ValidateTarget>${valid}</ValidateTarget>`));
  t.match((await post(stsUrl, validation, MTOM_TYPE, basic('valid'))).text, /status\/valid</);
  const issued = await ask(tokenRequest('Issue'));
  const reply = { status: 200, contentType: MTOM_TYPE, body: optimized(issued.text) };
  t.equal(await remoteTokens({ url: stsUrl, post: async () => reply }).assertionFor('valid'), assertionIn(issued));
});

t.test('it knows a user by HTTP Basic or a UsernameToken, and logs no password', async (t) => {
  const challenge = await fetch(stsUrl, { method: 'POST', body: tokenRequest('Issue') });
  t.match(
    [challenge.status, challenge.headers.get('www-authenticate'), await challenge.text()],
    [401, /^Basic/, /wst:FailedAuthentication/],
  );
  t.match(await ask(tokenRequest('Issue'), basic('nobody')), { status: 401, text: /no user/ });
  t.match(await ask(tokenRequest('Issue'), basic('valid', 'wrong')), { status: 401, text: /password of valid/ });
  t.match((await lastEvent(sts)).requestHeaders, /^authorization: Basic \(not logged\)\r$/im);

  const withToken = (password) =>
    tokenRequest(
      'Issue',
      '',
      security(
        `<o:UsernameToken><o:Username>secondrole</o:Username>${password}</o:UsernameToken>`,
        ' e:mustUnderstand="1"',
      ),
    );
  const plain = withToken('<o:Password>connectathon</o:Password>');
  const digest = createHash('sha1').update('nonce2030-01-01T00:00:00Zconnectathon').digest('base64');
  for (const [body, status] of [
    [plain, 200],
    [Buffer.from(`\ufeff${plain}`, 'utf16le'), 200],
    [withToken('<o:Password><![CDATA[connectathon]]></o:Password>'), 200],
    [
      withToken(
        `<o:Password Type="x#PasswordDigest">${digest}</o:Password><o:Nonce>bm9uY2U=</o:Nonce><Created xmlns="${WSU}">2030-01-01T00:00:00Z</Created>`,
      ),
      200,
    ],
    [withToken('<o:Password>connectathon2</o:Password>'), 400],
    [plain.slice(0, plain.indexOf('</o:Password')), 400],
  ]) {
    t.equal((await ask(body, {})).status, status);
    const logged = await api(server, 'GET', `/sims/${sts.id}/events/${(await lastEvent(sts)).id}/request_body.bin`);
    t.match(logged.body, /secondrole<\/o:Username><o:Password[^>]*>\(not logged\)(<\/o:Password>|$)/);
  }
});

async function postTo(url, body, headers) {
  const response = await fetch(url, { method: 'POST', body, headers });
  return {
    status: response.status,
    contentType: response.headers.get('content-type'),
    body: Buffer.from(await response.arrayBuffer()),
  };
}

t.test("remoteTokens speaks to our service, and to Gazelle's", async (t) => {
  const ours = remoteTokens({ url: stsUrl, post: postTo });
  t.equal(await present(sq, await ours.assertionFor('valid')), 'Success');
  await t.rejects(ours.assertionFor('nobody'), /no assertion for "nobody".*HTTP 401/);
  await t.rejects(
    remoteTokens({ url: sq, post: postTo }).assertionFor('valid'),
    /status 400.*Fault \(Sender, ActionNotSupported\)/,
  );

  const { url, asked } = await gazelle(t, outsider);
  const theirs = remoteTokens({ url, post: postTo });
  const [valid, again] = await Promise.all([theirs.assertionFor('valid'), theirs.assertionFor('valid')]);
  t.same([again, await theirs.assertionFor('valid'), asked], [valid, valid, ['valid']]);
  t.match(await present(sq, valid), /no trusted key/);
  trust({ 'gazelle.pem': outsider.cert });
  t.equal(await present(sq, valid), 'Success');
  t.match(JSON.stringify((await lastEvent(rr)).log), /signed with SHA-1/);
  t.match(await present(sq, await theirs.assertionFor('expired')), /^MessageExpired/);
  t.match(await present(sq, await theirs.assertionFor('invalidauthnstatement')), /classes:Invalid/);
  const strict = await create('rr', { requireSaml: true, samlSha1: false });
  t.match(await present(strict.endpoints['reg/sq'], valid), /^UnsupportedAlgorithm: .*SHA-1/);
  await t.rejects(
    remoteTokens({ url, password: 'other', post: postTo }).assertionFor('valid'),
    /another password \(HTTP 401\)/,
  );
});

t.test('an assertion is asked for anew when half its time is over, and after a failure', async (t) => {
  let [count, now] = [0, Date.now()];
  t.capture(Date, 'now', () => now);
  const source = reusing(async () => {
    if (++count === 1) throw new Error('down');
    return foreignAssertion({ subject: count, until: 600 });
  });
  await t.rejects(source.assertionFor('valid'), /down/);
  for (const [seconds, expected] of [
    [0, '>2<'],
    [299, '>2<'],
    [2, '>3<'],
  ]) {
    now += seconds * 1000;
    t.match(await source.assertionFor('valid'), `NameID${expected}`);
  }
});

// The console's pages without a browser.

const ENTITIES = { lt: '<', gt: '>', amp: '&', quot: '"', '#39': "'" };
export const unescaped = (markup) => markup.replace(/&(lt|gt|amp|quot|#39);/g, (_, name) => ENTITIES[name]);

/** `path` follows /console, unless it is a link from a page. With `fields` a form is posted. Redirections are followed. */
export async function open(server, path, fields) {
  const url = /\/console\b/.test(path) ? new URL(path, server.url) : `${server.url}/console${path}`;
  const body = fields instanceof FormData ? fields : fields && new URLSearchParams(fields);
  const response = await fetch(url, body && { method: 'POST', body });
  const html = await response.text();
  const main = html.slice(html.indexOf('<main'));
  const links = [...main.matchAll(/(?:href|src)="([^"]*)"/g)].map(([, href]) => unescaped(href));
  return {
    status: response.status,
    headers: response.headers,
    url: response.url,
    html,
    text: unescaped(main.replace(/<\/?(span|b|i|mark)\b[^>]*>/g, '').replace(/<[^>]*>/g, ' ')).replace(/\s+/g, ' '),
    links,
    link: (pattern) => links.find((href) => pattern.test(href)),
  };
}

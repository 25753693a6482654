// Cuts a row of a message into pieces of one colour each.
import type { Syntax } from '../../../core/inspect/lay-out.ts';

/** `kind` is its class in the stylesheet. */
export type Token = [kind: '' | 'tag' | 'key' | 'value' | 'aside', text: string];

const MARKUP =
  /<!--[^]*|<[?!](?!\[)[^]*|<!\[CDATA\[[^]*?(?:\]\]>|$)|(<\/?[^\s/>]*)((?:"[^"]*"|'[^']*'|[^>"'])*?)(\/?>|$)|[^<]+|</g;
const ATTRIBUTE = /("[^"]*"|'[^']*')|[^"']+|["']/g;

function xmlTokens(text: string): Token[] {
  return [...text.matchAll(MARKUP)].flatMap(([whole, opening, attributes = '', closing = '']): Token[] => {
    if (opening === undefined) return [[/^<[?!](?!\[)/.test(whole) ? 'aside' : '', whole]];
    const inner = [...attributes.matchAll(ATTRIBUTE)].map(([piece, value]): Token => [value ? 'value' : 'key', piece]);
    return [['tag', opening], ...inner, ['tag', closing]];
  });
}

function hl7Tokens(text: string): Token[] {
  const pieces = text.slice(3).split(/([|^~&]+)/);
  return [['tag', text.slice(0, 3)], ...pieces.map((piece, index): Token => [index % 2 ? 'key' : '', piece])];
}

/** Each piece becomes an element, on the thread that also answers transactions. */
const TOKENS_A_PAGE = 30_000;

export type Painter = (text: string) => Token[];

/** Colours rows until a page has had its share, and then leaves them plain. */
export function createPainter(syntax: Syntax): Painter {
  let left = TOKENS_A_PAGE;
  return (text) => {
    const tokens = tokensOf(text, left > 0 ? syntax : 'text');
    left -= tokens.length;
    return tokens;
  };
}

/** Joined, they are the text again. */
export function tokensOf(text: string, syntax: Syntax): Token[] {
  const tokens: Token[] = syntax === 'xml' ? xmlTokens(text) : syntax === 'hl7' ? hl7Tokens(text) : [['', text]];
  return tokens.filter(([, piece]) => piece !== '');
}

// Node accepts one connection in each turn of its event loop, and under overload a turn is long. So while connections
// keep coming, requests are held back, and the turns do little else than accept. All listeners share the one loop.
import { setImmediate } from 'node:timers';

/** How many connections may wait to be accepted; the system may allow fewer. Past it, TCP retries only after seconds. */
export const BACKLOG = 4096;

/** Then the requests have their turn, however many connections wait. */
export const MAX_HELD_TURNS = 128;

let held: (() => void)[] | undefined;
let hasAccepted = false;

function endTurn(turns: number): void {
  const mayBeMore = hasAccepted;
  hasAccepted = false;
  if (mayBeMore && turns < MAX_HELD_TURNS) return void setImmediate(endTurn, turns + 1);
  const requests = held ?? [];
  held = undefined;
  for (const answer of requests) answer();
}

export function noteNewcomer(): void {
  hasAccepted = true;
  if (held) return;
  held = [];
  setImmediate(endTurn, 1);
}

/** Makes a request listener wait, in order, for the first turn that accepts no connection. */
export function afterNewcomers<Request, Response>(
  answer: (request: Request, response: Response) => unknown,
): (request: Request, response: Response) => void {
  return (request, response) => void (held ? held.push(() => answer(request, response)) : answer(request, response));
}

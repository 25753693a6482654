import { once } from 'node:events';
import { connect } from 'node:net';
import t from 'tap';
import { createHttpServer } from '#dist/apps/server/http/node-server.js';
import { listen } from '#dist/apps/server/listen.js';
import { MAX_HELD_TURNS } from '#dist/apps/server/newcomers.js';

/** How many of a crowd of connections were accepted before a request that came just behind the first of them. */
async function acceptedBeforeRequest(crowd) {
  let accepted = 0;
  const app = { fetch: () => new Response(null, { headers: { Accepted: String(accepted) } }) };
  const server = createHttpServer(app, { stallSeconds: 30, connections: 1000 });
  const port = await listen(server, { host: '127.0.0.1', port: 0 }, '--port');
  const open = () => connect(port, '127.0.0.1').on('error', () => undefined);
  const asker = open();
  const ask = async () => (asker.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n'), once(asker, 'data'));
  await ask();
  const reply = new Promise((resolve) => server.on('connection', () => ++accepted === 1 && resolve(ask())));
  const sockets = Array.from({ length: crowd }, open);
  const count = Number(/accepted: (\d+)/i.exec(await reply)[1]);
  for (const socket of [asker, ...sockets]) socket.destroy();
  server.close();
  return count;
}

t.test('waiting connections are accepted before more requests are taken on', async (t) => {
  t.equal(await acceptedBeforeRequest(50), 50);
});

t.test('a stream of connections does not keep requests waiting', async (t) => {
  t.equal(await acceptedBeforeRequest(MAX_HELD_TURNS + 50), MAX_HELD_TURNS);
});

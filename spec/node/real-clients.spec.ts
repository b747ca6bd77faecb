// The Node streams under packages that were written for node:zlib's, on loopback. The other end uses node:zlib.
import { on, once } from 'node:events';
import { createServer, get } from 'node:http';
import zlib from 'node:zlib';
import * as ours from 'jinflate/node';
import { drain, expectBytes, sampleData } from '../async/support.js';

/** Loads a package afresh, with these functions in place of node:zlib's. */
function load(name, replacements = {}) {
  let loaded;
  jest.doMock('zlib', () => ({ ...zlib, ...zlib.constants, ...replacements }));
  jest.isolateModules(() => (loaded = jest.requireActual(name)));
  jest.dontMock('zlib');
  jest.resetModules();
  return loaded;
}

describe.each(['server', 'client'])("ws, with jinflate's streams in the %s,", (side) => {
  const spies = { createDeflateRaw: jest.fn(ours.createDeflateRaw), createInflateRaw: jest.fn(ours.createInflateRaw) };
  const packages = [load('ws', spies), load('ws')];
  const [{ WebSocketServer }, { WebSocket }] = side === 'server' ? packages : packages.reverse();
  const block = sampleData(3000);
  const MESSAGES = ['', 'first', '', '', 'first', block, block, Buffer.concat([block, block]), sampleData(150_000), ''];

  /** Runs `talk` with a client, and with the server's end of its connection. */
  async function connected(parameters, talk) {
    // With a small chunkSize, zlib cannot follow a match past its window by looking in its output.
    const perMessageDeflate = { ...parameters, threshold: 0, zlibInflateOptions: { chunkSize: 256 } };
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0, perMessageDeflate });
    await once(server, 'listening');
    const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`, { perMessageDeflate });
    const [[served]] = await Promise.all([once(server, 'connection'), once(client, 'open')]);
    jest.clearAllMocks();
    try {
      await talk(client, served);
    } finally {
      client.close();
      await new Promise((resolve) => server.close(resolve));
    }
  }

  async function expectMessages(socket, expected) {
    const incoming = on(socket, 'message');
    for (const message of expected) expectBytes((await incoming.next()).value[0], message);
  }

  it.each([
    {},
    { serverNoContextTakeover: true },
    { clientNoContextTakeover: true },
    { serverMaxWindowBits: 10 },
    { clientMaxWindowBits: 11 },
    { serverMaxWindowBits: 8, clientMaxWindowBits: 8 },
    { serverNoContextTakeover: true, clientNoContextTakeover: true, serverMaxWindowBits: 9, clientMaxWindowBits: 9 },
  ])('exchanges whole, empty and fragmented messages under %j', (parameters) =>
    connected(parameters, async (...sockets) => {
      const expected = [...MESSAGES, 'in three parts'];
      const received = sockets.map((socket) => expectMessages(socket, expected));
      for (const socket of sockets) {
        for (const message of MESSAGES) socket.send(message);
        for (const part of ['in three', '', ' parts']) socket.send(part, { fin: part === ' parts' });
      }
      await Promise.all(received);
      for (const spy of Object.values(spies)) expect(spy).toHaveBeenCalledTimes(1);
    }),
  );

  it('reads messages that each end with a final block (RFC 7692 §7.2.3.4)', () =>
    connected({}, async (client, served) => {
      const [receiver, sender] = side === 'server' ? [served, client] : [client, served];
      const payloads = {
        one: [...zlib.deflateRawSync('one'), 0],
        two: [...zlib.deflateRawSync('two')],
        // An empty, stored final block, less the four bytes that the receiver adds. node:zlib loses the next message.
        three: [...zlib.deflateRawSync('three', { finishFlush: zlib.constants.Z_SYNC_FLUSH }), 1],
        four: [...zlib.deflateRawSync('four'), 0],
      };
      const received = expectMessages(receiver, Object.keys(payloads));
      for (const payload of Object.values(payloads)) {
        const lengthAndMask = sender === client ? [0x80 | payload.length, 0, 0, 0, 0] : [payload.length];
        sender._socket.write(Buffer.from([0xc1, ...lengthAndMask, ...payload]));
      }
      await received;
    }));
});

describe.each([
  ['gzip', 'createGzip', zlib.createGunzip],
  ['deflate', 'createDeflate', zlib.createInflate],
])("compression, with jinflate's stream for %s,", (encoding, name, createDecoder) => {
  const spy = jest.fn(ours[name]);
  const middleware = load('compression', { [name]: spy })({ threshold: 0 });

  /** Runs `talk` with the server's response, and with the client's decoded body. */
  async function requested(type, talk) {
    const server = createServer();
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const headers = { 'accept-encoding': encoding };
    const outgoing = get({ host: '127.0.0.1', port: server.address().port, headers, agent: false });
    const body = createDecoder();
    outgoing.on('response', (incoming) => incoming.pipe(body));
    const [request, response] = await once(server, 'request');
    spy.mockClear();
    middleware(request, response, () => response.setHeader('content-type', type));
    try {
      await talk(response, body);
      expect(spy).toHaveBeenCalledTimes(1);
    } finally {
      server.close().closeAllConnections();
    }
  }

  it('delivers each server-sent event before the next is written', () =>
    requested('text/event-stream', async (response, body) => {
      const chunks = body.setEncoding('utf8')[Symbol.asyncIterator]();
      for (const event of ['data: one\n\n', ':\n\n', 'data: zwölf\n\n']) {
        response.write(event);
        response.flush();
        let text = '';
        while (text.length < event.length) text += (await chunks.next()).value;
        expect(text).toBe(event);
      }
      response.end();
      expect((await chunks.next()).done).toBe(true);
    }));

  it('delivers a long response', () =>
    requested('text/plain', async (response, body) => {
      response.end(sampleData(300_000));
      expectBytes((await drain(body)).output, sampleData(300_000));
    }));
});

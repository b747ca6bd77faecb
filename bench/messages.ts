import { Random } from '../tools/shared/random.js';

export const MESSAGE_SIZE = 200;
export const HISTORY_SIZE = 32768;

/** A web server's log of `size` bytes, in lines of JSON. */
export function serverLog(size: number): Buffer {
  const random = new Random(1);
  let text = '';
  for (let time = 1.7e12; text.length < size; time += random.below(40)) {
    const line = {
      time: new Date(time).toISOString(),
      level: random.oneIn(20) ? 'warn' : 'info',
      ip: `10.${random.below(4)}.${random.below(256)}.${random.below(256)}`,
      method: random.oneIn(5) ? 'POST' : 'GET',
      path: `${random.pick(['/api/users/', '/login/', '/search?q=', '/static/'])}${random.below(50_000)}`,
      status: random.oneIn(10) ? 404 : 200,
      ms: random.below(1000),
      id: random.bytes(6).toString('hex'),
    };
    text += `${JSON.stringify(line)}\n`;
  }
  return Buffer.from(text.slice(0, size));
}

import { Turns } from '../../../src/io/range/turns.js';
import { settle } from '../../async/support.js';

it('runs two tasks at a time, in order, and passes on the turn of one that fails', async () => {
  const turns = new Turns(2);
  const started = [];
  const run = (name) => turns.run(() => new Promise((resolve, reject) => started.push({ name, resolve, reject })));
  const names = async () => (await settle(), started.map(({ name }) => name).join(''));
  const results = Promise.allSettled([...'abcd'].map(run));
  expect(await names()).toBe('ab');
  started[1].reject('fault');
  expect(await names()).toBe('abc');
  started[0].resolve(1);
  expect(await names()).toBe('abcd');
  started.slice(2).forEach(({ resolve }) => resolve(2));
  expect((await results).map(({ value, reason }) => value ?? reason)).toEqual([1, 'fault', 2, 2]);
  [...'efg'].forEach(run);
  expect(await names()).toBe('abcdef');
});

// Jobs that know nothing of DEFLATE, for the specs of the pool.
import * as exceptions from '../../src/io/exceptions.js';

export const echo = { name: 'echo', run: (input) => input };

export const countTo = {
  name: 'countTo',
  *run(last) {
    let count = 0;
    for (; count < last; count++) yield;
    return count;
  },
};

export const fail = {
  name: 'fail',
  run({ name, ...properties }) {
    throw Object.assign(new (exceptions[name] ?? globalThis[name])('It failed'), properties);
  },
};

/** For real threads: counts its starts in `shared[0]`, and then blocks until `shared[1]` is set. */
export const block = {
  name: 'block',
  run(shared) {
    Atomics.add(shared, 0, 1);
    Atomics.wait(shared, 1, 0);
    return 'released';
  },
};

export const TEST_JOBS = [echo, countTo, fail, block];

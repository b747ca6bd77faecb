import { OutputLimitException } from 'jinflate';
import { allocate } from '../../src/io/bytes.js';

describe('an array for output', () => {
  it('is an OutputLimitException, not a RangeError, when the engine cannot make it', () => {
    expect(() => allocate(2 ** 53)).toThrow(OutputLimitException);
  });
});

import { edited, faultsOf, parse } from '../../../tools/vectors/measure/faults.js';
import { isSame, Subject } from '../../../tools/vectors/measure/subject.js';

describe('faultsOf', () => {
  it('changes one thing in each', () => {
    const source = 'if (a < 1) b++;';
    expect(faultsOf(parse(source)).map((fault) => edited(source, [fault]))).toEqual([
      'if (true) b++;',
      'if (false) b++;',
      'if (a <= 1) b++;',
      'if (a >= 1) b++;',
      'if (a < (2)) b++;',
      'if (a < (0)) b++;',
      'if (a < 1) ;',
      'if (a < 1) b--;',
    ]);
  });
});

describe('a subject', () => {
  const subject = new Subject({
    name: 'counter',
    entry: `export function count(bytes) {
      if (bytes.length > 9) throw new Error('too long');
      let total = 0;
      for (let index = 0; index < bytes.length; index++) total += bytes[index];
      return total;
    }`,
    takesOutputStep: false,
    decode: ({ count }, { bytes }) => count(bytes),
  });
  const trace = subject.trace({ format: 'raw', bytes: Buffer.of(1, 2), steps: { input: 0, output: 0 } }, 100);
  const answerWith = (change) =>
    subject.withFault(subject.faults.find((fault) => subject.describe(fault).includes(change)))(trace);

  it('answers as before with a fault that the request does not show', () => {
    expect(isSame(answerWith('[[9 => (8)]]'), trace.answer)).toBe(true);
  });

  it('tells a wrong answer, a refusal and a hang', () => {
    expect(answerWith('[[+= => -=]]')).toMatchObject({ used: -3 });
    expect(answerWith('[[> => <=]]')).toBe('refused');
    expect(answerWith('[[++ => --]]')).toBe('hung');
  });
});

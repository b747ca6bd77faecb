import { readFileSync } from 'node:fs';
import path from 'node:path';
import { replay } from '../../../tools/jdk-traces/subject.js';
import { SUBJECTS } from '../../../tools/jdk-traces/subjects/index.js';
import { parseTraces } from '../../../tools/jdk-traces/trace.js';

describe.each(SUBJECTS)('$name, on the calls recorded from JDK 25,', (subject) => {
  const file = path.join(__dirname, '../../../tools/jdk-traces/recorded', `${subject.name}.txt`);
  const traces = parseTraces(readFileSync(file, 'latin1'));

  it('answers as the JDK did, with just the known answers excused', () => {
    const replays = traces.map((trace) => replay(subject, trace));
    expect(replays.flatMap(({ mismatch }) => mismatch ?? [])).toEqual([]);
    expect(traces).toHaveLength(subject.traceCount);
    const matched = replays.reduce((sum, result) => sum + result.matched, 0);
    expect(traces.flatMap(({ steps }) => steps).length - matched).toBe(subject.excusedCount ?? 0);
  });

  it('fails the replay when one recorded answer is changed', () => {
    const [first, ...rest] = traces[0].steps;
    const altered = { ...traces[0], steps: [{ ...first, answer: 'altered' }, ...rest] };
    expect(replay(subject, altered).mismatch).toContain('on the JDK "altered"');
  });
});

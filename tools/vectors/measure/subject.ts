// A library's source, run with or without a fault.
import vm from 'node:vm';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { Random } from '../../shared/random.js';
import { type Edit, edited, type Fault, faultsOf, nodesOf, parse, statementsOf } from './faults.js';
import type { Library, Request } from './libraries.js';

/** `hung` also stands for a flood of output. */
export type Answer = { output: Buffer; used: number } | 'refused' | 'hung';

export function isSame(a: Answer, b: Answer): boolean {
  if (a === b || typeof a === 'string' || typeof b === 'string') return a === b;
  return a.used === b.used && a.output.equals(b.output);
}

/** What the unchanged decoder did with a request. */
export interface Trace {
  request: Request;
  answer: Answer;
  /** The number of passes that its loops made. */
  passes: number;
  /** For each statement, 1 if it ran. */
  reached: Uint8Array;
}

/** Answers the same request. The output is good until the next call. */
export type FaultyDecoder = (trace: Trace) => Answer;

const HUNG = new Error('hung');
const MAX_PASSES_TO_LOAD = 1e6;
const passesToHang = (passesUnchanged: number): number => 3e6 + 50 * passesUnchanged;
const EMPTY_FIXED_BLOCK: Request = { format: 'raw', bytes: Buffer.of(3, 0), steps: { input: 0, output: 0 } };
const collected = Buffer.alloc(16 << 20);

// Counting passes finds a hang sooner than a clock does, and at the same point on every machine.
let passesLeft = 0;

function pass(): void {
  if (--passesLeft < 0) throw HUNG;
}

const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

/** The library's decoder alone, as a function body that returns its exports. */
function bundle({ entry }: Library): string {
  const stdin = { contents: entry, resolveDir: __dirname };
  const [{ text }] = buildSync({ stdin, bundle: true, format: 'esm', write: false }).outputFiles;
  const source = text.replace(/^export (\{[^}]*\})/m, (_, names: string) => {
    return `return ${names.replace(/(\S+) as (\w+)/g, '$2: $1')}`;
  });
  const bodies = nodesOf(parse(source)).flatMap((node) => (ts.isIterationStatement(node, false) ? node.statement : []));
  return edited(
    source,
    bodies.flatMap((body) => [insertion(body.getStart(), '{ $pass(); '), insertion(body.end, ' }')]),
  );
}

export class Subject {
  readonly source: string;
  /** In random order, so that the first few hundred are a fair sample. */
  readonly faults: Fault[];
  readonly #traced: unknown;
  readonly #reached: Uint8Array;
  /** The statements that set the library up, and so bear on every request. */
  readonly #alwaysReached: Uint8Array;
  #lastAnswer: Answer = 'refused';

  constructor(readonly library: Library) {
    this.source = bundle(library);
    const file = parse(this.source);
    const faults = faultsOf(file).filter(({ start }) => !this.source.startsWith('$pass', start));
    this.faults = new Random(0).sample(faults, faults.length);
    const statements = statementsOf(file);
    const marks = statements.map((statement, index) => insertion(statement.getStart(), `$reached[${index}] = 1; `));
    this.#reached = new Uint8Array(statements.length);
    this.#traced = this.#load(marks);
    // pako builds its fixed tables when it first needs them.
    this.#run(this.#traced, EMPTY_FIXED_BLOCK, MAX_PASSES_TO_LOAD);
    this.#alwaysReached = this.#reached.slice();
  }

  /** Runs the unchanged decoder, and notes what that took. */
  trace(request: Request, maxPasses: number): Trace {
    this.#reached.set(this.#alwaysReached);
    const answer = this.#run(this.#traced, request, maxPasses);
    // The runs of one vector can share their output.
    if (!isSame(answer, this.#lastAnswer)) {
      this.#lastAnswer = typeof answer === 'string' ? answer : { ...answer, output: Buffer.from(answer.output) };
    }
    return { request, answer: this.#lastAnswer, passes: maxPasses - passesLeft, reached: this.#reached.slice() };
  }

  /** One instance answers every request that reaches the fault, as in an adapter. */
  withFault(fault: Fault): FaultyDecoder {
    let exports: unknown;
    try {
      exports = this.#load([fault]);
    } catch (error) {
      if ((error as Error).name === 'SyntaxError') throw error;
      return () => 'hung';
    }
    return ({ request, answer, passes, reached }) =>
      reached[fault.statement] && answer !== 'hung' ? this.#run(exports, request, passesToHang(passes)) : answer;
  }

  describe({ start, end, text, line }: Fault): string {
    const before = this.source.slice(this.source.lastIndexOf('\n', start) + 1, start).trimStart();
    const after = this.source.slice(end, this.source.indexOf('\n', end));
    return `${this.library.name}.js:${line}: ${before}[[${this.source.slice(start, end)} => ${text}]]${after}`;
  }

  #load(edits: Edit[]): unknown {
    const body = vm.compileFunction(`'use strict'; ${edited(this.source, edits)}`, ['$pass', '$reached']);
    passesLeft = MAX_PASSES_TO_LOAD;
    return body(pass, this.#reached);
  }

  #run(exports: unknown, request: Request, maxPasses: number): Answer {
    passesLeft = maxPasses;
    let size = 0;
    try {
      const used = this.library.decode(exports as never, request, (bytes) => {
        pass();
        if (size + bytes.length > collected.length) throw HUNG;
        if (bytes.length === 1) collected[size] = bytes[0];
        else collected.set(bytes, size);
        size += bytes.length;
      });
      return { output: collected.subarray(0, size), used };
    } catch (error) {
      return error === HUNG ? 'hung' : 'refused';
    }
  }
}

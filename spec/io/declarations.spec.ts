import path from 'node:path';
import ts from 'typescript';
import { declaredExports, ROOT } from '../support/declarations.js';

const PROGRAM = `
  import * as J from './dist/cjs/index.js';
  declare const z: Uint8Array;
  declare const s: J.InputStream;

  new Blob([J.gunzip(z), J.gzip(z), J.decompress(z).data, J.ByteBuffer.wrap(z).array()]);
  new Response(s.readAllBytes());

  // As they were written against the first release.
  class Stream extends J.FilterInputStream {
    override readAllBytes(): Uint8Array { return z; }
    override skip(n: number): number { return n; }
  }
  class Decoder extends J.Inflater {
    override inflate(b: J.ByteArray): number;
    override inflate(b: J.ByteArray, off: number, len: number): number;
    override inflate(b: J.ByteArray, off?: number, len?: number): number { return super.inflate(b, off ?? 0, len ?? b.length); }
    override setInput(b: J.ByteArray, off = 0, len = b.length): void { super.setInput(b, off, len); }
  }
  class Sum implements J.Checksum {
    update(b: number | J.ByteArray): void;
    update(b: J.ByteArray, off: number, len: number): void;
    update(b: number | J.ByteArray, off?: number, len?: number): void {}
    getValue(): number { return 0; }
    reset(): void {}
  }

  try { s.read(); } catch (e) { throw new J.IOException(e); }

  // @ts-expect-error: so the declarations were found, and say something.
  const text: string = s.readAllBytes();
`;

describe('the declarations', () => {
  it('let Blob and Response take a result, and let released subclasses compile', () => {
    const file = path.join(ROOT, 'program.ts');
    const options = { strict: true, types: [], lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'], module: ts.ModuleKind.Node16 };
    const host = ts.createCompilerHost(options);
    host.readFile = (name) => (path.resolve(name) === file ? PROGRAM : ts.sys.readFile(name));
    const program = ts.createProgram([file], options, host);
    const errors = program.getSemanticDiagnostics(program.getSourceFile(file));
    expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))).toEqual([]);
  });

  it.each(['index.d.ts', 'node/index.d.ts'])('of %s return no plain Uint8Array, which Blob refuses', (entry) => {
    const { checker, symbols } = declaredExports(entry);
    const returnTypes = [...symbols].flatMap(([name, symbol]) => {
      const isClass = symbol.flags & ts.SymbolFlags.Class;
      const members = isClass
        ? [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)].flatMap((type) =>
            type.getProperties(),
          )
        : [symbol];
      return members.flatMap((member) =>
        (member.declarations ?? [])
          .filter(ts.isFunctionLike)
          .map(({ type }) => `${name} ${member.name}: ${type?.getText()}`),
      );
    });
    expect(returnTypes).toContain(
      `${entry === 'index.d.ts' ? 'InputStream' : 'FileInputStream'} readAllBytes: ResultBytes`,
    );
    expect(returnTypes.filter((text) => /\bUint8Array(?!\['slice'\])/.test(text))).toEqual([]);
  });
});

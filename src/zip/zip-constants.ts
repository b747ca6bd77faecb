/** The signatures, lengths and field offsets of zip's records: `java.util.zip.ZipConstants`. */
// prettier-ignore
const ZIP_CONSTANTS = {
  LOCSIG: 0x04034b50, LOCHDR: 30,
  LOCVER: 4, LOCFLG: 6, LOCHOW: 8, LOCTIM: 10, LOCCRC: 14, LOCSIZ: 18, LOCLEN: 22, LOCNAM: 26, LOCEXT: 28,

  EXTSIG: 0x08074b50, EXTHDR: 16,
  EXTCRC: 4, EXTSIZ: 8, EXTLEN: 12,

  CENSIG: 0x02014b50, CENHDR: 46,
  CENVEM: 4, CENVER: 6, CENFLG: 8, CENHOW: 10, CENTIM: 12, CENCRC: 16, CENSIZ: 20, CENLEN: 24,
  CENNAM: 28, CENEXT: 30, CENCOM: 32, CENDSK: 34, CENATT: 36, CENATX: 38, CENOFF: 42,

  ENDSIG: 0x06054b50, ENDHDR: 22,
  ENDSUB: 8, ENDTOT: 10, ENDSIZ: 12, ENDOFF: 16, ENDCOM: 20,
} as const;

/**
 * Java's `implements ZipConstants`: a class to extend in place of `base`, with the constants as static fields.
 * Mark the call as pure, so that bundlers can drop the class that extends it.
 */
export function withZipConstants<Base extends abstract new (...args: never[]) => object>(
  base: Base,
): Base & typeof ZIP_CONSTANTS {
  const Extended = class extends (base as unknown as ObjectConstructor) {};
  return Object.assign(Extended as unknown as Base, ZIP_CONSTANTS);
}

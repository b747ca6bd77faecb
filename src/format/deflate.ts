/** The fixed quantities of DEFLATE (RFC 1951 §3.2.5 to §3.2.7). A `const enum` compiles to literals. */
export const enum Deflate {
  /** How far back a match can reach. */
  WindowSize = 32768,
  MaxCodeLength = 15,
  EndOfBlock = 256,
  /** The most symbols that a dynamic block may declare. The fixed codes have two more of each, which are invalid. */
  MaxLiteralSymbols = 286,
  MaxDistanceSymbols = 30,
  CodeLengthSymbols = 19,
}

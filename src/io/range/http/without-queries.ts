/** A URL's query, in a message. After a redirect it need not be that of the URL that was asked for. */
const QUERY = /\?[^\s)]\S*/g;
/** Causes may lead in a circle. */
const MAX_DEPTH = 8;

/**
 * What `fetch` threw, made fit for a log: platforms quote the URL in a message or a property, and a signed one is a
 * secret. If the error or one of its causes does, the result is a copy with just the name, message, `code` and cause.
 */
export function withoutQueries(thrown: unknown, depth = 0): unknown {
  if (typeof thrown === 'string') return thrown.replace(QUERY, '');
  if (typeof thrown !== 'object' || thrown === null) return thrown;
  const { name, message, code, cause } = thrown as Error & { code?: unknown };
  const cleanCause = depth < MAX_DEPTH ? withoutQueries(cause, depth + 1) : undefined;
  const texts = [message, ...Object.values(thrown)].filter((value) => typeof value === 'string');
  if (cleanCause === cause && texts.every((text) => withoutQueries(text) === text)) return thrown;
  return Object.assign(new Error(withoutQueries(message) as string, { cause: cleanCause }), { name, code });
}

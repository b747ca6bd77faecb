// What passes between a pool and a worker. The worker greets the pool, and then answers each job, in order.
import { typeName } from '../io/arguments.js';
import {
  DataFormatException,
  EOFException,
  IllegalArgumentException,
  IllegalStateException,
  IOException,
  OutputLimitException,
  ZipException,
} from '../io/exceptions.js';

/** A page's own copy of the worker's script may be left from another release, whose jobs differ. */
export const GREETING = 'jinflate 0.1.0';

export type Request = { job: string; input: unknown };
export type Answer = { output: unknown } | { error: ErrorData };

/** A clone of an error would lose its class and its `code`. */
export interface ErrorData {
  name: string;
  message: string;
  code?: string;
}

const ERROR_CLASSES: Record<string, (new (message: string) => Error) | undefined> = {
  DataFormatException,
  EOFException,
  IllegalArgumentException,
  IllegalStateException,
  IOException,
  OutputLimitException,
  ZipException,
  RangeError,
  TypeError,
};

export function describeError(error: unknown): ErrorData {
  const { name, message, code } = error as ErrorData;
  return { name, message, code };
}

export function reviveError({ name, message, code }: ErrorData): Error {
  return Object.assign(new (ERROR_CLASSES[name] ?? Error)(message), code === undefined ? {} : { code });
}

/** A copy of plain data, with each typed array replaced. */
function mapViews<T>(data: T, replace: (view: ArrayBufferView) => ArrayBufferView): T {
  if (typeof data !== 'object' || data === null) return data;
  if (ArrayBuffer.isView(data)) return replace(data) as T;
  if (Array.isArray(data)) return data.map((item) => mapViews(item, replace)) as T;
  if (Object.prototype.toString.call(data) !== '[object Object]') return data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, mapViews(value, replace)])) as T;
}

/**
 * Gives each typed array a buffer with nothing else in it, since a message takes along the whole buffer of a view.
 * @param buffers Collects them, for a transfer.
 */
export function trimViews<T>(data: T, buffers?: Set<ArrayBuffer>): T {
  return mapViews(data, (view) => trimView(view, buffers));
}

function trimView(view: ArrayBufferView, buffers?: Set<ArrayBuffer>): ArrayBufferView {
  if (typeName(view.buffer) === 'SharedArrayBuffer') return view;
  // An empty array may be a constant. A Buffer's own `slice` would not copy.
  const isWhole = view.byteLength === view.buffer.byteLength && view.byteLength > 0;
  const trimmed = isWhole ? view : Uint8Array.prototype.slice.call(view);
  buffers?.add(trimmed.buffer as ArrayBuffer);
  return trimmed;
}

/** The longest array that is kept for the next message. */
const MAX_STAGE = 2 ** 20;
let stage = new Uint8Array(0);

/**
 * As {@link trimViews}, for a message that is posted at once and not transferred: parts of buffers are copied into one
 * array, which the next message uses again. A new array for each would have V8 collect the program's whole heap every
 * few megabytes, on the cores that the workers need.
 */
export function stageViews<T>(data: T): T {
  let size = 0;
  mapViews(data, (view) => ((size += isStaged(view) ? view.byteLength : 0), view));
  if (size === 0 || size > MAX_STAGE) return trimViews(data);
  // The message takes along all of it.
  if (size > stage.length || size < 0.75 * stage.length) stage = new Uint8Array(size);
  let position = 0;
  return mapViews(data, (view) => {
    if (!isStaged(view)) return trimView(view);
    stage.set(view, position);
    return stage.subarray(position, (position += view.length));
  });
}

function isStaged(view: ArrayBufferView): view is Uint8Array {
  const isPart = view.byteLength > 0 && view.byteLength < view.buffer.byteLength;
  return isPart && typeName(view) === 'Uint8Array' && typeName(view.buffer) !== 'SharedArrayBuffer';
}

/** In a sandbox such as Jest's, a message's arrays belong to the realm outside, and fail `instanceof`. */
export function adoptViews<T>(data: T): T {
  return mapViews(data, (view) =>
    typeName(view) === 'Uint8Array' ? new Uint8Array(view.buffer, view.byteOffset, view.byteLength) : view,
  );
}

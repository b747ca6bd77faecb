import type { Subject } from '../subject.js';
import { bufferOverloads } from './buffer-overloads.js';
import { byteBuffer } from './byte-buffer.js';
import { deflaterInputStream } from './deflater-input-stream.js';
import { deflater } from './deflater.js';
import { gzipInputStream } from './gzip-input-stream.js';
import { inflaterInputStream } from './inflater-input-stream.js';
import { inflater } from './inflater.js';
import { jarFile } from './jar-file.js';
import { jarInputStream } from './jar-input-stream.js';
import { writers } from './writers.js';
import { checkedOutputStream, deflaterOutputStream, gzipOutputStream, inflaterOutputStream } from './output-streams.js';
import { zipFile } from './zip-file.js';
import { zipInputStream } from './zip-input-stream.js';
import { zipOutputStream } from './zip-output-stream.js';

/** All that is recorded and replayed. A new subject needs a file here, a player in ../java, and a place in this list. */
export const SUBJECTS: Subject[] = [
  inflater,
  inflaterInputStream,
  gzipInputStream,
  zipInputStream,
  zipFile,
  jarInputStream,
  byteBuffer,
  bufferOverloads,
  writers,
  jarFile,
  zipOutputStream,
  deflater,
  deflaterOutputStream,
  gzipOutputStream,
  deflaterInputStream,
  inflaterOutputStream,
  checkedOutputStream,
];

// `jinflate/worker`: the script of a pool's workers. The build makes it one file, which runs as a classic script or as a
// module of either kind. Outside a worker it does nothing.
import { JOBS } from '../parallel/jobs.js';
import { nodeThreads } from '../parallel/node-modules.js';
import { type Port, serve } from '../parallel/serve.js';

const port = nodeThreads()?.parentPort ?? ('WorkerGlobalScope' in globalThis && globalThis);
// On Node 20, a thread that has once transferred a buffer is a fifth slower for good. Node 24 has no such loss.
const isOldNode = parseInt(globalThis.process?.versions?.node) < 24;
if (port) serve(port as Port, JOBS, !isOldNode);

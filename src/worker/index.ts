// `jinflate/worker`: the script of a pool's workers. The build makes it one file, which runs as a classic script or as a
// module of either kind. Outside a worker it does nothing.
import { JOBS } from '../parallel/jobs.js';
import { nodeThreads } from '../parallel/node-modules.js';
import { type Port, serve } from '../parallel/serve.js';

const port = nodeThreads()?.parentPort ?? ('WorkerGlobalScope' in globalThis && globalThis);
if (port) serve(port as Port, JOBS);

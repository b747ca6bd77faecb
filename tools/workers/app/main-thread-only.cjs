// Stands for a program's preloaded hooks, which its workers must not inherit.
if (!require('node:worker_threads').isMainThread) throw new Error('A worker has loaded the hooks');

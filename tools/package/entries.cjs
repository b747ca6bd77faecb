// The package's entry points, as the builds, the checks and the specs know them. The list is `exports` in package.json.
const { posix } = require('node:path');
const { name, exports: targets } = require('../../package.json');

/** `jinflate/NAME` is built from src/NAME/index.ts. A target that is one string is a plain file, and no entry. */
exports.ENTRIES = Object.keys(targets)
  .filter((subpath) => typeof targets[subpath] !== 'string')
  .map((subpath) => ({
    specifier: posix.join(name, subpath),
    folder: subpath.slice('./'.length),
    index: posix.join(subpath, 'index'),
  }));

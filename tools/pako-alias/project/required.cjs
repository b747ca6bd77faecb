const pako = require('pako');

module.exports = { deflate: (data) => pako.deflate(data, { level: pako.Z_BEST_SPEED }) };

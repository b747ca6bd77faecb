// Keys of the members that Java would make package-private. No subclass can collide with them.

export const entryFields = /* @__PURE__ */ Symbol('entryFields');
export const manifestSection = /* @__PURE__ */ Symbol('manifestSection');
export const peekName = /* @__PURE__ */ Symbol('peekName');
export const takePeekedEntry = /* @__PURE__ */ Symbol('takePeekedEntry');

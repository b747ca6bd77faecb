// Keys of the members that Java would make package-private. No subclass can collide with them.

export const entryFields = /* @__PURE__ */ Symbol('entryFields');
export const centralRecord = /* @__PURE__ */ Symbol('centralRecord');
export const centralDirectory = /* @__PURE__ */ Symbol('centralDirectory');
export const dropDirectory = /* @__PURE__ */ Symbol('dropDirectory');
export const newEntry = /* @__PURE__ */ Symbol('newEntry');
export const recordOf = /* @__PURE__ */ Symbol('recordOf');
export const openRecord = /* @__PURE__ */ Symbol('openRecord');
export const manifestSection = /* @__PURE__ */ Symbol('manifestSection');
export const peekName = /* @__PURE__ */ Symbol('peekName');
export const takePeekedEntry = /* @__PURE__ */ Symbol('takePeekedEntry');
export const describeCopy = /* @__PURE__ */ Symbol('describeCopy');
export const openRaw = /* @__PURE__ */ Symbol('openRaw');

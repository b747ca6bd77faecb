// Keys of the members that Java would make package-private. No subclass can collide with them.

export const tailMode = /* @__PURE__ */ Symbol();
export const unreadInput = /* @__PURE__ */ Symbol();
export const ownsInflater = /* @__PURE__ */ Symbol();
export const reachedEnd = /* @__PURE__ */ Symbol();
export const outputMeter = /* @__PURE__ */ Symbol();
export const ensureOpen = /* @__PURE__ */ Symbol();
export const restartInflater = /* @__PURE__ */ Symbol();

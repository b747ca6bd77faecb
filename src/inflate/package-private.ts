// Keys of the members that Java would make package-private. No subclass can collide with them.

export const tailMode = /* @__PURE__ */ Symbol('tailMode');
export const unreadInput = /* @__PURE__ */ Symbol('unreadInput');
export const ownsInflater = /* @__PURE__ */ Symbol('ownsInflater');
export const reachedEnd = /* @__PURE__ */ Symbol('reachedEnd');
export const outputMeter = /* @__PURE__ */ Symbol('outputMeter');
export const ensureOpen = /* @__PURE__ */ Symbol('ensureOpen');
export const restartInflater = /* @__PURE__ */ Symbol('restartInflater');
export const useDecoder = /* @__PURE__ */ Symbol('useDecoder');

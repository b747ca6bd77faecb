// Keys for what Java has package-private, so that it can't collide with a subclass's names.

/** Whether a stream made its deflater, and so ends it. */
export const usesDefaultDeflater: unique symbol = /* @__PURE__ */ Symbol();

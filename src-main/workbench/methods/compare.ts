export const compareMethods = {};

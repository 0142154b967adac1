export const timingMethods = {};

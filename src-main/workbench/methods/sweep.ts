export const sweepMethods = {};

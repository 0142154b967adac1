export const scriptMethods = {};

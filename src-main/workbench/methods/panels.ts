export const panelMethods = {};

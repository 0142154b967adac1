export const wiringMethods = {};

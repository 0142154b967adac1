import { compile, rig } from '../rig.ts';

export const start = (chip, body, more = '', options = {}) =>
  rig(compile(chip, `${more}\nint main(void) { ${body}; for (;;); }`), options);
export const levels = (bench, pin) => bench.changes(pin).map(([, level]) => level);
export const levelAt = (bench, pin, tick) => bench.changes(pin).findLast(([at]) => at <= tick)?.[1];
export const isHigh = (level) => Number(level !== 0);

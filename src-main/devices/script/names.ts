import { InputError } from '../../trace/errors.ts';
import { formatList } from '../../trace/units.ts';
import type { RegisterSpec } from '../device.ts';
import { parseNumber, quote } from './parse.ts';

/** `lcdm[0x0b]`, `LCDM[11]`; `AAN3`, `aan[3]`: one key for all spellings of a name. */
function keyOf(name: string): string {
  const plain = name.toLowerCase().replace(/\s+/g, '');
  const [, stem, index] = /^(\D+)\[(.+)\]$/.exec(plain) ?? /^(\D+)(\d+)$/.exec(plain) ?? [];
  return stem === undefined ? plain : `${stem}${parseNumber(index)}`;
}

/** Makes a function that finds a register by name, or by address where only one has it. */
export function registerFinder(registers: readonly RegisterSpec[]): (name: string) => number {
  const byKey = new Map(registers.map(({ name }, index) => [keyOf(name), index]));
  const writable = registers.filter(({ internal }) => !internal);

  function byAddress(address: number): number | undefined {
    const found = writable.filter((register) => register.address === address);
    if (found.length < 2) return found[0] && registers.indexOf(found[0]);
    const names = formatList(found.map(({ name }) => name));
    throw new InputError(`${names} all have the address ${address}; name the one you mean`);
  }

  return (name) => {
    const address = parseNumber(name);
    const index = address === undefined ? byKey.get(keyOf(name)) : byAddress(address);
    if (index !== undefined && !registers[index].internal) return index;
    const families = new Map<string, string[]>();
    for (const register of writable) {
      const stem = register.name.replace(/\[.*|\d+$/, '');
      (families.get(stem) ?? families.set(stem, []).get(stem))?.push(register.name);
    }
    const ranges = [...families.values()].flatMap((names) =>
      names.length > 2 ? `${names[0]} to ${names.at(-1)}` : names,
    );
    const fault = index === undefined ? `there is no register ${quote(name)}` : `${name} is inside the chip`;
    throw new InputError(`${fault}; a script can write ${formatList(ranges) || 'none'}`);
  };
}

export const KEYPAD = [
  ['7', '8', '9', '/'],
  ['4', '5', '6', '*'],
  ['1', '2', '3', '-'],
  ['0', '.', '=', '+'],
  ['MODE'],
];

/** Text for the eight digits, and the ids of the symbols that are on. */
export interface Screen {
  text: string;
  symbols: string[];
}

export interface App {
  /** `forced` is false from the timer and true after a key. Undefined means that there is nothing to redraw. */
  draw(forced: boolean, nowSeconds: number): Screen | undefined;
  /** True asks for a draw at once. */
  keypress(key: string): boolean;
}

/** Hours, minutes and seconds. `=` switches between 24 and 12 hours. */
export class Clock implements App {
  /** The time of day at the start of the run. */
  offsetSeconds = 0;
  #twelveHours = false;
  #drawnSecond?: number;

  draw(forced: boolean, nowSeconds: number): Screen | undefined {
    const second = Math.floor(nowSeconds + this.offsetSeconds);
    if (!forced && second === this.#drawnSecond) return undefined;
    this.#drawnSecond = second;
    const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
    const hour = Math.floor(second / 3600) % 24;
    const hours = this.#twelveHours ? String(hour % 12 || 12).padStart(2) : two(hour);
    return {
      text: `${hours}:${two((second / 60) % 60)} ${two(second % 60)}`,
      symbols: this.#twelveHours ? [hour < 12 ? 'AM' : 'PM'] : [],
    };
  }

  keypress(key: string): boolean {
    if (key === '=') this.#twelveHours = !this.#twelveHours;
    return key === '=';
  }
}

const DIGITS = 8;
const STACK_DEPTH = 4;

const OPERATIONS = new Map<string, { symbol: string; apply(y: number, x: number): number }>([
  ['+', { symbol: 'PLUS', apply: (y, x) => y + x }],
  ['-', { symbol: 'MINUS', apply: (y, x) => y - x }],
  ['*', { symbol: 'MULTIPLY', apply: (y, x) => y * x }],
  ['/', { symbol: 'DIVIDE', apply: (y, x) => y / x }],
]);

/** Reverse Polish, with a stack of four. `=` is Enter: it ends a number, or else duplicates the top. */
export class Calculator implements App {
  /** The top is last. */
  #stack: number[] = [];
  #entry = '';
  #symbols: string[] = [];

  draw(forced: boolean): Screen | undefined {
    if (!forced) return undefined;
    return { text: this.#entry || formatResult(this.#stack.at(-1) ?? 0), symbols: this.#symbols };
  }

  keypress(key: string): boolean {
    const operation = OPERATIONS.get(key);
    this.#symbols = operation ? [operation.symbol] : [];
    if (operation || key === '=') {
      if (this.#entry || !operation)
        this.#push(this.#entry ? Number(this.#entry) : (this.#stack.at(-1) ?? 0));
      this.#entry = '';
      if (operation) {
        const [x = 0, y = 0] = [this.#stack.pop(), this.#stack.pop()];
        this.#push(operation.apply(y, x));
      }
    } else if (key === '.') {
      if (!this.#entry.includes('.')) this.#entry = `${this.#entry || '0'}.`;
    } else if (this.#entry.replace('.', '').length < DIGITS) {
      this.#entry = this.#entry === '0' ? key : this.#entry + key;
    }
    return true;
  }

  #push(value: number): void {
    this.#stack = [...this.#stack, value].slice(-STACK_DEPTH);
  }
}

/** As many decimals as fit. */
function formatResult(value: number): string {
  for (let decimals = DIGITS - 1; decimals >= 0 && Math.abs(value) < 10 ** DIGITS; decimals--) {
    const text = value
      .toFixed(decimals)
      .replace(/(\.\d*?)0+$/, '$1')
      .replace(/\.$/, '');
    if (text.replace('.', '').length <= DIGITS) return text === '-0' ? '0' : text;
  }
  return 'Error';
}

import type { Machine } from '../core/machine.ts';
import { TWI, TwiMaster } from './twi-master.ts';

const TWINT = 0x80;
const TWEA = 0x40;
const TWSTA = 0x20;
const TWSTO = 0x10;
const TWWC = 0x08;
const TWEN = 0x04;
const TWIE = 0x01;
/** Status codes. Each that ends in ACK is followed by its NACK, 8 higher. */
const STATUS = {
  START: 0x08,
  RESTART: 0x10,
  WRITE_ACK: 0x18,
  DATA_ACK: 0x28,
  READ_ACK: 0x40,
  GOT_ACK: 0x50,
  NONE: 0xf8,
};

/** The two-wire interface as the only master. */
export function attachTwi(machine: Machine): void {
  const { io, data, time } = machine;
  const [control, status, byte] = ['TWCR', 'TWSR', 'TWDR'].map((name) => io.address(name));
  const rate = io.define('TWBR');
  // `last` is the status that the last action ended in, or NONE while the bus is free.
  const state = machine.state.keep({ last: STATUS.NONE, writtenAt: -1 });
  const interrupt = machine.interrupts.add({
    vector: 'TWI',
    enable: { address: control, mask: TWIE },
    flag: { address: control, mask: TWINT },
    clearedBy: 'write',
  });
  const showStatus = (code: number): void => void (data[status] = code | (data[status] & 3));

  function done(action: number, seen: number): void {
    const nack = 8 * (seen & 1);
    if (action === TWI.STOP) return stopped();
    if (action === TWI.RECEIVE) {
      data[byte] = seen;
      return master.begin(TWI.ACKNOWLEDGE, data[control] & TWEA ? 0 : 1);
    }
    if (action === TWI.START) state.last = state.last === STATUS.NONE ? STATUS.START : STATUS.RESTART;
    else if (action === TWI.ACKNOWLEDGE) state.last = STATUS.GOT_ACK + nack;
    else if (state.last > STATUS.RESTART) state.last = STATUS.DATA_ACK + nack;
    else state.last = (data[byte] & 1 ? STATUS.READ_ACK : STATUS.WRITE_ACK) + nack;
    showStatus(state.last);
    interrupt.raise();
  }

  function stopped(): void {
    state.last = STATUS.NONE;
    data[control] &= ~TWSTO;
    if (data[control] & TWSTA) master.begin(TWI.START);
  }

  const master: TwiMaster = new TwiMaster(
    machine,
    byte,
    () => 8 + data[rate] * 4 ** (data[status] & 3),
    done,
  );

  const ownAddress = io.define('TWAR', {
    write(value) {
      if (value !== 0) machine.unmodelled('TWI as a slave', ownAddress, 'No master ever addresses it.');
    },
  });
  io.define(status, { reset: STATUS.NONE, writable: 3 });
  io.define(byte, {
    reset: 0xff,
    writable: 0,
    write(value) {
      io.setBits(control, TWWC, !interrupt.isRaised());
      if (!interrupt.isRaised()) return;
      data[byte] = value;
      state.writtenAt = time.exactTick;
      machine.log('TWDR', value);
    },
  });
  io.define(control, {
    writable: ~TWWC,
    write(value, old) {
      master.enable((value & TWEN) !== 0);
      if (!(value & TWEN)) state.last = STATUS.NONE;
      // A stop that is under way keeps its bit set, whatever is written meanwhile.
      if (master.isBusy) data[control] |= old & TWSTO;
      if (!(value & TWEN) || interrupt.isRaised() || master.isBusy) return;
      showStatus(STATUS.NONE);
      const ownsBus = state.last !== STATUS.NONE;
      if (value & TWSTO) return ownsBus ? master.begin(TWI.STOP) : stopped();
      if (value & TWSTA) master.begin(TWI.START);
      else if (ownsBus)
        master.begin(state.last >= STATUS.READ_ACK ? TWI.RECEIVE : TWI.SEND, data[byte], state.writtenAt);
    },
  });
}

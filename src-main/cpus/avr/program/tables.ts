import type { Table } from '../../cpu.ts';
import type { TableReads } from '../core/table-reads.ts';
import type { Listing } from './listing.ts';

/** The Arduino core's pin maps and interrupt handlers, C++'s virtual tables and the C library's heap hold no picture. */
const RUNTIME_OBJECT = /^((digital_pin|analog_pin|tone_pin|port)_to_\w+_PGM$|intFunc$|_ZTV|__malloc_)/;

/**
 * Each named object of two bytes or more that the program never stores to, and that is not known to be one number. Bytes that were read under no name make
 * open tables: one for each reading instruction, from its lowest byte to its highest, with overlaps merged.
 */
export function tablesOf(listing: Listing, flash: Uint8Array, reads: TableReads): Table[] {
  const entries = (start: number, end: number): Table['entries'] =>
    Array.from({ length: end - start }, (_, offset) => {
      const address = start + offset;
      const { symbol } = listing.describeEntry(address);
      const firstRead = reads.first.get(address)?.tick;
      return {
        address,
        word: flash[address],
        ...(symbol && { symbol }),
        ...(firstRead !== undefined && { firstRead }),
      };
    });
  const named = listing.objects
    .filter(
      ({ name, size, elementBytes }) => size >= 2 && size !== elementBytes && !RUNTIME_OBJECT.test(name),
    )
    .map(({ name, address, size }) => ({ name, entries: entries(address, address + size) }))
    .filter((table) => !table.entries.some(({ address }) => reads.wasOverwritten(address)));

  const byReader = new Map<number, [number, number]>();
  for (const [address, { pc }] of reads.first) {
    if (listing.objectAt(address) || reads.wasOverwritten(address)) continue;
    const [start, end] = byReader.get(pc) ?? [address, address];
    byReader.set(pc, [Math.min(start, address), Math.max(end, address + 1)]);
  }
  const spans: [number, number][] = [];
  for (const [start, end] of [...byReader.values()].sort((a, b) => a[0] - b[0])) {
    const last = spans.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else spans.push([start, end]);
  }
  const open = spans.map(([start, end]) => ({
    open: true,
    entries: entries(start, end).filter(
      ({ address }) => !listing.objectAt(address) && !reads.wasOverwritten(address),
    ),
  }));
  return [...named, ...open];
}

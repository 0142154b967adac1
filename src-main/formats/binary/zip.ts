// Read by hand, since no zip library gets at the members of an archive whose directory was cut off, or
// inflates in blocks this large. The offsets are those of PKWARE's APPNOTE.TXT, section 4.3.
import { promisify } from 'node:util';
import { crc32, createInflateRaw, inflateRaw, inflateRawSync } from 'node:zlib';
import { InputError, messageOf } from '../../trace/errors.ts';
import { LIMITS } from '../../trace/limits.ts';
import { BLOCK_BYTES, type CaptureFile } from '../capture-file.ts';
import { quote, refusal } from '../diagnostics.ts';

export interface ZipMember {
  name: string;
  flags: number;
  method: number;
  crc: number;
  packedBytes: number;
  bytes: number;
  headerAt: number;
}

const LOCAL_HEADER = 0x04034b50;
const DIRECTORY_ENTRY = 0x02014b50;
const DIRECTORY_END = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_LOCATOR = 0x07064b50;
const DESCRIPTOR = Buffer.from('PK\x07\x08', 'latin1');
const IN_ZIP64 = 0xffffffff;
const ENCRYPTED = 1;
const SIZES_FOLLOW = 8;
const STORED = 0;
export const DEFLATED = 8;
const MAX_DIRECTORY_BYTES = 2 ** 26;
/** sigrok writes members of 4 MiB, which inflate fastest in one call. */
const WHOLE_MEMBER_BYTES = 2 ** 23;
/** A smaller member is inflated before another thread could be asked to. */
const MIN_THREADED_BYTES = 2 ** 18;

function readZip64Sizes(member: ZipMember, extra: Buffer): void {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    let next = at + 4;
    for (const field of ['bytes', 'packedBytes', 'headerAt'] as const) {
      if (member[field] !== IN_ZIP64 || next + 8 > extra.length) continue;
      member[field] = Number(extra.readBigUInt64LE(next));
      next += 8;
    }
  }
}

/** A local header and a directory entry share these fields, from the flags on. */
function readFields(fields: Buffer, nameAndExtra: Buffer, headerAt: number): ZipMember {
  const nameBytes = fields.readUInt16LE(20);
  const member = {
    name: nameAndExtra.toString('utf8', 0, nameBytes),
    flags: fields.readUInt16LE(0),
    method: fields.readUInt16LE(2),
    crc: fields.readUInt32LE(8),
    packedBytes: fields.readUInt32LE(12),
    bytes: fields.readUInt32LE(16),
    headerAt,
  };
  readZip64Sizes(member, nameAndExtra.subarray(nameBytes, nameBytes + fields.readUInt16LE(22)));
  return member;
}

function readDirectory(file: CaptureFile): ZipMember[] | undefined {
  const tail = file.read(Math.max(0, file.size - 0x10100), 0x10100);
  const end = tail.lastIndexOf(DIRECTORY_END);
  if (end < 0 || end + 22 > tail.length) return undefined;
  let [length, start] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (end >= 20 && tail.readUInt32LE(end - 20) === ZIP64_LOCATOR) {
    const record = file.read(Number(tail.readBigUInt64LE(end - 12)), 56);
    if (record.length < 56) return undefined;
    [length, start] = [Number(record.readBigUInt64LE(40)), Number(record.readBigUInt64LE(48))];
  }
  if (length > MAX_DIRECTORY_BYTES) throw refusal(file.path, 'the archive has too many members');
  const directory = file.read(start, length);
  const members: ZipMember[] = [];
  for (let at = 0; at < length;) {
    if (at + 46 > directory.length || directory.readUInt32LE(at) !== DIRECTORY_ENTRY) return undefined;
    members.push(
      readFields(directory.subarray(at + 8), directory.subarray(at + 46), directory.readUInt32LE(at + 42)),
    );
    at +=
      46 +
      directory.readUInt16LE(at + 28) +
      directory.readUInt16LE(at + 30) +
      directory.readUInt16LE(at + 32);
  }
  return members;
}

function readLocalHeader(file: CaptureFile, at: number): { fields: Buffer; dataAt: number } | undefined {
  const header = file.read(at, 30);
  if (header.length < 30 || header.readUInt32LE(0) !== LOCAL_HEADER) return undefined;
  return { fields: header.subarray(6), dataAt: at + 30 + header.readUInt16LE(26) + header.readUInt16LE(28) };
}

/** The record that follows the data of a streamed member. It is known by stating its own distance. */
function findDescriptor(file: CaptureFile, dataAt: number): Buffer | undefined {
  for (let from = dataAt, length = 256; from < file.size; from += length, length = BLOCK_BYTES) {
    const block = file.read(from, length + 16);
    for (let at = block.indexOf(DESCRIPTOR); at >= 0; at = block.indexOf(DESCRIPTOR, at + 1)) {
      if (at + 16 <= block.length && block.readUInt32LE(at + 8) === from + at - dataAt)
        return block.subarray(at);
    }
  }
  return undefined;
}

/** The whole members of an archive without its directory. */
function salvage(file: CaptureFile): ZipMember[] {
  const members: ZipMember[] = [];
  for (
    let at = 0, header;
    members.length < MAX_DIRECTORY_BYTES / 46 && (header = readLocalHeader(file, at));
  ) {
    const member = readFields(header.fields, file.read(at + 30, header.dataAt - at - 30), at);
    at = header.dataAt;
    if (member.flags & SIZES_FOLLOW) {
      const descriptor = findDescriptor(file, at);
      if (!descriptor) break;
      [member.crc, member.packedBytes, member.bytes] = [4, 8, 12].map((offset) =>
        descriptor.readUInt32LE(offset),
      );
      at += 16;
    }
    at += member.packedBytes;
    if (at <= file.size) members.push(member);
  }
  return members;
}

export function listZip(file: CaptureFile): { members: ZipMember[]; cutOff: boolean } {
  const listed = readDirectory(file);
  const members = listed ?? salvage(file);
  if (members.reduce((sum, member) => sum + member.bytes, 0) > LIMITS.unpackedBytes) {
    throw refusal(
      file.path,
      `the file unpacks to more than the limit of ${LIMITS.unpackedBytes / 2 ** 30} GiB`,
    );
  }
  // Members that share their data are how a small archive is made to unpack without end.
  if (members.reduce((sum, member) => sum + member.packedBytes, 0) > file.size) {
    throw refusal(file.path, 'the archive is damaged: its members are larger than the file');
  }
  return { members, cutOff: !listed };
}

/** For a format that cannot do with part of its members. It finds one by name, or refuses the file. */
export function listWholeZip(file: CaptureFile): (name: string, ifMissing?: string) => ZipMember {
  const { members, cutOff } = listZip(file);
  if (cutOff)
    throw refusal(file.path, 'the file is cut off: the archive has no directory; copy or save it again');
  const byName = new Map(members.map((member) => [member.name, member]));
  return (name, ifMissing = `${quote(name)} is missing`) => {
    const member = byName.get(name);
    if (!member) throw refusal(file.path, `the archive is damaged: ${ifMissing}`);
    return member;
  };
}

const isInflatedWhole = ({ bytes, packedBytes }: ZipMember): boolean =>
  Math.max(bytes, packedBytes) <= WHOLE_MEMBER_BYTES;

async function* inflate(file: CaptureFile, member: ZipMember, dataAt: number): AsyncGenerator<Buffer> {
  const blocks = file.blocks(dataAt, dataAt + member.packedBytes);
  if (member.method === STORED) yield* blocks;
  else if (isInflatedWhole(member)) {
    const room = member.bytes + 64;
    const inflateWhole = member.bytes < MIN_THREADED_BYTES ? inflateRawSync : promisify(inflateRaw);
    yield inflateWhole(file.read(dataAt, member.packedBytes), { chunkSize: room, maxOutputLength: room });
  } else {
    const { Readable, pipeline } = await import('node:stream');
    const stream = createInflateRaw({ chunkSize: 4 * BLOCK_BYTES });
    yield* pipeline(Readable.from(blocks, { highWaterMark: 1 }), stream, () => {});
  }
}

/** A member's content in blocks, never more than it declares, and checked against its CRC. */
export async function* unzip(file: CaptureFile, member: ZipMember): AsyncGenerator<Buffer> {
  const fault = (cause: string): InputError =>
    refusal(file.path, `${quote(member.name)} in the archive ${cause}`);
  if (member.flags & ENCRYPTED) throw fault('is encrypted');
  if (member.method !== STORED && member.method !== DEFLATED)
    throw fault('is packed by a method other than deflate');
  const header = readLocalHeader(file, member.headerAt);
  if (!header) throw fault('is damaged: it has no header');
  let [bytes, crc] = [0, 0];
  try {
    for await (const block of inflate(file, member, header.dataAt)) {
      bytes += block.length;
      if (bytes > member.bytes) throw fault('is damaged: it is larger than it declares');
      crc = crc32(block, crc);
      yield block;
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw fault(
      `is damaged: ${error instanceof RangeError ? 'it is larger than it declares' : messageOf(error)}`,
    );
  }
  if (bytes !== member.bytes || crc !== member.crc) throw fault('is damaged: its checksum is wrong');
}

/** The blocks of members that follow one another. The next member is inflated on another core meanwhile. */
export async function* unzipAll(file: CaptureFile, members: readonly ZipMember[]): AsyncGenerator<Buffer> {
  const begin = (
    member: ZipMember,
  ): { rest: AsyncGenerator<Buffer>; first: Promise<IteratorResult<Buffer>> } => {
    const rest = unzip(file, member);
    const first = rest.next();
    // A fault counts only once its member is reached.
    first.catch(() => {});
    return { rest, first };
  };
  let ahead: ReturnType<typeof begin> | undefined;
  for (const [index, member] of members.entries()) {
    const { rest, first } = ahead ?? begin(member);
    const block = await first;
    const next = members.at(index + 1);
    // A larger one is a stream, which would go on reading a file that its reader has closed.
    ahead = next && isInflatedWhole(next) ? begin(next) : undefined;
    if (!block.done) yield block.value;
    yield* rest;
  }
}

export async function unzipText(file: CaptureFile, member: ZipMember): Promise<string> {
  if (member.bytes > LIMITS.documentBytes) {
    throw refusal(
      file.path,
      `${quote(member.name)} in the archive is larger than the limit of ${LIMITS.documentBytes / 2 ** 20} MiB`,
    );
  }
  const blocks: Buffer[] = [];
  for await (const block of unzip(file, member)) blocks.push(block);
  return Buffer.concat(blocks).toString();
}

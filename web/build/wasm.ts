const DATA_SECTION = 11;
const [I32_CONST, END] = [0x41, 0x0b];

/** Reads the numbers of a module, which are in LEB128. None that is read here is negative. */
class Cursor {
  readonly bytes: Uint8Array;
  at: number;

  constructor(bytes: Uint8Array, at = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  number(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.bytes[this.at++] ?? 0;
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
  }

  expect(...wanted: number[]): void {
    if (wanted.some((byte) => byte !== this.bytes[this.at++]))
      throw new Error("The module's data has an unknown form.");
  }

  /** Reads a length, and that many bytes. */
  run(): Uint8Array {
    const length = this.number();
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }
}

/** Five bytes, which read the same as a signed and as an unsigned number. */
function encode(value: number): number[] {
  return [0, 7, 14, 21, 28].map((shift) => ((value >>> shift) & 127) | (shift < 28 ? 128 : 0));
}

function joinSegments(section: Uint8Array): Buffer {
  const cursor = new Cursor(section);
  const segments = Array.from({ length: cursor.number() }, () => {
    cursor.expect(0, I32_CONST);
    const address = cursor.number();
    cursor.expect(END);
    return { address, content: cursor.run() };
  });
  const start = segments.reduce((least, { address }) => Math.min(least, address), Infinity);
  const end = segments.reduce((most, { address, content }) => Math.max(most, address + content.length), 0);
  const image = Buffer.alloc(end - start);
  for (const { address, content } of segments) image.set(content, address - start);
  return Buffer.concat([Buffer.of(1, 0, I32_CONST, ...encode(start), END, ...encode(image.length)), image]);
}

/**
 * Makes a Go module smaller to download, and leaves its code and its memory as they are. Go's linker cuts the data at every run
 * of zeros, into tens of thousands of segments whose addresses gzip cannot compress: they become one.
 */
export function slimmed(module: Buffer): Buffer {
  const cursor = new Cursor(module, 8);
  while (cursor.at < module.length) {
    const id = cursor.number();
    const before = module.subarray(0, cursor.at);
    const section = cursor.run();
    if (id !== DATA_SECTION) continue;
    const joined = joinSegments(section);
    return Buffer.concat([before, Buffer.from(encode(joined.length)), joined, module.subarray(cursor.at)]);
  }
  return module;
}

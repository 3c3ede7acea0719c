/** Decodes one scan of a JPEG: whole blocks (T.81, annex F), or a band of bits of each (annex G). */

import { ShutterlineError } from "../../../support/errors.ts";
import type { EntropyReader, HuffmanTable } from "./entropy.ts";
import { type Component, type Frame, ZIGZAG } from "./frame.ts";
import { writeBlock } from "./idct.ts";

/** What the segments before a scan have defined. */
export interface Tables {
  /** By the byte that names each: its class (0 for DC, 1 for AC) times 16, plus its number. */
  readonly huffman: (HuffmanTable | undefined)[];
  readonly quantizers: (Uint16Array | undefined)[];
  /** MCUs between restart markers, or 0. */
  restartInterval: number;
}

/** A component's part in a scan. A table that the scan does not use may be missing. */
interface Member {
  readonly component: Component;
  readonly dc: HuffmanTable;
  readonly ac: HuffmanTable;
  lastDc: number;
}

export class Scan {
  readonly #members: Member[] = [];
  /** The band of coefficients, and the lowest bit of them that this scan gives. */
  readonly #first: number;
  readonly #last: number;
  readonly #shift: number;
  readonly #refines: boolean;
  readonly #block = new Int16Array(64);
  /** How many more blocks have no new coefficient in the band. */
  #emptyRun = 0;

  constructor(header: Uint8Array, readonly frame: Frame, readonly tables: Tables, readonly reader: EntropyReader) {
    const count = header[0];
    // Some cameras write zeros for the band of a sequential scan.
    const [first, last, bits] = frame.progressive ? header.subarray(1 + 2 * count) : [0, 63, 0];
    this.#first = first;
    this.#last = last;
    this.#shift = bits & 15;
    this.#refines = bits > 15;
    if (!(count > 0 && header.length >= 4 + 2 * count && first <= last && last < 64)) reader.fail();
    for (let i = 0; i < count; i++) this.#members.push(this.#memberOf(header[1 + 2 * i], header[2 + 2 * i]));
  }

  decode(): void {
    const { frame, reader, tables: { restartInterval } } = this;
    const members = this.#members;
    // A component that is alone in its scan comes block by block, without the padding to whole MCUs.
    const alone = members.length === 1 ? members[0].component : undefined;
    const across = alone ? Math.ceil(alone.width / 8) : frame.mcusAcross;
    const down = alone ? Math.ceil(alone.height / 8) : frame.mcusDown;
    for (let row = 0, mcu = 0; row < down; row++) {
      for (let column = 0; column < across; column++, mcu++) {
        if (restartInterval > 0 && mcu > 0 && mcu % restartInterval === 0) this.#restart(mcu / restartInterval - 1);
        if (alone) this.#readBlock(members[0], row * alone.blocksAcross + column);
        else for (const member of members) this.#readBlocksOfMcu(member, row, column);
      }
      reader.requireRealBits();
    }
    if (this.#shift > 0) return;
    for (const { component } of members) component.finished.fill(true, this.#first, this.#last + 1);
  }

  #memberOf(id: number, tableIds: number): Member {
    // Some programs give every component the same id.
    const isFree = (component: Component): boolean => !this.#members.some((member) => member.component === component);
    const component = this.frame.components.find((one) => one.id === id && isFree(one)) ?? this.reader.fail();
    component.quantizer ??= this.tables.quantizers[component.quantizerId] ?? this.reader.fail();
    const dc = this.tables.huffman[tableIds >> 4];
    const ac = this.tables.huffman[16 + (tableIds & 15)];
    if ((!dc && this.#first === 0 && !this.#refines) || (!ac && this.#last > 0)) {
      throw new ShutterlineError("the JPEG lacks a Huffman table, as frames of Motion JPEG do; save it as a plain one");
    }
    return { component, dc: dc!, ac: ac!, lastDc: 0 };
  }

  #restart(index: number): void {
    this.reader.restart(index);
    this.#emptyRun = 0;
    for (const member of this.#members) member.lastDc = 0;
  }

  #readBlocksOfMcu(member: Member, row: number, column: number): void {
    const { across, down, blocksAcross } = member.component;
    for (let y = 0; y < down; y++) {
      for (let x = 0; x < across; x++) this.#readBlock(member, (row * down + y) * blocksAcross + column * across + x);
    }
  }

  #readBlock(member: Member, block: number): void {
    const { coefficients } = member.component;
    const at = 64 * block;
    if (!this.frame.progressive) {
      this.#block.fill(0);
      this.#block[0] = this.#readDc(member);
      this.#readBand(member.ac, 1, this.#block, 0);
      writeBlock(member.component, block, this.#block, 0);
    } else if (this.#first === 0) {
      coefficients[at] |= (this.#refines ? this.reader.unsigned(1) : this.#readDc(member)) << this.#shift;
    } else if (this.#refines) this.#refineBand(member.ac, coefficients, at);
    else if (this.#emptyRun > 0) this.#emptyRun--;
    else this.#readBand(member.ac, this.#first, coefficients, at);
  }

  #readDc(member: Member): number {
    return member.lastDc += this.reader.signed(this.reader.symbol(member.dc) & 15);
  }

  /** Each symbol is a run of zeros and the length of the value that follows. */
  #readBand(table: HuffmanTable, first: number, coefficients: Int16Array, at: number): void {
    const { reader } = this;
    for (let k = first; k <= this.#last; k++) {
      const symbol = reader.symbol(table);
      const run = symbol >> 4;
      const length = symbol & 15;
      if (length === 0 && run < 15) {
        if (this.frame.progressive) this.#emptyRun = (1 << run) + reader.unsigned(run) - 1;
        return;
      }
      k += run;
      if (length === 0) continue;
      if (k > 63) reader.fail();
      coefficients[at + ZIGZAG[k]] = reader.signed(length) << this.#shift;
    }
  }

  /** Gives the next bit of each coefficient. Runs count only those that are still zero. */
  #refineBand(table: HuffmanTable, coefficients: Int16Array, at: number): void {
    const { reader } = this;
    let k = this.#first;
    while (this.#emptyRun === 0 && k <= this.#last) {
      const symbol = reader.symbol(table);
      const run = symbol >> 4;
      const isNew = (symbol & 15) !== 0;
      if (!isNew && run < 15) this.#emptyRun = (1 << run) + reader.unsigned(run);
      else {
        const value = isNew ? reader.signed(1) << this.#shift : 0;
        k = this.#refinePast(run, k, coefficients, at);
        if (k <= this.#last) coefficients[at + ZIGZAG[k++]] = value;
      }
    }
    if (this.#emptyRun === 0) return;
    this.#refinePast(64, k, coefficients, at);
    this.#emptyRun--;
  }

  /** Passes `zeros` zeros from `from`, adding a bit to each other coefficient, and returns the next zero's place. */
  #refinePast(zeros: number, from: number, coefficients: Int16Array, at: number): number {
    const bit = 1 << this.#shift;
    let k = from;
    for (; k <= this.#last; k++) {
      const place = at + ZIGZAG[k];
      const value = coefficients[place];
      if (value === 0) {
        if (zeros-- === 0) break;
      } else if (this.reader.unsigned(1) === 1) coefficients[place] = value > 0 ? value + bit : value - bit;
    }
    return k;
  }
}

/** A JPEG's frame header, and the planes that its scans fill. Terms are those of ITU-T T.81. */

import { ShutterlineError } from "../../../support/errors.ts";
import { requireImageSize } from "../../../support/image.ts";

export interface Component {
  readonly id: number;
  /** Its blocks in each minimum coded unit (MCU). */
  readonly across: number;
  readonly down: number;
  /** The samples that show. */
  readonly width: number;
  readonly height: number;
  /** Blocks in a row of `samples` and `coefficients`, which are padded to whole MCUs. */
  readonly blocksAcross: number;
  readonly samples: Uint8Array;
  /** 64 for each block of a progressive frame. A sequential one turns each block into samples at once. */
  readonly coefficients: Int16Array;
  readonly quantizerId: number;
  /** The table as it stood at the component's first scan; a later one may take its number. */
  quantizer?: Uint16Array;
  /** Whether each coefficient has been given down to its last bit. */
  readonly finished: boolean[];
}

export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly progressive: boolean;
  /** The size of an MCU, in blocks of the finest component. */
  readonly mostAcross: number;
  readonly mostDown: number;
  readonly mcusAcross: number;
  readonly mcusDown: number;
  readonly components: readonly Component[];
}

/** The place in a block, row by row, of each coefficient in the order of the file. */
export const ZIGZAG: Uint8Array = Uint8Array.from({ length: 64 }, (_, i) => i).sort((a, b) => rankOf(a) - rankOf(b));

function rankOf(place: number): number {
  const row = place >> 3;
  const column = place & 7;
  return 8 * (row + column) + ((row + column) % 2 === 1 ? row : column);
}

export function damagedAt(at: number): ShutterlineError {
  return new ShutterlineError(`the JPEG is damaged at byte ${at}; copy or export it again`);
}

export function cutShortAt(at: number): ShutterlineError {
  return new ShutterlineError(`the JPEG is cut short at byte ${at}; copy or export it again`);
}

/** `at` is the header's place in the file. */
export function readFrame(header: Uint8Array, progressive: boolean, at: number): Frame {
  const count = header[5];
  if (![1, 3, 4].includes(count) || header.length < 6 + 3 * count) throw damagedAt(at);
  const height = header[1] << 8 | header[2];
  const width = header[3] << 8 | header[4];
  requireImageSize(width, height);
  const specs = Array.from({ length: count }, (_, i) => {
    const [id, sampling, quantizerId] = header.subarray(6 + 3 * i);
    return { id, across: sampling >> 4, down: sampling & 15, quantizerId };
  });
  if (specs.some(({ across, down }) => Math.min(across, down) < 1 || Math.max(across, down) > 4)) throw damagedAt(at);
  const mostAcross = Math.max(...specs.map(({ across }) => across));
  const mostDown = Math.max(...specs.map(({ down }) => down));
  const mcusAcross = Math.ceil(width / 8 / mostAcross);
  const mcusDown = Math.ceil(height / 8 / mostDown);
  const components = specs.map((spec): Component => {
    const blocksAcross = mcusAcross * spec.across;
    const length = 64 * blocksAcross * mcusDown * spec.down;
    return {
      ...spec,
      width: Math.ceil(width * spec.across / mostAcross),
      height: Math.ceil(height * spec.down / mostDown),
      blocksAcross,
      samples: new Uint8Array(length),
      coefficients: new Int16Array(progressive ? length : 0),
      quantizer: undefined,
      finished: new Array(64).fill(false),
    };
  });
  return { width, height, progressive, mostAcross, mostDown, mcusAcross, mcusDown, components };
}

/** Where each glyph of a `text` element goes. A chunk is the characters from one that has a place of its own to the next. */

import { type Matrix, multiply, type Point, poseMatrix } from "../../../geometry/matrix.ts";
import { measurePath } from "../../../geometry/measure.ts";
import type { Path } from "../../../geometry/path.ts";
import type { Face } from "../../../text/face.ts";
import { FontStack } from "../../../text/font_stack.ts";
import type { PlacedGlyph } from "../../../text/glyphs.ts";
import type { TextStyle } from "../../../text/settings.ts";
import type { Context, Host } from "../built.ts";
import { type Length, type Metrics, parseLength, parseNumber, resolve } from "../lengths.ts";
import { translation } from "../transforms.ts";
import type { Element } from "../xml.ts";
import { type Character, lineOf, type Owner } from "./characters.ts";
import type { Fonts } from "./fonts.ts";

/** A glyph that takes room, with its accents. Its own space has the pen at the origin. */
export interface Cell {
  readonly character: Character;
  readonly glyphs: PlacedGlyph[];
  readonly face: Face;
  readonly size: number;
  readonly advance: number;
  matrix: Matrix;
}

/** A cell on its way. */
interface Slot {
  readonly cell: Cell;
  x: number;
  readonly y: number;
  stretch: number;
}

const SHARE_BEFORE = { start: 0, middle: 0.5, end: 1 };

export class TextPlacer {
  readonly cells: Cell[] = [];
  readonly #styles = new Map<Owner, { style: TextStyle; face: Face }>();
  #pen: Point = [0, 0];
  /** Where the latest text on a path ended. */
  #pathEnd: Point = [0, 0];

  /** `pathOf` gives what a `textPath` follows. */
  constructor(
    readonly host: Host,
    readonly fonts: Fonts,
    readonly context: Context,
    readonly pathOf: (element: Element) => Path | undefined,
  ) {}

  place(characters: readonly Character[]): void {
    let first = 0;
    for (let end = 1; end <= characters.length; end++) {
      const next = characters[end];
      const { path } = characters[first].owner;
      if (next && next.owner.path === path && next.x === undefined && (next.y === undefined || path)) continue;
      this.#placeChunk(characters.slice(first, end), characters[first - 1]?.owner.path !== path);
      first = end;
    }
  }

  fontOf(owner: Owner): { style: TextStyle; face: Face } {
    if (!this.#styles.has(owner)) {
      const style = this.fonts.styleOf(owner.style, this.#metricsOf(owner));
      this.#styles.set(owner, { style, face: new FontStack(style).primary });
    }
    return this.#styles.get(owner)!;
  }

  #metricsOf({ style }: Owner): Metrics {
    return this.host.metricsOf({ style, viewport: this.context.viewport });
  }

  #placeChunk(characters: readonly Character[], changesPath: boolean): void {
    const [first] = characters;
    const { path, style: { direction, "text-anchor": anchor } } = first.owner;
    const [penX, penY] = !changesPath ? this.#pen : path ? [0, 0] : this.#pathEnd;
    const slots = this.#slotsOf(characters, first.x ?? penX, path ? penY : first.y ?? penY);
    if (slots.length === 0) return;
    this.#fitLengths(slots);
    const endOf = ({ x, stretch, cell }: Slot): number => x + stretch * cell.advance;
    const width = slots.reduce((most, slot) => Math.max(most, endOf(slot)), -Infinity) - slots[0].x;
    const shift = -width * (direction === "rtl" ? 1 - SHARE_BEFORE[anchor] : SHARE_BEFORE[anchor]);
    const last = slots.at(-1)!;
    this.#pen = [endOf(last) + this.fontOf(last.cell.character.owner).style.letterSpacing, last.y];
    const along = path && this.#follower(path, first.owner);
    for (const { cell, x, y, stretch } of slots) {
      const turned = poseMatrix(0, 0, cell.character.rotate ?? 0, [stretch, 1], [0, 0]);
      const own = multiply(turned, translation(0, this.#dropOf(cell)));
      const half = stretch * cell.advance / 2;
      const place = along ? along(x + shift + half) : translation(x + shift + half, 0);
      if (!place) continue;
      cell.matrix = multiply(multiply(place, translation(-half, y)), own);
      this.cells.push(cell);
    }
    const final = this.cells.at(-1);
    if (along && final) {
      this.#pathEnd = [
        final.matrix[0] * final.advance + final.matrix[4],
        final.matrix[1] * final.advance + final.matrix[5],
      ];
    }
  }

  #slotsOf(characters: readonly Character[], startX: number, startY: number): Slot[] {
    const pieces = characters.map(({ text, owner }) => ({ text, style: this.fontOf(owner).style }));
    const isPlain = characters.every(({ dx, dy, rotate }, i) => !rotate && (i === 0 || !dx && !dy));
    // An underline tells where each glyph's room starts and ends, and keeps the spaces in the list.
    const underlined = pieces.map(({ text, style }) => ({ text, style: { ...style, underline: true } }));
    const { glyphs } = this.fonts.layOut(underlined, { direction: characters[0].owner.style.direction }, isPlain);
    const slots: Slot[] = [];
    const seen = new Set<Character>();
    let [x, y, origin] = [startX, startY, 0];
    for (const glyph of glyphs) {
      const { underline: room } = glyph;
      const character = characters[glyph.piece];
      if (room || slots.length === 0) {
        const { owner } = character;
        if (!seen.has(character)) [x, y] = [x + (character.dx ?? 0), y + (character.dy ?? 0)];
        seen.add(character);
        origin = room?.left ?? glyph.x;
        const added = /[ \u00a0]/.test(character.text) ? this.#ofFont(owner.style["word-spacing"], owner) : 0;
        const advance = (room?.right ?? origin) - origin + added;
        slots.push({
          cell: {
            character,
            glyphs: [],
            face: this.fontOf(owner).face,
            size: glyph.size,
            advance,
            matrix: translation(0, 0),
          },
          x: x + origin,
          y,
          stretch: 1,
        });
        x += added;
      }
      slots.at(-1)!.cell.glyphs.push({ ...glyph, x: glyph.x - origin, underline: undefined });
    }
    return slots;
  }

  /** `textLength`, for each stretch of a chunk that has one. */
  #fitLengths(slots: readonly Slot[]): void {
    const fitterOf = ({ cell }: Slot): Owner | undefined =>
      lineOf(cell.character.owner).find(({ element }) => element.attributes.textLength);
    let added = 0;
    for (let first = 0, end = 1; first < slots.length; first = end++) {
      const fitter = fitterOf(slots[first]);
      while (end < slots.length && fitterOf(slots[end]) === fitter) end++;
      const own = slots.slice(first, end);
      const start = own[0].x;
      const width = own.at(-1)!.x + own.at(-1)!.cell.advance - start;
      const length = fitter && parseLength(fitter.element.attributes.textLength!);
      const wanted = length && length.value >= 0 && width > 0
        ? resolve(length, "width", this.#metricsOf(fitter))
        : width;
      const stretches = fitter?.element.attributes.lengthAdjust?.trim() === "spacingAndGlyphs";
      own.forEach((slot, i) => {
        if (stretches) slot.stretch = wanted / width || 1;
        slot.x = added +
          (stretches ? start + (slot.x - start) * slot.stretch : slot.x + (wanted - width) * i / (own.length - 1 || 1));
      });
      added += wanted - width;
    }
  }

  /** A length whose percentages are of the font size. */
  #ofFont(length: Length, owner: Owner): number {
    const size = owner.style["font-size"].value;
    return resolve(length, "width", { ...this.#metricsOf(owner), viewport: { width: size, height: size } });
  }

  /** How far below the pen its alphabetic baseline is. */
  #dropOf({ character: { owner }, face: { ascent, descent, xHeight }, size }: Cell): number {
    const { "alignment-baseline": own, "dominant-baseline": dominant } = owner.style;
    const drops: Record<string, number | undefined> = {
      "before-edge": ascent,
      top: ascent,
      hanging: 0.8 * ascent,
      mathematical: ascent / 2,
      central: (ascent - descent) / 2,
      middle: xHeight / 2,
      ideographic: -descent,
      "after-edge": -descent,
      bottom: -descent,
    };
    const name = (own === "auto" || own === "baseline" ? dominant : own).replace("text-", "");
    const raised = lineOf(owner).reduce(
      (sum, each) => sum + (each.parent ? this.#ofFont(each.style["baseline-shift"], each) : 0),
      0,
    );
    return size * (Object.hasOwn(drops, name) ? drops[name]! : 0) - raised;
  }

  /** From a distance along a `textPath` to the space there, if the path reaches so far. */
  #follower(element: Element, owner: Owner): (distance: number) => Matrix | undefined {
    const measure = measurePath(this.pathOf(element) ?? []);
    const given = this.host.source.attribute([element], "startOffset", parseLength);
    const { length } = measure;
    const target = element.href === undefined ? undefined : this.host.source.follow(element.href, element);
    const unit = given?.unit === "%" ? 1 : length / (parseNumber(target?.attributes.pathLength ?? "") ?? length) || 1;
    const start = given
      ? unit * resolve(given, "width", { ...this.#metricsOf(owner), viewport: { width: length, height: 0 } })
      : 0;
    const isReversed = element.attributes.side?.trim() === "right";
    return (offset) => {
      const distance = start + offset;
      const pose = distance >= 0 && distance <= length
        ? measure.poseAt(isReversed ? length - distance : distance)
        : undefined;
      if (!pose) return undefined;
      const [cos, sin] = [pose.tangentX, pose.tangentY].map((value) => isReversed ? -value : value);
      return [cos, sin, -sin, cos, pose.x, pose.y];
    };
  }
}

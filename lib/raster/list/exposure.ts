/**
 * One or two passes of a frame, seen together. Entries that belong to the same node in both are paired into one item, so
 * that a pixel can be judged over all their samples at once. Any pairing that keeps the order gives the right picture;
 * a good one gives it sooner.
 */

import * as L from "./display_list.ts";
import { measureExtents } from "./extents.ts";

/** A job draws this many passes together, which makes the default 64 samples one job. */
export const EXPOSURE_PASSES = 2;

/** In place of an entry, for a list that the item is not in. */
export const ABSENT = -1;

// Fields of an item: its entry in each list, then, as in a list, where a group's content and clip start.
const FIRST_CHILD = 2;
const FIRST_CLIP = 3;
const SIZE = 4;

/** Items are back to front, and a group comes after its content. */
export class Exposure {
  readonly sampleCount: number;
  itemCount = 0;
  /** Left, top, right and bottom of each item, in whole pixels. */
  readonly boxes: Int32Array;
  readonly #items: Int32Array;
  readonly #itemsOfEntries: Int32Array[] = [];

  constructor(readonly lists: readonly L.DisplayList[]) {
    const [one, other = one] = lists;
    const alike = haveSameTree(one, other);
    this.sampleCount = lists.reduce((sum, list) => sum + list.dx.length, 0);
    this.#items = new Int32Array(SIZE * (one.nodes.length + (alike ? 0 : other.nodes.length)));
    if (alike) this.#pairInOrder();
    else this.#pairSiblings(siblings(one, 0, one.nodes.length), siblings(other, 0, other.nodes.length));
    this.boxes = this.#measure();
  }

  entryOf(item: number, pass: number): number {
    return this.#items[item * SIZE + pass];
  }

  itemOf(entry: number, pass: number): number {
    if (this.#itemsOfEntries[pass]) return this.#itemsOfEntries[pass][entry];
    const items = this.#itemsOfEntries[pass] = new Int32Array(this.lists[pass].nodes.length);
    for (let item = 0; item < this.itemCount; item++) {
      if (this.entryOf(item, pass) !== ABSENT) items[this.entryOf(item, pass)] = item;
    }
    return items[entry];
  }

  /** A pass in which the item has an entry. */
  passWith(item: number): number {
    return this.#items[item * SIZE] === ABSENT ? 1 : 0;
  }

  /** A field that all the item's entries agree on. */
  fieldOf(item: number, field: number): number {
    const pass = this.passWith(item);
    return this.lists[pass].entries[this.entryOf(item, pass) * L.ENTRY_SIZE + field];
  }

  /** The samples of one pass in which the item is drawn. */
  samplesOf(item: number, pass: number): number {
    const entry = this.entryOf(item, pass);
    return entry === ABSENT ? 0 : this.lists[pass].entries[entry * L.ENTRY_SIZE + L.SAMPLES];
  }

  isGroup(item: number): boolean {
    return this.#items[item * SIZE + FIRST_CHILD] < item;
  }

  hasBrushes(item: number): boolean {
    return this.fieldOf(item, L.FIRST_BRUSH) < this.fieldOf(item, L.END_BRUSH);
  }

  /** For a shape, the item itself. So the item before any on the same level is the one before this. */
  firstChild(item: number): number {
    return this.#items[item * SIZE + FIRST_CHILD];
  }

  firstClip(item: number): number {
    return this.#items[item * SIZE + FIRST_CLIP];
  }

  #pairInOrder(): void {
    const { entries, nodes } = this.lists[0];
    const both = this.lists.length > 1;
    for (let entry = 0, at = 0; entry < nodes.length; entry++, at += L.ENTRY_SIZE) {
      const isGroup = entries[at + L.KIND] === L.GROUP;
      const firstChild = isGroup ? entries[at + L.FIRST_CHILD] : entry;
      this.#add(entry, both ? entry : ABSENT, firstChild, isGroup ? entries[at + L.FIRST_CLIP] : entry);
    }
  }

  #pairSiblings(ones: readonly number[], others: readonly number[]): void {
    const [one, other] = this.lists;
    const toCome = new Map<number, number>();
    const keys = others.map((entry) => keyOf(other, entry));
    for (const key of keys) toCome.set(key, (toCome.get(key) ?? 0) + 1);
    let next = 0;
    const takeNext = (partner: number): void => {
      toCome.set(keys[next], toCome.get(keys[next])! - 1);
      this.#pair(partner, others[next++]);
    };
    for (const entry of ones) {
      const key = keyOf(one, entry);
      if (!toCome.get(key)) {
        this.#pair(entry, ABSENT);
        continue;
      }
      while (keys[next] !== key) takeNext(ABSENT);
      takeNext(entry);
    }
    while (next < others.length) takeNext(ABSENT);
  }

  #pair(a: number, b: number): void {
    const [one, other] = this.lists;
    const firstChild = this.itemCount;
    const isGroup = (a === ABSENT ? fieldIn(other, b, L.KIND) : fieldIn(one, a, L.KIND)) === L.GROUP;
    if (isGroup) this.#pairSiblings(contentOf(one, a), contentOf(other, b));
    const firstClip = this.itemCount;
    if (isGroup) this.#pairSiblings(clipOf(one, a), clipOf(other, b));
    this.#add(a, b, firstChild, firstClip);
  }

  #add(a: number, b: number, firstChild: number, firstClip: number): void {
    const items = this.#items;
    const at = SIZE * this.itemCount++;
    items[at] = a;
    items[at + 1] = b;
    items[at + FIRST_CHILD] = firstChild;
    items[at + FIRST_CLIP] = firstClip;
  }

  #measure(): Int32Array {
    const [one, other = one] = this.lists.map((list) => measureExtents(list).boxes);
    const boxes = new Int32Array(4 * this.itemCount);
    for (let item = 0, at = 0; item < this.itemCount; item++, at += 4) {
      const a = 4 * this.entryOf(item, 0);
      const b = 4 * this.entryOf(item, 1);
      const inOne = a >= 0 && !isEmptyAt(one, a);
      const inOther = b >= 0 && !isEmptyAt(other, b);
      for (let side = 0; side < 4; side++) {
        if (!inOther) boxes[at + side] = inOne ? one[a + side] : 0;
        else if (!inOne || side < 2 === other[b + side] < one[a + side]) boxes[at + side] = other[b + side];
        else boxes[at + side] = one[a + side];
      }
    }
    return boxes;
  }
}

function isEmptyAt(boxes: Int32Array, at: number): boolean {
  return boxes[at] >= boxes[at + 2] || boxes[at + 1] >= boxes[at + 3];
}

function fieldIn({ entries }: L.DisplayList, entry: number, field: number): number {
  return entries[entry * L.ENTRY_SIZE + field];
}

/** Entries may be paired only if this is the same: they come from one node, and are composited in the same way. */
function keyOf(list: L.DisplayList, entry: number): number {
  return list.nodes[entry] * 1024 + roleOf(list, entry);
}

function roleOf(list: L.DisplayList, entry: number): number {
  const { entries } = list;
  const at = entry * L.ENTRY_SIZE;
  const hasBrushes = entries[at + L.FIRST_BRUSH] < entries[at + L.END_BRUSH];
  const isGroup = entries[at + L.KIND] === L.GROUP;
  const special = isGroup ? entries[at + L.FIRST_CLIP] < entry : hasBrushes && L.isView(list, entry);
  const isLayer = !isGroup && L.isFadedLayer(list, entry);
  return entries[at + L.BLEND] << 4 | Number(isLayer) << 3 | Number(isGroup) << 2 | Number(hasBrushes) << 1 |
    Number(special);
}

function haveSameTree(one: L.DisplayList, other: L.DisplayList): boolean {
  if (one === other) return true;
  if (one.nodes.length !== other.nodes.length) return false;
  for (let entry = 0; entry < one.nodes.length; entry++) {
    if (one.nodes[entry] !== other.nodes[entry] || roleOf(one, entry) !== roleOf(other, entry)) return false;
    if (fieldIn(one, entry, L.KIND) !== L.GROUP) continue;
    if (fieldIn(one, entry, L.FIRST_CHILD) !== fieldIn(other, entry, L.FIRST_CHILD)) return false;
    if (fieldIn(one, entry, L.FIRST_CLIP) !== fieldIn(other, entry, L.FIRST_CLIP)) return false;
  }
  return true;
}

/** The entries on the top level of [first, end), back to front. */
function siblings({ entries }: L.DisplayList, first: number, end: number): number[] {
  const found: number[] = [];
  for (let entry = end - 1; entry >= first; entry = L.previousSibling(entries, entry)) found.push(entry);
  return found.reverse();
}

function contentOf(list: L.DisplayList, group: number): number[] {
  if (group === ABSENT) return [];
  return siblings(list, fieldIn(list, group, L.FIRST_CHILD), fieldIn(list, group, L.FIRST_CLIP));
}

function clipOf(list: L.DisplayList, group: number): number[] {
  return group === ABSENT ? [] : siblings(list, fieldIn(list, group, L.FIRST_CLIP), group);
}

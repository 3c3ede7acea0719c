/** The walk over the nodes that writes one pass's display list. */

import { WHITE } from "../../color/color.ts";
import { NORMAL } from "../../raster/blend.ts";
import type { ListBuilder, Matrices } from "../../raster/list_builder.ts";
import type { Pass } from "../../sampling/pattern.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { MAX_DEPTH } from "../../support/limits.ts";
import { labelOf, type Node, tooDeep } from "../node.ts";
import type { CommonValues } from "../nodes/common.ts";
import type { ChildList, GroupContent } from "../nodes/group.ts";
import { ShapeContent } from "../nodes/style.ts";
import type { Tracks } from "../property.ts";
import type { Track } from "../track.ts";
import { place } from "./placement.ts";
import { type Clock, type Run, runsOf, samplesWhere } from "./runs.ts";
import { emitShape } from "./shape.ts";
import { zipSlot } from "./zip.ts";

/** A node's coordinate system, and the samples in which it is drawn. */
interface Space {
  readonly samples: number;
  readonly clock: Clock;
  readonly matrices: Matrices;
  /** How it came about, for placing it again at the frame's time. */
  readonly origin?: { readonly tracks: Tracks<CommonValues>; readonly parent: Space };
  frozen?: Space;
}

export class TreeWalk {
  readonly #builder: ListBuilder;
  readonly #pass: Pass;
  readonly #frozenTimes: Float64Array;
  /** The way down to the node in hand. It is left as it is by a throw, for the message. */
  readonly #trail: { index: number; node: Node }[] = [];

  constructor(builder: ListBuilder, pass: Pass) {
    this.#builder = builder;
    this.#pass = pass;
    this.#frozenTimes = pass.times.map(() => pass.frameTime);
  }

  draw(children: Track<ChildList>, samples: number, matrices: Matrices): void {
    try {
      this.#drawChildren(children, { samples, clock: { times: this.#pass.times, zipped: false }, matrices });
    } catch (error) {
      if (error instanceof ShutterlineError && this.#trail.length > 0) {
        error.message = `${this.#whereabouts()}: ${error.message}`;
      }
      throw error;
    }
  }

  #whereabouts(): string {
    const steps = this.#trail.map(({ index }) => `children[${index}]`), { node } = this.#trail.at(-1)!;
    if (steps.length > 8) steps.splice(4, steps.length - 8, "…");
    return `${steps.join(".")} (${labelOf(node.type, node.id)})`;
  }

  #drawChildren(children: Track<ChildList>, space: Space): void {
    const lists = runsOf(children, space.samples, space.clock);
    if (lists.length === 1) {
      lists[0].value.forEach((node, index) => node && this.#visit(node, index, space.samples, space));
      return;
    }
    const longest = Math.max(...lists.map((list) => list.value.length));
    for (let index = 0; index < longest; index++) {
      for (const { samples, value: node } of zipSlot(lists, index)) this.#visit(node, index, samples, space);
    }
  }

  #visit(node: Node, index: number, samples: number, parent: Space): void {
    if (this.#trail.push({ index, node }) > MAX_DEPTH + 1) throw tooDeep();
    const { motionBlur } = node.tracks as Tracks<CommonValues>;
    let blurred = samples;
    if (motionBlur !== true) {
      const clock = { times: this.#frozenTimes, zipped: node.zipped };
      blurred = samplesWhere(runsOf(motionBlur, samples, clock), Boolean);
      if (blurred !== samples) this.#drawNode(node, samples & ~blurred, this.#frozen(parent));
    }
    if (blurred !== 0) this.#drawNode(node, blurred, parent);
    this.#trail.pop();
  }

  /** The same space as it is at the frame's time. */
  #frozen(space: Space): Space {
    if (space.clock.times === this.#frozenTimes) return space;
    const { samples, origin } = space, clock = { times: this.#frozenTimes, zipped: space.clock.zipped };
    return space.frozen ??= {
      samples,
      clock,
      matrices: origin
        ? place(this.#builder.matrices, origin.tracks, this.#frozen(origin.parent).matrices, samples, clock)
        : space.matrices,
    };
  }

  #drawNode(node: Node, candidates: number, parent: Space): void {
    const tracks = node.tracks as Tracks<CommonValues>;
    const clock = node.zipped === parent.clock.zipped ? parent.clock : { ...parent.clock, zipped: node.zipped };
    const visible = samplesWhere(runsOf(tracks.visible, candidates, clock), Boolean);
    const opacities = runsOf(tracks.opacity, visible, clock).filter(isSeen), samples = samplesWhere(opacities, Boolean);
    if (samples === 0) return;

    const matrices = place(this.#builder.matrices, tracks, parent.matrices, samples, clock), { content } = node;
    if (content instanceof ShapeContent) emitShape(this.#builder, content, samples, clock, matrices, opacities);
    else this.#drawGroup(content as GroupContent, { samples, clock, matrices, origin: { tracks, parent } }, opacities);
  }

  #drawGroup({ children }: GroupContent, space: Space, opacities: readonly Run<number>[]): void {
    const builder = this.#builder, first = builder.entryCount;
    this.#drawChildren(children, space);
    if (builder.entryCount === first || opacities.every((run) => run.value >= 1)) return;
    for (const { samples, value } of opacities) builder.addInk(samples, WHITE, Math.min(1, value));
    builder.addGroup(space.samples, NORMAL, first, builder.entryCount);
  }
}

function isSeen(opacity: Run<number>): boolean {
  return opacity.value > 0;
}

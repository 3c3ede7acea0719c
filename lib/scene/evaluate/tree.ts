/** The walk over the nodes that writes one pass's display list. */

import { ADD, BLEND_NAMES, NORMAL } from "../../raster/channels/blend.ts";
import { lowestBit } from "../../support/bits.ts";
import { ShutterlineError } from "../../support/errors.ts";
import { MAX_DEPTH } from "../../support/limits.ts";
import { lastAtMost, TIME_DUST } from "../../support/numbers.ts";
import { EmbedContent } from "../film/embed.ts";
import { FlowContent } from "../layout/flow.ts";
import { type Node, tooDeep } from "../node.ts";
import { type CommonValues, NO_POSE } from "../nodes/common.ts";
import { type ChildList, DerivedGroupContent, type GroupContent } from "../nodes/group.ts";
import { ShapeContent } from "../nodes/style.ts";
import type { Tracks } from "../property.ts";
import type { SceneData } from "../scene_data.ts";
import { MESH } from "../solid/mesh.ts";
import { ViewContent } from "../solid/view3d.ts";
import { standIn, withinScene } from "../timeline/overrides.ts";
import { type Drawable, drawWithEffects, hasEffects } from "./effects.ts";
import { CUT, describePath, type Step, TILE } from "./node_path.ts";
import { ownClockOf } from "./own_clock.ts";
import { place } from "./placement.ts";
import { emitPlainShape, type PlainShape, plainShapeOf } from "./plain.ts";
import type { Readings } from "./readings.ts";
import { type Run, runsOf, samplesWhere, stopped } from "./runs.ts";
import { drawInFrame, isInSight } from "./scene_frame.ts";
import { emitPaintOp, emitShape, isLone, OPAQUE } from "./shape.ts";
import { narrowed, type Space } from "./space.ts";
import { emitView, type Lens } from "./view.ts";
import type { Visits } from "./visits.ts";
import { zipSlot } from "./zip.ts";

const BLENDS: Record<string, number> = {
  ...Object.fromEntries(BLEND_NAMES.map((name, mode) => [name, mode])),
  "plus-lighter": ADD,
};

const MANY_CHILDREN = 1000;

type Root = Pick<SceneData, "children" | "cuts">;

export interface WalkOptions {
  readonly lens: Lens;
  /** Whether to leave out most of any long list of children. That is enough to tell whether much has changed. */
  readonly sparse?: boolean;
  /** Where to note the properties of each node, at the first sample. */
  readonly readings?: Readings;
  /** With this, only what nodes cover is drawn. */
  readonly visits?: Visits;
}

export class TreeWalk {
  readonly #root: Root;
  readonly #lens: Lens;
  readonly #sparse: boolean;
  readonly #readings: Readings | undefined;
  readonly #visits: Visits | undefined;
  readonly #frozenSpaces = new Map<Space, Space>();
  readonly #nodePath: Step[] = [];

  constructor(root: Root, { lens, sparse = false, readings, visits }: WalkOptions) {
    this.#root = root;
    this.#lens = lens;
    this.#sparse = sparse;
    this.#readings = readings;
    this.#visits = visits;
  }

  draw(space: Space): void {
    const drawTile = (node: Node, inner: Space): void => this.#visit(standIn(node), TILE, inner.samples, inner);
    try {
      this.#drawScene(this.#root, {
        ...space,
        target: { ...space.target, drawTile, filtered: { texels: 0, work: 0 } },
      });
    } catch (error) {
      if (error instanceof ShutterlineError && this.#nodePath.length > 0) {
        error.message = `${describePath(this.#nodePath)}: ${error.message}`;
      }
      throw error;
    }
  }

  #drawScene({ cuts, children }: Root, space: Space): void {
    if (cuts) {
      const cutAt = (time: number): number => Math.max(0, lastAtMost(cuts.times, time + TIME_DUST));
      for (const { samples, value: cut } of runsOf(cutAt, space.samples, stopped(space.clock))) {
        this.#visit(cuts.shown[cut], CUT - cut, samples, space);
      }
    }
    this.#drawLists(runsOf(children, space.samples, space.clock), space);
  }

  /** `spaceOf` gives each child a space of its own. */
  #drawLists(lists: readonly Run<ChildList>[], space: Space, spaceOf?: (index: number) => Space): void {
    if (lists.length === 1) {
      const nodes = lists[0].value;
      const stride = this.#sparse && nodes.length > MANY_CHILDREN ? 8 : 1;
      for (let index = 0; index < nodes.length; index += stride) {
        if (nodes[index]) this.#visit(standIn(nodes[index]!), index, space.samples, spaceOf?.(index) ?? space);
      }
      return;
    }
    const longest = Math.max(...lists.map((list) => list.value.length));
    for (let index = 0; index < longest; index++) {
      const own = spaceOf?.(index) ?? space;
      for (const { samples, value: node } of zipSlot(lists, index)) this.#visit(node, index, samples, own);
    }
  }

  #visit(node: Node, index: number, samples: number, parent: Space): void {
    if (this.#nodePath.push({ index, node }) > MAX_DEPTH + 1) throw tooDeep();
    const { builder } = parent.target;
    const outer = builder.node;
    builder.node = Math.imul(outer ^ outer >>> 15, 0x2c1b3c6d) + index + 2 | 0;
    // A node that a function returned is seen only once, so there is nothing to gain by studying it.
    const studied = !(parent.target.flat || parent.clock.zipped || node.zipped);
    if (studied && node.shortCut === undefined) node.shortCut = plainShapeOf(node);
    if (studied && node.shortCut) emitPlainShape(node.shortCut as PlainShape, samples, parent);
    else if (this.#visits) this.#drawVisiting(node, index, samples, parent);
    else this.#drawInFull(node, samples, parent);
    builder.node = outer;
    if (this.#readings) this.#note(node, parent);
    this.#nodePath.pop();
  }

  #drawVisiting(node: Node, index: number, samples: number, parent: Space): void {
    this.#visits!.visit(node, index, parent, () => this.#drawInFull(node, samples, parent));
  }

  #note(node: Node, { clock }: Space): void {
    this.#readings?.note(() => `${describePath(this.#nodePath)}: `, node, clock.times[0]);
  }

  #drawInFull(node: Node, samples: number, parent: Space): void {
    if (node.definition === MESH) throw new ShutterlineError("a mesh can be drawn only inside a view3d");
    const { motionBlur } = node.tracks as Tracks<CommonValues>;
    let blurred = samples;
    if (motionBlur !== true) {
      const clock = { times: parent.clock.frameTimes, zipped: node.zipped };
      blurred = samplesWhere(runsOf(motionBlur, samples, clock), Boolean);
      if (blurred !== samples) this.#drawNode(node, samples & ~blurred, this.#frozen(parent));
    }
    if (blurred !== 0) this.#drawNode(node, blurred, parent);
  }

  /** The same space as it is at the frame's time. */
  #frozen(space: Space): Space {
    if (space.clock.times === space.clock.frameTimes) return space;
    if (!this.#frozenSpaces.has(space)) {
      const { target, samples, origin } = space;
      const clock = stopped(space.clock);
      const outer = origin && this.#frozen(origin.parent).matrices;
      const matrices = origin
        ? withinScene(clock.scene, () => place(target.builder.matrices, origin.pose, outer!, samples, clock))
        : space.matrices;
      this.#frozenSpaces.set(space, { target, samples, clock, matrices, origin });
    }
    return this.#frozenSpaces.get(space)!;
  }

  #drawNode(node: Node, candidates: number, parent: Space): void {
    const tracks = node.tracks as Tracks<CommonValues>;
    const { target } = parent;
    const clock = node.zipped === parent.clock.zipped ? parent.clock : { ...parent.clock, zipped: node.zipped };
    const visible = samplesWhere(runsOf(tracks.visible, candidates, clock), Boolean);
    const opacities = target.flat || tracks.opacity === 1 ? OPAQUE : runsOf(tracks.opacity, visible, clock);
    const samples = visible & samplesWhere(opacities, isPositive);
    if (samples === 0) return;

    const matrices = place(target.builder.matrices, tracks, parent.matrices, samples, clock);
    const { content } = node;
    const space = { target, samples, clock, matrices, origin: { pose: tracks, parent } };
    // A lone fill or stroke can take the node's opacity and blend mode itself, with no group round it.
    const lone = content instanceof ShapeContent && !hasEffects(tracks) && isLone(content, space);
    for (const run of runsOf(target.flat ? "normal" : tracks.blend, samples, clock)) {
      const part = narrowed(space, run.samples);
      const blend = BLENDS[run.value];
      if (lone) emitPaintOp(content.paintOps[0], part, opacities, blend);
      else if (content instanceof ViewContent && !hasEffects(tracks)) this.#drawView(content, part, opacities, blend);
      else drawWithEffects(this.#drawableOf(node), part, opacities, blend);
    }
  }

  #drawGroup({ children, poseIn }: GroupContent, outer: Space): void {
    const { target, samples, clock } = outer;
    let space = outer;
    if (poseIn) {
      const pose = poseIn(clock.scene.width, clock.scene.height);
      const matrices = place(target.builder.matrices, pose, outer.matrices, samples, clock);
      space = { target, samples, clock, matrices, origin: { pose, parent: outer } };
    }
    this.#drawLists(runsOf(children, samples, clock), space);
  }

  #drawFlow(content: FlowContent, outer: Space): void {
    const { target, samples, clock } = outer;
    const { backdrop, poseOf } = content.inScene();
    if (backdrop) emitShape(backdrop, outer);
    this.#drawLists(runsOf(content.children, samples, clock), outer, (index) => {
      const pose = poseOf(index);
      const matrices = place(target.builder.matrices, pose, outer.matrices, samples, clock);
      return { target, samples, clock, matrices, origin: { pose, parent: outer } };
    });
  }

  #drawEmbed(content: EmbedContent, outer: Space): void {
    const { scene } = content;
    const step = this.#nodePath.at(-1)!;
    step.ownTime = undefined;
    const own = ownClockOf(content, outer.samples, outer.clock);
    if (!own) return;
    const space = { ...outer, ...own, origin: { pose: NO_POSE, parent: outer } };
    if (!isInSight(scene, space)) return;
    step.ownTime = own.clock.frameTimes[lowestBit(own.samples)];
    withinScene(scene, () => drawInFrame(scene, space, () => this.#drawScene(scene, space)));
    step.ownTime = undefined;
  }

  #drawView(content: ViewContent, space: Space, opacities: readonly Run<number>[], blend: number): void {
    emitView(content, space, opacities, blend, this.#lens, (node, index, action) => {
      this.#nodePath.push({ index, node });
      const result = action();
      this.#note(standIn(node), space);
      this.#nodePath.pop();
      return result;
    });
  }

  #drawableOf({ tracks, content }: Node): Drawable {
    // A layer may try its content at other times, and carry on after a throw.
    const depth = this.#nodePath.length;
    return {
      tracks: tracks as Tracks<CommonValues>,
      drawContent: (space) => {
        this.#nodePath.length = depth;
        if (content instanceof ShapeContent) emitShape(content, space);
        else if (content instanceof ViewContent) this.#drawView(content, space, OPAQUE, NORMAL);
        else if (content instanceof EmbedContent) this.#drawEmbed(content, space);
        else if (content instanceof FlowContent) this.#drawFlow(content, space);
        else if (content instanceof DerivedGroupContent) {
          this.#drawLists([{ samples: space.samples, value: content.childrenInScene() }], space);
        } else this.#drawGroup(content as GroupContent, space);
      },
      drawOther: (nodes, role, space) => {
        const lists = nodes.map(({ samples, value }) => ({ samples, value: [value] }));
        for (const { samples, value: node } of zipSlot(lists, 0)) this.#visit(node, role, samples, space);
      },
    };
  }
}

function isPositive(value: number): boolean {
  return value > 0;
}

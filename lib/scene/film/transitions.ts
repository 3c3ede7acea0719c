/** Transitions: each is a function from two pictures and its progress to the node that shows them. */

import { type Ease, type EaseFunction, parseEase } from "../../animation/ease.ts";
import type { Point } from "../../geometry/matrix.ts";
import { fields, oneOf } from "../../support/check.ts";
import { within } from "../../support/errors.ts";
import type { SceneNode } from "../node.ts";
import { group, type GroupProps } from "../nodes/group.ts";
import { path } from "../nodes/paths.ts";
import { circle, rect } from "../nodes/shapes.ts";
import { seconds } from "../timeline/timeline_clip.ts";

/** The options of `transition`. */
export interface TransitionOptions {
  /** In seconds, rounded to whole frames. The two parts overlap by this much. Default 0.5. */
  duration?: number;
  /** Default `"ease-in-out"`. */
  ease?: Ease;
  /** The way that the picture moves in a slide, or its edge in a wipe. Default `"left"`. */
  direction?: "left" | "right" | "up" | "down";
}

/** Where and when a transition takes place. */
export interface TransitionSetting {
  /** The sequence's, in pixels. */
  readonly width: number;
  /** The sequence's, in pixels. */
  readonly height: number;
  /** On the sequence's clock, which is also the one that the transition's node runs on. */
  readonly start: number;
  /** In seconds. */
  readonly duration: number;
}

/** Makes the node of a transition. `progress` goes from 0 to 1, eased. */
export type TransitionFunction = (
  from: SceneNode,
  to: SceneNode,
  progress: (time: number) => number,
  setting: TransitionSetting,
) => SceneNode;

/** What goes between two parts of a sequence. */
export interface Transition {
  /** In seconds. */
  readonly duration: number;
}

export interface Handover extends TransitionSetting {
  readonly from: SceneNode;
  readonly to: SceneNode;
  readonly progress: (time: number) => number;
  /** Whether `to` fills the frame and nothing shows through it, so that `from` need not be taken away behind it. */
  readonly covers: boolean;
  /** The same of `from`. */
  readonly covered: boolean;
}

type Maker = (handover: Handover, direction: Point) => SceneNode;

const holding = (node: SceneNode, props: GroupProps): SceneNode => group({ ...props, children: [node] });

const fade: Maker = ({ from, to, progress, covers, covered, width, height }) => {
  if (covers && covered) return group({ children: [from, holding(to, { opacity: progress })] });
  const children = [
    holding(from, { opacity: (t) => 1 - progress(t) }),
    holding(to, { opacity: progress, blend: "add" }),
  ];
  // The clip keeps the sum apart from what is behind it.
  return group({ children, clip: rect({ width: 3 * width, height: 3 * height }) });
};

/** Moves by whole frames: `ahead` of them at the end. */
function sliding({ progress, width, height }: Handover, [dx, dy]: Point, ahead: number): GroupProps {
  const share = (t: number): number => progress(t) + (ahead - 1);
  return dx === 0 ? { y: (t) => dy * height * share(t) } : { x: (t) => dx * width * share(t) };
}

const slide: Maker = (handover, direction) =>
  group({
    children: [
      holding(handover.from, sliding(handover, direction, 1)),
      holding(handover.to, sliding(handover, direction, 0)),
    ],
  });

const wipe: Maker = (handover, direction) => {
  const { from, to, width, height } = handover;
  // Wider than the frame across the motion, where a wide filter looks beyond it.
  const [across, down] = direction[0] === 0 ? [3 * width, height] : [width, 3 * height];
  const frame = rect({ x: width / 2, y: height / 2, width: across, height: down });
  const clipped = (node: SceneNode, ahead: number): SceneNode =>
    holding(node, { clip: holding(frame, sliding(handover, direction, ahead)) });
  return group({ children: [handover.covers ? from : clipped(from, 1), clipped(to, 0)] });
};

/** The camera goes forwards all the way: one picture grows past the frame as the next grows into it. */
const zoom: Maker = (handover, direction) => {
  const { from, to, progress, width, height } = handover;
  const anchor: Point = [width / 2, height / 2];
  return fade({
    ...handover,
    from: holding(from, { anchor, scale: (t) => 2 ** progress(t) }),
    to: holding(to, { anchor, scale: (t) => 2 ** (progress(t) - 1) }),
  }, direction);
};

const iris: Maker = ({ from, to, progress, covers, width, height }) => {
  const middle = { x: width / 2, y: height / 2 };
  const reach = Math.hypot(width, height) / 2;
  const radius = (t: number): number => reach * Math.max(0, progress(t));
  const outside = (t: number): string => {
    const r = radius(t);
    return `M${-width} ${-height}H${width}V${height}H${-width}Z M${r} 0A${r} ${r} 0 1 1 ${-r} 0A${r} ${r} 0 1 1 ${r} 0Z`;
  };
  return group({
    children: [
      covers ? from : holding(from, { clip: path({ ...middle, d: outside, fillRule: "evenodd" }) }),
      holding(to, { clip: circle({ ...middle, radius }) }),
    ],
  });
};

const MAKERS = { fade, slide, wipe, zoom, iris };
const DIRECTIONS = { left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1] } as const;

export class BuiltTransition implements Transition {
  constructor(
    readonly duration: number,
    readonly ease: EaseFunction,
    readonly make: (handover: Handover) => unknown,
  ) {}
}

/**
 * What goes between two parts of a `sequence`. A function of your own is called once for each place that it has.
 *
 * ```ts
 * import { group, transition } from "shutterline";
 *
 * transition("slide", { direction: "up", duration: 0.4 });
 * transition((from, to, progress) => group({ children: [to, group({ children: [from], rotation: (t) => 90 * progress(t) })] }));
 * ```
 */
export function transition(
  kind: "fade" | "slide" | "wipe" | "zoom" | "iris" | TransitionFunction,
  options: TransitionOptions = {},
): Transition {
  return within("transition", () => {
    const checks = { duration: seconds, ease: parseEase, direction: oneOf("left", "right", "up", "down") };
    const { duration = 0.5, ease = parseEase("ease-in-out"), direction = "left" } = fields(
      checks,
      options,
      "options",
      "",
    );
    if (typeof kind !== "function") {
      const make = MAKERS[oneOf(...Object.keys(MAKERS) as (keyof typeof MAKERS)[])(kind, "kind")];
      return new BuiltTransition(duration, ease, (handover) => make(handover, DIRECTIONS[direction]));
    }
    return new BuiltTransition(
      duration,
      ease,
      ({ from, to, progress, width, height, start, duration }) =>
        kind(from, to, progress, { width, height, start, duration }),
    );
  });
}

import { svg } from "./dom.ts";

/** Strokes on a grid of 20. */
const ICONS = {
  play: "M6 4l10 6-10 6z",
  pause: "M7 4v12M13 4v12",
  first: "M5 4v12M15 4l-7 6 7 6z",
  last: "M15 4v12M5 4l7 6-7 6z",
  back: "M12 5l-5 5 5 5",
  forward: "M8 5l5 5-5 5",
  loop: "M4 9V8a3 3 0 0 1 3-3h9l-2.5-2.5M16 11v1a3 3 0 0 1-3 3H4l2.5 2.5",
  in: "M9 4H5v12h4M10 10h6M13 7l3 3-3 3",
  out: "M11 4h4v12h-4M3 10h7M7 7l3 3-3 3",
  clear: "M6 6l8 8M14 6l-8 8",
  whole: "M3 5v10M17 5v10M6 10h8M8 8l-2 2 2 2M12 8l2 2-2 2",
  sound: "M3 8v4h3l4 4V4L6 8zM13 7.5a3.5 3.5 0 0 1 0 5M15 5a7 7 0 0 1 0 10",
  muted: "M3 8v4h3l4 4V4L6 8zM13 8l4 4M17 8l-4 4",
  minus: "M5 10h10",
  plus: "M5 10h10M10 5v10",
  up: "M10 16V4M5 9l5-5 5 5",
  down: "M10 4v12M5 11l5 5 5-5",
  bin: "M4 6h12M8 6V3h4v3M6 6l1 11h6l1-11",
  undo: "M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9",
  redo: "M13 4l4 4-4 4M17 8H8a4 4 0 0 0 0 8h3",
  select: "M5 3v13l4-3.5L15 12z",
  polygon: "M10 3l7 5-3 9H6L3 8z",
  freehand: "M3 15C5 2 10 2 9 10s5 8 8-4",
  rotate: "M16 10a6 6 0 1 1-2-4.5M15 2v4h-4",
  scale: "M3 10h7v7H3zM11 9l6-6M12 3h5v5",
  pivot: "M2 10h16M10 2v16M6 10a4 4 0 0 0 8 0a4 4 0 0 0-8 0",
  pan: "M2 10h16M10 2v16M8 4l2-2 2 2M8 16l2 2 2-2M4 8l-2 2 2 2M16 8l2 2-2 2",
};

export type IconName = keyof typeof ICONS;

export function icon(name: IconName): SVGElement {
  return svg("svg", { "viewBox": "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));
}

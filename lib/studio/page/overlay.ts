/** What is drawn over the picture: the chosen node, or the editor's onion skins, handles, pivot and sketch. */

import type { Point } from "../../geometry/matrix.ts";
import { byId, svg } from "./dom.ts";
import { outlineOf } from "./edit/document.ts";
import { neighbouringKeys, selectedOutline } from "./editing.ts";
import { currentDocument, state, watch } from "./state.ts";
import { currentPivot } from "./tools.ts";
import { currentView } from "./viewport.ts";

/** More handles than this would hide the shape. Its vertices can still be dragged. */
const MAX_HANDLES = 400;

export function startOverlay(): void {
  watch(
    () => {
      const { selected, vertex, pivot, sketch, tool, onionSkins, playing } = state;
      const passing = [selected && !playing && state.frame, sketch.length > 0 && state.cursor, state.node];
      return [currentDocument(), currentView(), selected, vertex, pivot, sketch, tool, onionSkins, playing, ...passing];
    },
    () =>
      byId("overlay").replaceChildren(
        ...state.playing ? [] : [...chosenNode(), ...onionSkins(), ...selection(), ...sketch(), ...pivot()],
      ),
  );
}

function onBuiltScene([px, py]: Point): Point {
  const { zoom, x, y } = currentView();
  return [x + zoom * px, y + zoom * py];
}

function pathOf(points: readonly Point[], closed: boolean): string {
  return points.length === 0 ? "" : `M${points.map(onBuiltScene).join(" ")}${closed ? "Z" : ""}`;
}

/** Light on dark, so that it shows on any picture. */
function traced(d: string): SVGElement[] {
  return ["halo", "outline"].map((name) => svg("path", { class: name, d }));
}

function handles(points: readonly Point[], chosen?: number): SVGElement[] {
  return points.flatMap((point, i) => {
    const [cx, cy] = onBuiltScene(point);
    const isChosen = i === chosen;
    if (points.length > MAX_HANDLES && !isChosen) return [];
    return svg("circle", {
      class: isChosen ? "vertex chosen" : "vertex",
      cx,
      cy,
      r: isChosen ? 5 : points.length > 40 ? 2.5 : 4,
    });
  });
}

function chosenNode(): SVGElement[] {
  if (!state.node?.box || state.node.isAbsent) return [];
  const { box: { left, top, right, bottom }, polygons } = state.node;
  const shapes = polygons.length > 0 ? polygons : [[left, top, right, top, right, bottom, left, bottom]];
  const pointsOf = (coords: readonly number[]): Point[] =>
    Array.from({ length: coords.length / 2 }, (_, i) => [coords[2 * i], coords[2 * i + 1]]);
  return traced(shapes.map((coords) => pathOf(pointsOf(coords), true)).join(""));
}

function onionSkins(): SVGElement[] {
  return (state.onionSkins ? neighbouringKeys() : []).flatMap((frame, side) => {
    if (frame === undefined) return [];
    return svg("path", {
      class: side === 0 ? "before" : "after",
      d: pathOf(outlineOf(currentDocument()!, state.selected!, frame), true),
    });
  });
}

function selection(): SVGElement[] {
  const outline = selectedOutline();
  return outline
    ? [...traced(pathOf(outline, true)), ...state.tool === "select" ? handles(outline, state.vertex) : []]
    : [];
}

function sketch(): SVGElement[] {
  const { sketch, cursor, tool } = state;
  if (sketch.length === 0) return [];
  return [
    ...traced(pathOf(cursor ? [...sketch, cursor] : sketch, false)),
    ...tool === "polygon" ? handles(sketch, 0) : [],
  ];
}

function pivot(): SVGElement[] {
  const point = ["rotate", "scale", "pivot"].includes(state.tool) && currentPivot();
  return point ? traced(`M${onBuiltScene(point)}m-11 0h22m-11-11v22m-6-11a6 6 0 0 0 12 0a6 6 0 0 0-12 0`) : [];
}

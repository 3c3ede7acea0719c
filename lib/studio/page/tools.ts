/** What a press on the stage does, with each tool. */

import type { Point } from "../../geometry/matrix.ts";
import { chooseNodeAt } from "./chosen_node.ts";
import { byId, drag } from "./dom.ts";
import { outlineOf, polygonsOf } from "./edit/document.ts";
import { centerOf, distance, moved, surrounds, thinned, turned, vertexNear, withVertexNear } from "./edit/outlines.ts";
import { chooseTool, finishSketch, removeVertex, reshape, select, selectedOutline } from "./editing.ts";
import { currentDocument, state, type Tool, update, watch } from "./state.ts";
import { currentView, pan, scenePoint } from "./viewport.ts";

/** In pixels of the screen. */
const REACH = 8;
const SLACK = 3;
const FREEHAND_TOLERANCE = 1.5;
const ANGLE_STEP = Math.PI / 12;

const inScene = (pixels: number): number => pixels / currentView().zoom;

interface ToolBehaviour {
  readonly hint: string;
  readonly cursor: string;
  press(point: Point, event: PointerEvent): void;
}

const TOOLS: Record<Tool, ToolBehaviour> = {
  select: {
    hint:
      "Drag a vertex or a polygon to set a key here. Double-click an edge to add a vertex; Alt-click a vertex to delete it.",
    cursor: "default",
    press: pressToSelect,
  },
  polygon: {
    hint: "Click each vertex. To finish, click the first one again, double-click, or press Enter.",
    cursor: "crosshair",
    press(point) {
      const { sketch } = state;
      const isOn = (vertex: Point | undefined, reach: number): boolean =>
        vertex !== undefined && distance(vertex, point) <= inScene(reach);
      if (isOn(sketch[0], REACH) && sketch.length >= 3 || isOn(sketch.at(-1), SLACK)) finishSketch();
      else update({ sketch: [...sketch, point] });
    },
  },
  freehand: {
    hint: "Drag round the outline.",
    cursor: "crosshair",
    press(point) {
      update({ sketch: [point] });
      drag((event) => state.sketch.length > 0 && update({ sketch: [...state.sketch, scenePoint(event)] }), () => {
        const { sketch } = state;
        update({ sketch: [] });
        if (sketch.length > 1) finishSketch(thinned(sketch, inScene(FREEHAND_TOLERANCE)));
      });
    },
  },
  rotate: {
    hint: "Drag round the pivot; Shift snaps to 15°. Drag the pivot to move it.",
    cursor: "crosshair",
    press: (point) =>
      pressToTransform(point, (outline, pivot, to, snaps) => {
        const angleOf = ([x, y]: Point): number => Math.atan2(y - pivot[1], x - pivot[0]);
        const angle = angleOf(to) - angleOf(point);
        return turned(outline, pivot, snaps ? ANGLE_STEP * Math.round(angle / ANGLE_STEP) : angle);
      }),
  },
  scale: {
    hint: "Drag towards the pivot or away from it. Drag the pivot to move it.",
    cursor: "crosshair",
    press: (point) =>
      pressToTransform(
        point,
        (outline, pivot, to) => turned(outline, pivot, 0, distance(to, pivot) / distance(point, pivot)),
      ),
  },
  pivot: {
    hint: "Click where rotating and scaling should turn about.",
    cursor: "crosshair",
    press(point) {
      update({ pivot: point });
      drag((event) => update({ pivot: scenePoint(event) }));
    },
  },
  pan: { hint: "Drag to pan; the wheel zooms.", cursor: "grab", press: (_, event) => pan(event) },
};

export function currentPivot(): Point | undefined {
  return state.pivot ?? (state.selected && centerOf(selectedOutline()!));
}

/** A click that barely moves sets no key. */
function dragToReshape(from: Point, shapeAt: (to: Point, event: PointerEvent) => Point[]): void {
  const gesture = Symbol("drag");
  let moving = false;
  drag((event) => {
    moving ||= distance(scenePoint(event), from) > inScene(SLACK);
    if (moving) reshape(shapeAt(scenePoint(event), event), gesture);
  });
}

function pick(point: Point): void {
  const document = currentDocument()!;
  select(
    polygonsOf(document).findLast((address) => {
      const outline = outlineOf(document, address, state.frame);
      return surrounds(outline, point) || withVertexNear(outline, point, inScene(SLACK));
    }),
  );
}

function pressToSelect(point: Point, event: PointerEvent): void {
  const own = selectedOutline() ?? [];
  const vertex = vertexNear(own, point, inScene(REACH));
  if (vertex === undefined && !withVertexNear(own, point, inScene(REACH))) pick(point);
  update({ vertex });
  if (vertex !== undefined && event.altKey) return removeVertex();
  const outline = selectedOutline();
  if (outline === undefined) return pan(event);
  dragToReshape(point, ([x, y]) => {
    const shifted = moved(outline, x - point[0], y - point[1]);
    return vertex === undefined ? shifted : outline.with(vertex, shifted[vertex]);
  });
}

function pressToTransform(
  point: Point,
  transform: (outline: Point[], pivot: Point, to: Point, snaps: boolean) => Point[],
): void {
  if (state.selected === undefined) {
    const { pivot } = state;
    pick(point);
    update({ pivot });
  }
  const outline = selectedOutline();
  const pivot = currentPivot();
  if (outline === undefined || pivot === undefined) return;
  if (distance(point, pivot) <= inScene(REACH)) return drag((event) => update({ pivot: scenePoint(event) }));
  update({ pivot });
  dragToReshape(point, (to, event) => transform(outline, pivot, to, event.shiftKey));
}

function insertVertex(point: Point): void {
  const outline = selectedOutline() ?? [];
  const found = withVertexNear(outline, point, inScene(REACH));
  if (found && vertexNear(outline, point, inScene(REACH)) === undefined && reshape(found.outline)) {
    update({ vertex: found.index });
  }
}

export function startTools(): void {
  const stage = byId("stage");
  const isOnPicture = ({ target }: Event): boolean => !byId("notices").contains(target as Node);
  stage.addEventListener("pointerdown", (event) => {
    if (!isOnPicture(event) || event.button > 1) return;
    if (event.button === 0 && state.history === undefined) {
      drag(() => {}, (end) => {
        const isClick = Math.hypot(end.clientX - event.clientX, end.clientY - event.clientY) <= SLACK;
        if (isClick) chooseNodeAt(scenePoint(end), inScene(SLACK));
      });
    }
    if (event.button === 1 || state.history === undefined) return pan(event);
    update({ playing: false });
    TOOLS[state.tool].press(scenePoint(event), event);
  });
  stage.addEventListener(
    "dblclick",
    (event) => isOnPicture(event) && state.tool === "select" && insertVertex(scenePoint(event)),
  );
  watch(() => [state.frame], () => update({ vertex: undefined }));
  watch(() => [state.history === undefined], () => chooseTool("select"));
  watch(() => [state.tool, state.redrawing, state.history === undefined], () => {
    const { hint, cursor } = TOOLS[state.history ? state.tool : "pan"];
    byId("hint").textContent = state.redrawing ? `A new outline for this key. ${hint}` : hint;
    stage.style.cursor = state.history ? cursor : "default";
  });
}

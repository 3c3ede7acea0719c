/** The picture on the stage, with zoom and pan. */

import type { Point } from "../../geometry/matrix.ts";
import { byId, drag, styled } from "./dom.ts";
import { imageOf } from "./picture_cache.ts";
import { state, update, type View, watch } from "./state.ts";

const MARGIN = 28;
const LEAST_ZOOM = 0.02;
const MOST_ZOOM = 64;

let fitted: View = { zoom: 1, x: 0, y: 0 };

export function currentView(): View {
  return state.view ?? fitted;
}

export function scenePoint({ clientX, clientY }: MouseEvent): Point {
  const { left, top } = byId("stage").getBoundingClientRect();
  const { zoom, x, y } = currentView();
  return [(clientX - left - x) / zoom, (clientY - top - y) / zoom];
}

/** The scene's point `about` stays where it is. By default that is the middle of the stage. */
export function zoomBy(factor: number, about?: Point): void {
  const { zoom, x, y } = currentView();
  const { clientWidth, clientHeight } = byId("stage");
  const [px, py] = about ?? [(clientWidth / 2 - x) / zoom, (clientHeight / 2 - y) / zoom];
  const next = Math.max(LEAST_ZOOM, Math.min(MOST_ZOOM, zoom * factor));
  update({ view: { zoom: next, x: x + px * (zoom - next), y: y + py * (zoom - next) } });
}

export function pan(press: PointerEvent): void {
  const { zoom, x, y } = currentView();
  let hasMoved = false;
  drag(({ clientX, clientY }) => {
    const [dx, dy] = [clientX - press.clientX, clientY - press.clientY];
    // A click that wobbles must leave the picture fitted.
    hasMoved ||= Math.hypot(dx, dy) > 3;
    if (hasMoved) update({ view: { zoom, x: x + dx, y: y + dy } });
  });
}

function fit(): void {
  const { width = 1, height = 1 } = state.facts ?? {};
  const { clientWidth, clientHeight } = byId("stage");
  const zoom = Math.max(LEAST_ZOOM, Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height));
  fitted = { zoom, x: Math.round((clientWidth - zoom * width) / 2), y: Math.round((clientHeight - zoom * height) / 2) };
  update({});
}

export function startViewport(): void {
  const stage = byId("stage");
  const canvas = byId<HTMLCanvasElement>("picture");
  const context = canvas.getContext("2d")!;
  new ResizeObserver(fit).observe(stage);
  watch(() => [state.facts?.width, state.facts?.height], fit);
  watch(() => [currentView(), state.facts], () => {
    const { zoom, x, y } = currentView();
    const { width = 0, height = 0 } = state.facts ?? {};
    styled(byId("sheet"), { left: `${x}px`, top: `${y}px`, width: `${zoom * width}px`, height: `${zoom * height}px` });
    byId("sheet").dataset.zoom = `${zoom}`;
    canvas.style.imageRendering = zoom >= 2 ? "pixelated" : "auto";
  });
  watch(() => [state.picture], () => {
    if (state.picture === undefined) return context.clearRect(0, 0, canvas.width, canvas.height);
    const { frame, full } = state.picture;
    const image = imageOf(state.picture);
    if (canvas.width !== image.width || canvas.height !== image.height) {
      canvas.width = image.width;
      canvas.height = image.height;
    }
    context.putImageData(image, 0, 0);
    Object.assign(canvas.dataset, { frame, quality: full ? "full" : "draft" });
  });

  stage.addEventListener("wheel", (event) => {
    if (byId("error").contains(event.target as Node)) return;
    event.preventDefault();
    // A pinch comes as a wheel with Ctrl, in much smaller steps.
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoomBy(Math.exp(-Math.max(-150, Math.min(150, pixels * (event.ctrlKey ? 5 : 1))) / 500), scenePoint(event));
  }, { passive: false });
  stage.addEventListener("pointermove", (event) => update({ cursor: scenePoint(event) }));
  stage.addEventListener("pointerleave", () => update({ cursor: undefined }));
}

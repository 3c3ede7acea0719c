/** The loads of text, strokes and paints. At one frame a second, time counts frames. */

import { circle, group, linearGradient, path, rect, scene, text } from "shutterline";
import { formatPathData } from "../../lib/geometry/path_data.ts";
import { seededGenerator } from "../../lib/support/seeded.ts";
import { createCanvas, Path2D } from "../packages/skia.ts";
import { SEED, SIZE } from "./measure.ts";

const sceneOf = (children) => scene({ fps: 1, children, render: { shutter: 360 } });

/** 2,000 glyphs, scrolling. The twin fills the same outlines, since `fillText` would snap them to the pixel grid. */
export function textLoad() {
  const next = seededGenerator(SEED);
  const top = (t) => 110 - 9 * t;
  const word = () => Array.from({ length: 5 }, () => String.fromCharCode(97 + 26 * next())).join("");
  const lines = Array.from(
    { length: 25 },
    (_, i) => ({ text: Array.from({ length: 16 }, word).join(" "), size: 34, x: 90, y: 40 * i }),
  );
  const nodes = lines.map(text);
  const outlines = nodes.map((node) => new Path2D(formatPathData(node.content.paintOps[0].figure.path)));
  const twin = (context, t) => {
    context.fillStyle = "white";
    lines.forEach(({ x, y }, i) => {
      context.setTransform(1, 0, 0, 1, x, y + top(t));
      context.fill(outlines[i]);
    });
  };
  return { scene: sceneOf([group({ y: top, children: nodes })]), twin };
}

/** 3,142 counties, filled and stroked, zooming. The map is by Victor Cazanave (svg-maps, Unlicense). */
export function mapLoad() {
  const next = seededGenerator(SEED);
  const zoom = (t) => 1.7 * 1.02 ** t;
  const pen = { stroke: "white", strokeWidth: 0.4, lineJoin: "round" };
  const counties = [...Deno.readTextFileSync(new URL("usa-counties.svg", import.meta.url)).matchAll(/\sd="([^"]+)"/g)]
    .map(([, d]) => ({ d, fill: `hsl(${Math.round(180 + 90 * next())}, 60%, 45%)` }));
  const outlines = counties.map(({ d }) => new Path2D(d));
  const twin = (context, t) => {
    context.setTransform(zoom(t), 0, 0, zoom(t), 960 - 495 * zoom(t), 540 - 312 * zoom(t));
    Object.assign(context, { strokeStyle: pen.stroke, lineWidth: pen.strokeWidth, lineJoin: pen.lineJoin });
    counties.forEach(({ fill }, i) => {
      context.fillStyle = fill;
      context.fill(outlines[i]);
      context.stroke(outlines[i]);
    });
  };
  const children = counties.map((county) => path({ ...county, ...pen }));
  return { scene: sceneOf([group({ x: 465, y: 228, anchor: [495, 312], scale: zoom, children })]), twin };
}

/** 50 moving gradient cards, each with a disc that overhangs its corner, in a fading, clipped group. */
export function paintsLoad() {
  const next = seededGenerator(SEED);
  const color = () => `hsl(${Math.round(360 * next())}, 80%, 55%)`;
  const cards = Array.from({ length: Math.round(50 * SIZE) }, () => {
    const [x, y, vx, vy, angle, spin, phase] = [
      1920 * next(),
      1080 * next(),
      next() - 0.5,
      next() - 0.5,
      next() - 0.5,
      next() - 0.5,
      next(),
    ];
    return {
      motion: { x: (t) => x + 40 * vx * t, y: (t) => y + 40 * vy * t, rotation: (t) => 60 * angle + 4 * spin * t },
      opacity: (t) => 0.6 + 0.3 * Math.sin(6 * phase + 0.1 * t),
      stops: [[0, color()], [1, color()]],
    };
  });
  const children = cards.map(({ motion, opacity, stops }) =>
    group({
      ...motion,
      opacity,
      clip: rect({ width: 300, height: 200, radius: 28 }),
      children: [
        rect({ width: 320, height: 220, fill: linearGradient({ from: [-150, -100], to: [150, 100], stops }) }),
        circle({ x: 120, y: -70, radius: 60 }),
      ],
    })
  );
  return { scene: sceneOf(children), twin: paintsTwin(cards) };
}

/** A canvas has no group opacity, so each card goes through a scratch canvas of its own size. */
function paintsTwin(cards) {
  const clip = new Path2D();
  const disc = new Path2D();
  const scratch = createCanvas(364, 364);
  const layer = scratch.getContext("2d");
  clip.roundRect(-150, -100, 300, 200, 28);
  disc.arc(120, -70, 60, 0, 2 * Math.PI);
  const fills = cards.map(({ stops }) => {
    const gradient = layer.createLinearGradient(-150, -100, 150, 100);
    for (const stop of stops) gradient.addColorStop(...stop);
    return gradient;
  });
  return (context, t) => {
    cards.forEach(({ motion: { x, y, rotation }, opacity }, i) => {
      const left = Math.round(x(t)) - 182;
      const top = Math.round(y(t)) - 182;
      layer.clearRect(0, 0, 364, 364);
      layer.save();
      layer.translate(x(t) - left, y(t) - top);
      layer.rotate(rotation(t) * Math.PI / 180);
      layer.clip(clip);
      layer.fillStyle = fills[i];
      layer.fillRect(-160, -110, 320, 220);
      layer.fillStyle = "white";
      layer.fill(disc);
      layer.restore();
      context.globalAlpha = opacity(t);
      context.drawImage(scratch, left, top);
    });
    context.globalAlpha = 1;
  };
}

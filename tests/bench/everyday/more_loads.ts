/** More everyday scenes, to show whether the speed of the first seven carries over to others. */

import { circle, group, linearGradient, radialGradient, rect } from "shutterline";
import {
  box,
  disc,
  drawAll,
  faded,
  gradient,
  HEIGHT,
  label,
  loadOf,
  moved,
  nodesOf,
  picture,
  WIDTH,
  withStops,
  zigzag,
} from "./parts.ts";

export const MORE_LOADS = {
  vignette,
  tilt,
  reveal,
  nested,
  lowerthird,
  diagonal,
  sunset,
  neon,
  softmask,
  graded,
  frosted,
};

/** A radial gradient wanders over a still photograph, and darkens its corners. */
function vignette({ photograph }) {
  const stops = [[0.3, "rgba(0,0,0,0)"], [1, "rgba(0,0,0,0.85)"]];
  const radius = 1100;
  const centerAt = (t) => [300 * Math.sin(t), 120 * Math.cos(1.3 * t)];
  const fill = (t) => radialGradient({ center: centerAt(t), radius, stops });
  const shade = {
    node: rect({ x: WIDTH / 2, y: HEIGHT / 2, width: WIDTH, height: HEIGHT, fill }),
    draw(context, t) {
      const x = WIDTH / 2 + centerAt(t)[0];
      const y = HEIGHT / 2 + centerAt(t)[1];
      context.fillStyle = withStops(context.createRadialGradient(x, y, 0, x, y, radius), stops);
      context.fillRect(0, 0, WIDTH, HEIGHT);
    },
  };
  return loadOf([picture(photograph(WIDTH, HEIGHT), {}), shade]);
}

/** A tilted photograph turns slowly. */
function tilt({ photograph }) {
  return loadOf([picture(photograph(2400, 1600), { scale: 0.95, rotation: (t) => 6 + 1.5 * t })]);
}

/** A growing circle shows one page over another. */
function reveal({ page }) {
  const [under, over] = [page(), page()];
  const radius = (t) => 200 + 260 * t;
  const opening = {
    node: group({ clip: circle({ x: 800, y: 500, radius }), children: nodesOf(over) }),
    draw(context, t) {
      context.save();
      context.beginPath();
      context.arc(800, 500, radius(t), 0, 2 * Math.PI);
      context.clip();
      drawAll(over, context, t);
      context.restore();
    },
  };
  return loadOf([...under, opening]);
}

/** A panel fades in, and holds a fading group that is multiplied onto it. */
function nested({ color, words, page }) {
  const spot = (i) => disc((t) => 560 + 400 * i + 80 * Math.sin(1.5 * t + i), 600, 260, color(65));
  const panel = faded((t) => 0.5 + 0.1 * t, [
    box(WIDTH / 2, HEIGHT / 2, 1500, 840, 32, "#f4f1ea"),
    label(words(4), 280, 260, 80, 700, "#1a2030"),
    faded((t) => 0.9 - 0.1 * t, [0, 1, 2].map(spot), "multiply"),
  ]);
  return loadOf([...page(), panel]);
}

/** A name plate with a soft shadow glides in, on nothing, for laying over other footage. */
function lowerthird({ color, words }) {
  const plate = moved((t) => 640 - 900 * Math.exp(-2 * t), 900, [
    box(0, 0, 1000, 170, 20, "white", { y: 10, blur: 20, color: "rgba(0,0,0,0.45)" }),
    box(-460, 0, 16, 120, 8, color(50)),
    label(words(3), -420, -5, 64, 700, "#1a2030"),
    label(words(5), -420, 52, 36, 400, "#556077"),
  ]);
  return loadOf([plate], { transparent: true });
}

/** A photograph crosses 84 px right and 48 px down a frame, under a caption. */
function diagonal({ photograph, caption }) {
  const pan = { x: (t) => WIDTH / 2 + 700 * zigzag(3.6 * t), y: (t) => HEIGHT / 2 + 400 * zigzag(3.6 * t) };
  return loadOf([picture(photograph(3400, 1900), pan), ...caption()]);
}

/** Shapes drift over a turning gradient of nine stops, two of which make a hard horizon. */
function sunset({ next, color }) {
  const offsets = [0, 0.25, 0.36, 0.46, 0.56, 0.56, 0.66, 0.78, 1];
  const sky = gradient(offsets.map((offset) => [offset, color(offset < 0.6 ? 55 : 25)]), (t) => 1.4 + 0.05 * t);
  const shape = (_, i) => {
    const phase = 4 * next();
    const x = (t) => WIDTH / 2 + 850 * zigzag(0.4 * t + phase);
    const y = 120 + 90 * i;
    return i % 2 ? disc(x, y, 50, color(75)) : box(x, y, 180, 70, 20, "rgba(255,255,255,0.6)");
  };
  return loadOf([sky, ...Array.from({ length: 10 }, shape)]);
}

/** A title over a blurred copy of itself, whose blur swells and shrinks. */
function neon({ color, words }) {
  const title = words(3);
  const blur = (t) => 22 + 14 * Math.sin(3 * t);
  const copy = label(title, 200, 600, 180, 700, color(60));
  const halo = {
    node: group({ blur, children: [copy.node] }),
    draw(context, t) {
      context.filter = `blur(${blur(t)}px)`;
      copy.draw(context);
      context.filter = "none";
    },
  };
  return loadOf([box(WIDTH / 2, HEIGHT / 2, WIDTH, HEIGHT, 0, "#0b0d18"), halo, label(title, 200, 600, 180, 700)]);
}

/** A soft edge crosses the frame, and shows a photograph over a page. */
function softmask({ photograph, page }) {
  const stops = [[0, "white"], [1, "rgba(255,255,255,0)"]];
  const edge = (t) => 400 + 300 * t;
  const shown = picture(photograph(WIDTH, HEIGHT), {});
  const fill = linearGradient({ from: [-300, 0], to: [300, 0], stops });
  let layer;
  const revealed = {
    node: group({
      mask: rect({ x: edge, y: HEIGHT / 2, width: 2 * WIDTH, height: HEIGHT, fill }),
      children: [shown.node],
    }),
    draw(context, t, createCanvas) {
      layer ??= createCanvas(WIDTH, HEIGHT);
      const inner = layer.getContext("2d");
      inner.reset();
      shown.draw(inner, t, createCanvas);
      inner.globalCompositeOperation = "destination-in";
      inner.fillStyle = withStops(inner.createLinearGradient(edge(t) - 300, 0, edge(t) + 300, 0), stops);
      inner.fillRect(0, 0, WIDTH, HEIGHT);
      context.drawImage(layer, 0, 0);
    },
  };
  return loadOf([...page(), revealed]);
}

/** A photograph grows slowly while its grade changes. */
function graded({ photograph }) {
  const filter = (t) => `contrast(1.15) saturate(${0.6 + 0.2 * t}) sepia(0.25) brightness(1.05)`;
  const shown = picture(photograph(2400, 1600), { scale: (t) => 0.82 + 0.01 * t });
  const grade = {
    node: group({ filter, children: [shown.node] }),
    draw(context, t, createCanvas) {
      context.filter = filter(t);
      shown.draw(context, t, createCanvas);
      context.filter = "none";
    },
  };
  return loadOf([grade]);
}

/** A frosted panel with a title stands over a drifting photograph. */
function frosted({ photograph, words }) {
  const [width, height, radius, blur, fill] = [1100, 520, 36, 20, "rgba(255,255,255,0.2)"];
  const behind = picture(photograph(2400, 1600), { x: (t) => WIDTH / 2 + 50 * t });
  const pane = {
    node: rect({ x: WIDTH / 2, y: HEIGHT / 2, width, height, radius, fill, backdropBlur: blur }),
    draw(context, t, createCanvas) {
      context.save();
      context.beginPath();
      context.roundRect((WIDTH - width) / 2, (HEIGHT - height) / 2, width, height, radius);
      context.clip();
      context.filter = `blur(${blur}px)`;
      behind.draw(context, t, createCanvas);
      context.filter = "none";
      context.fillStyle = fill;
      context.fill();
      context.restore();
    },
  };
  return loadOf([behind, pane, label(words(3), 480, 560, 80, 700)]);
}

/**
 * The parts of the everyday loads. Each is a `node`, and a `draw(context, t, createCanvas)` that paints one unblurred
 * instant of it with Canvas 2D. Skia is not imported here, so that a scene file made of parts starts without it.
 */

import { circle, group, image, linearGradient, rect, scene, text } from "shutterline";

export const WIDTH = 1920;
export const HEIGHT = 1080;

/** The value of a property that may be a function of time. */
export const at = (value, t) => typeof value === "function" ? value(t) : value;

/** Between −1 and 1, with a slope of ±1. */
export const zigzag = (u) => Math.abs((u + 3) % 4 - 2) - 1;

export const nodesOf = (parts) => parts.map((part) => part.node);

export function drawAll(parts, context, t, createCanvas) {
  for (const part of parts) part.draw(context, t, createCanvas);
}

/** Four seconds at 30 fps. */
export function loadOf(parts, { transparent = false } = {}) {
  const background = transparent ? { background: "transparent" } : {};
  return {
    scene: scene({ width: WIDTH, height: HEIGHT, duration: 4, ...background, children: nodesOf(parts) }),
    draw(context, t, createCanvas) {
      context.reset();
      if (!transparent) context.fillRect(0, 0, WIDTH, HEIGHT);
      drawAll(parts, context, t, createCanvas);
    },
  };
}

export function withStops(canvasGradient, stops) {
  for (const [offset, color] of stops) canvasGradient.addColorStop(offset, color);
  return canvasGradient;
}

/** Fills the frame. `angle` is in radians. */
export function gradient(stops, angle) {
  const endAt = (t) => [1000 * Math.cos(at(angle, t)), 1000 * Math.sin(at(angle, t))];
  const paintAt = (t) => {
    const [x, y] = endAt(t);
    return linearGradient({ from: [-x, -y], to: [x, y], stops });
  };
  const fill = typeof angle === "function" ? paintAt : paintAt(0);
  return {
    node: rect({ x: WIDTH / 2, y: HEIGHT / 2, width: WIDTH, height: HEIGHT, fill }),
    draw(context, t) {
      const [x, y] = endAt(t);
      const ramp = context.createLinearGradient(WIDTH / 2 - x, HEIGHT / 2 - y, WIDTH / 2 + x, HEIGHT / 2 + y);
      context.fillStyle = withStops(ramp, stops);
      context.fillRect(0, 0, WIDTH, HEIGHT);
    },
  };
}

export function label(words, x, y, size, weight, fill = "white") {
  return {
    node: text({ text: words, x, y, size, weight, fill }),
    draw(context) {
      context.font = `${size}px Inter${weight}`;
      context.fillStyle = fill;
      context.fillText(words, x, y);
    },
  };
}

export function box(x, y, width, height, radius, fill, shadow) {
  return {
    node: rect({ x, y, width, height, radius, fill, shadow }),
    draw(context, t) {
      const across = at(width, t);
      const down = at(height, t);
      if (shadow) {
        context.shadowOffsetY = shadow.y;
        // The canvas takes twice the standard deviation.
        context.shadowBlur = 2 * shadow.blur;
        context.shadowColor = shadow.color;
      }
      context.fillStyle = fill;
      context.beginPath();
      context.roundRect(at(x, t) - across / 2, at(y, t) - down / 2, across, down, radius);
      context.fill();
      if (shadow) context.shadowColor = "transparent";
    },
  };
}

export function disc(x, y, radius, fill, { blur, blend } = {}) {
  return {
    node: circle({ x, y, radius, fill, blur, blend }),
    draw(context, t) {
      context.save();
      if (blur) context.filter = `blur(${blur}px)`;
      if (blend) context.globalCompositeOperation = blend;
      context.fillStyle = fill;
      context.beginPath();
      context.arc(at(x, t), at(y, t), at(radius, t), 0, 2 * Math.PI);
      context.fill();
      context.restore();
    },
  };
}

export function moved(x, y, parts) {
  return {
    node: group({ x, y, children: nodesOf(parts) }),
    draw(context, t, createCanvas) {
      context.save();
      context.translate(at(x, t), at(y, t));
      drawAll(parts, context, t, createCanvas);
      context.restore();
    },
  };
}

/** A group that fades as one, which a canvas draws on a layer. */
export function faded(opacity, parts, blend) {
  let layer;
  return {
    node: group({ opacity, blend, children: nodesOf(parts) }),
    draw(context, t, createCanvas) {
      layer ??= createCanvas(WIDTH, HEIGHT);
      const inner = layer.getContext("2d");
      inner.reset();
      drawAll(parts, inner, t, createCanvas);
      context.save();
      context.globalAlpha = at(opacity, t);
      if (blend) context.globalCompositeOperation = blend;
      context.drawImage(layer, 0, 0);
      context.restore();
    },
  };
}

export function picture(source, { x = WIDTH / 2, y = HEIGHT / 2, scale = 1, rotation }) {
  let canvas;
  return {
    node: image({ source, x, y, scale, rotation }),
    draw(context, t, createCanvas) {
      canvas ??= canvasOf(source, createCanvas);
      const width = source.width * at(scale, t);
      const height = source.height * at(scale, t);
      context.save();
      context.translate(at(x, t), at(y, t));
      if (rotation) context.rotate(at(rotation, t) * Math.PI / 180);
      context.drawImage(canvas, -width / 2, -height / 2, width, height);
      context.restore();
    },
  };
}

function canvasOf({ width, height, data }, createCanvas) {
  const canvas = createCanvas(width, height);
  const context = canvas.getContext("2d");
  const pixels = context.createImageData(width, height);
  pixels.data.set(data);
  context.putImageData(pixels, 0, 0);
  return canvas;
}

/** Lays pictures out in a captioned grid, with Shutterline itself. */

import { image, render, scene, text } from "shutterline";

const GAP = 12;
const CAPTION = 34;

export const pictureFile = (name) => new URL(`../../docs/pictures/${name}`, import.meta.url);

/** `cells` is a list of `[caption, picture]`, all of one size. They are enlarged `zoom` times, pixel for pixel. */
export async function saveSheet(name, columns, cells, zoom = 1) {
  const width = zoom * cells[0][1].width;
  const height = zoom * cells[0][1].height;
  const children = cells.flatMap(([caption, source], i) => {
    const left = GAP + i % columns * (width + GAP);
    const top = GAP + Math.floor(i / columns) * (height + CAPTION);
    return [
      image({ source, x: left + width / 2, y: top + height / 2, width, height, smoothing: false }),
      text({ text: caption, x: left, y: top + height + 21, size: 15, fill: "#d5d9e4" }),
    ];
  });
  const size = {
    width: GAP + columns * (width + GAP),
    height: GAP + Math.ceil(cells.length / columns) * (height + CAPTION),
  };
  await render(scene({ ...size, background: "#1a1d24", children }), { output: pictureFile(name), averaging: "srgb" });
}

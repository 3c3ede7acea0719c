import { assertRejects, assertStringIncludes } from "@std/assert";
import { renderFrame } from "shutterline";
import { encodePng } from "../../lib/codecs/images/png_writer.ts";
import { interFile } from "../text/fonts.ts";

/** The files that documents in these tests name. */
export async function assetFiles() {
  const pixels = { width: 2, height: 1, data: Uint8Array.of(255, 0, 0, 255, 0, 0, 255, 255) };
  return { "red_blue.png": await encodePng(pixels), "inter.woff2": Deno.readFileSync(interFile()) };
}

export function frameOf(scene, time, options = {}) {
  return renderFrame(scene, { time, workers: 1, samples: 4, ...options });
}

export function readJson(path) {
  return JSON.parse(Deno.readTextFileSync(path));
}

export async function assertFails(action, ...parts) {
  const error = await assertRejects(action);
  for (const part of ["ShutterlineError", ...parts]) assertStringIncludes(String(error), part);
}

export function utf16(text) {
  return new Uint8Array(Uint16Array.from(`\ufeff${text}`, (letter) => letter.charCodeAt(0)).buffer);
}

/** A still square, and a triangle that crosses it between frames 2 and 6. */
export const OBS = `Number of Objects: 2
Object Number: 0
Color: r: 10, g: 200, b: 30
Number of Vertices: 4
Number of Keyframes: 1
Keyframe for Frame 1
Vertex 0, x: 10, y: 10
Vertex 1, x: 50, y: 10
Vertex 2, x: 50, y: 50
Vertex 3, x: 10, y: 50
Object Number: 1
Color: r: 255, g: 255, b: 255
Number of Vertices: 3
Number of Keyframes: 2
Keyframe for Frame 2
Vertex 0, x: 20.5, y: -0.1
Vertex 1, x: 20.5, y: 300
Vertex 2, x: -400, y: 200
Keyframe for Frame 6
Vertex 0, x: 420.5, y: -0.1
Vertex 1, x: 420.5, y: 300
Vertex 2, x: 0, y: 200
`;

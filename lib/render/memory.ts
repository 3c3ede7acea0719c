/** How many workers there is memory for. */

import { SLAB_PIXELS } from "../frames/schedule.ts";
import type { View } from "../scene/evaluate/evaluate.ts";

/** A thread with the library loaded, and room for its garbage. */
const THREAD_BYTES = 80e6;
/** Pixels in flight, and the encoder's copies of them. */
const BYTES_A_PIXEL = 12;
const CHANNEL_BYTES = 16;
/** The rest is for ffmpeg, and for the system. */
const SHARE_USED = 0.75;

/** `sceneBytes` is what one thread needed to load the scene. Evaluating it is taken to need as much again. */
export function bytesPerWorker({ width, height }: Pick<View, "width" | "height">, sceneBytes: number): number {
  return THREAD_BYTES + 2 * sceneBytes + BYTES_A_PIXEL * width * height +
    CHANNEL_BYTES * Math.min(width * height, SLAB_PIXELS);
}

/** Without leave to ask the system, there is no limit. */
export function affordableWorkers(bytesEach: number): number {
  if (Deno.permissions.querySync({ name: "sys", kind: "systemMemoryInfo" }).state !== "granted") return Infinity;
  const { available, free } = Deno.systemMemoryInfo();
  return Math.max(1, Math.floor(SHARE_USED * Math.min(Math.max(available, free), containerLimit()) / bytesEach));
}

function containerLimit(): number {
  try {
    return process.constrainedMemory() || Infinity;
  } catch {
    return Infinity;
  }
}

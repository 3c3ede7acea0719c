import { progressOf } from "../../animation/curve.ts";
import { fields, reject } from "../../support/check.ts";
import { ShutterlineError, within } from "../../support/errors.ts";
import { clamp } from "../../support/numbers.ts";
import { countFrames } from "../length.ts";
import { Node } from "../node.ts";
import { BuiltScene, SCENE_CHECKS, type SceneProps } from "../scene.ts";
import { checkScene, type Cuts, type Scene, type SceneData } from "../scene_data.ts";
import { varies } from "../track.ts";
import { partNode } from "./embed.ts";
import { BuiltTransition, type Transition } from "./transitions.ts";

interface Part {
  readonly scene: SceneData;
  /** Its place in the list that was given. */
  readonly index: number;
  /** The transition into it. */
  readonly transition: BuiltTransition | undefined;
}

interface Frame {
  readonly width: number;
  readonly height: number;
  readonly fps: number;
}

/**
 * A scene of scenes, one after another, each for a whole number of frames. Size and rate are the first's unless `props`
 * gives them; other sizes are fitted and centred. `props.children` are drawn over the whole.
 *
 * ```ts
 * import { scene, sequence, transition } from "shutterline";
 *
 * const [dawn, noon, dusk] = ["pink", "skyblue", "navy"].map((background) => scene({ background, duration: 2 }));
 * export default sequence([dawn, transition("fade"), noon, dusk]);
 * ```
 */
export function sequence(
  parts: readonly (Scene | Transition | false | null | undefined)[],
  props: SceneProps = {},
): Scene {
  return within("sequence", () => {
    const found = partsOf(parts);
    const given = fields(SCENE_CHECKS, props, "scene", "");
    const [{ scene: first }] = found;
    const { width = first.width, height = first.height, fps = first.fps } = given;
    const { cuts, frames } = cutsOf(found, { width, height, fps });
    const background = varies(first.background) || first.isOpaque ? "black" : "transparent";
    return new BuiltScene({ width, height, fps, duration: frames / fps, background, ...given }, cuts);
  });
}

function partsOf(list: unknown): Part[] {
  if (!Array.isArray(list)) reject("parts", list, "a list of scenes and transitions");
  const parts: Part[] = [];
  let waiting: { transition: BuiltTransition; index: number } | undefined;
  const misplaced = (index: number): Error =>
    new ShutterlineError(`parts[${index}] is a transition, which needs a scene on each side`);
  for (const [index, item] of list.entries()) {
    if (item === false || item === null || item === undefined) continue;
    if (item instanceof BuiltTransition) {
      if (waiting || parts.length === 0) throw misplaced(index);
      waiting = { transition: item, index };
    } else {
      parts.push({ scene: checkScene(item, `parts[${index}]`), index, transition: waiting?.transition });
      waiting = undefined;
    }
  }
  if (waiting) throw misplaced(waiting.index);
  if (parts.length === 0) throw new ShutterlineError("parts is empty; expected at least one scene");
  return parts;
}

function cutsOf(parts: readonly Part[], frame: Frame): { cuts: Cuts; frames: number } {
  const { width, height, fps } = frame;
  const overlapOf = (part: Part | undefined): number => Math.round((part?.transition?.duration ?? 0) * fps);
  const cuts = { times: [] as number[], shown: [] as Node[], parts: [] as Node[] };
  const cutTo = (node: Node, at: number): void => {
    cuts.times.push(at / fps);
    cuts.shown.push(node);
  };
  let end = 0;
  parts.forEach((part, i) => {
    const { scene, index, transition } = part;
    const frames = countFrames(scene.length, fps);
    const overlap = overlapOf(part);
    const shared = overlap + overlapOf(parts[i + 1]);
    if (shared > frames) throw tooShort(part, frames / fps, shared / fps);
    const first = end - overlap;
    const start = first / fps;
    const node = partNode(scene, i + 1, { ...fitted(scene, frame), start, duration: frames / fps });
    if (overlap > 0) {
      const duration = overlap / fps;
      const { ease, make } = transition!;
      const progress = (time: number): number => ease(clamp(progressOf(time - start, duration), 0, 1));
      const nodes = { from: cuts.parts[i - 1], to: node };
      const cover = { covered: fills(parts[i - 1].scene, frame), covers: fills(scene, frame) };
      const place = `the transition before parts[${index}]`;
      const made = within(place, () => make({ ...nodes, ...cover, progress, width, height, start, duration }));
      cutTo(made instanceof Node ? made : reject(`what ${place} returned`, made, "a node"), first);
    }
    if (shared < frames || i === parts.length - 1) cutTo(node, end);
    cuts.parts.push(node);
    end = first + frames;
  });
  return { cuts: { ...cuts, hasSound: parts.some(({ scene }) => scene.hasSound) }, frames: end };
}

function tooShort({ scene: { name, length }, index }: Part, seconds: number, needed: number): ShutterlineError {
  const [has, needs] = [seconds, needed].map((time) => +time.toFixed(3));
  return new ShutterlineError(
    `parts[${index}]${name === undefined ? "" : ` (${JSON.stringify(name)})`} lasts ${has} s, ` +
      `but its transitions take ${needs} s; ${length.fixed ? "shorten them" : "give it a duration"}`,
  );
}

function fitted(scene: SceneData, { width, height }: Frame): { x: number; y: number; scale: number } {
  const scale = Math.min(width / scene.width, height / scene.height);
  return { scale, x: (width - scale * scene.width) / 2, y: (height - scale * scene.height) / 2 };
}

function fills(scene: SceneData, { width, height }: Frame): boolean {
  return scene.isOpaque && scene.width * height === scene.height * width;
}

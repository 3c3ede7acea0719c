/** Eases: from the share of a segment's time that has passed to the share of its way that is covered. */

import bezier from "bezier-easing";
import { reject } from "../support/check.ts";
import { show, ShutterlineError } from "../support/errors.ts";
import { didYouMean } from "../support/suggest.ts";
import { FAMILY_EASES } from "./ease_families.ts";
import { spring } from "./spring.ts";

/**
 * A CSS easing function such as `"ease-in-out"`, `"cubic-bezier(…)"` or `"steps(4)"`; a family and a direction, such as
 * `"back-out"`; what `spring` returns; or your own `(u) => number`.
 */
export type Ease =
  | "linear"
  | "ease"
  | "step-start"
  | "step-end"
  | "spring"
  | `${"ease" | "sine" | "quad" | "cubic" | "quart" | "expo" | "circ" | "back" | "elastic" | "bounce"}-${
    | "in"
    | "out"
    | "in-out"}`
  // A bare `string` would swallow the names, and an editor could not offer them.
  | (string & Record<never, never>)
  | ((progress: number) => number);

export type EaseFunction = (progress: number) => number;

export const LINEAR: EaseFunction = (progress) => progress;

const NAMED = new Map<string, EaseFunction>([
  ["linear", LINEAR],
  ["ease", bezier(0.25, 0.1, 0.25, 1)],
  ["ease-in", bezier(0.42, 0, 1, 1)],
  ["ease-out", bezier(0, 0, 0.58, 1)],
  ["ease-in-out", bezier(0.42, 0, 0.58, 1)],
  ["step-start", steps(1, true, false)],
  ["step-end", steps(1, false, true)],
  ["spring", spring()],
  ...FAMILY_EASES,
]);

export const EASE_NAMES: readonly string[] = [...NAMED.keys()];

/** Whether there is a jump at the start, and at the end. */
const STEP_POSITIONS = new Map<string, [boolean, boolean]>([
  ["start", [true, false]],
  ["jump-start", [true, false]],
  ["end", [false, true]],
  ["jump-end", [false, true]],
  ["jump-none", [false, false]],
  ["jump-both", [true, true]],
]);

export function parseEase(ease: unknown): EaseFunction {
  if (typeof ease === "function") return guarded(ease as EaseFunction);
  if (typeof ease !== "string") reject("ease", ease, "a name or a function");
  const text = ease.trim().toLowerCase();
  const named = NAMED.get(text);
  if (named) return named;
  const [, name, list] = /^(cubic-bezier|steps|spring)\((.*)\)$/s.exec(text) ?? [];
  if (name === undefined) throw new ShutterlineError(`unknown ease ${show(ease)}${suggestEase(ease)}`);
  if (name === "spring") return spring({ bounce: list.trim() === "" ? undefined : Number(list) });
  const parts = list.split(",").map((part) => part.trim());
  return name === "steps" ? parseSteps(parts, ease) : parseBezier(parts, ease);
}

/** Other tools write "back-out" as "easeOutBack". */
function suggestEase(ease: string): string {
  const family = /^ease[-_ ]?((?:in[-_ ]?out|in|out)[-_ ]?[a-z]{4,})$/i.exec(ease)?.[1];
  return family && didYouMean(family, EASE_NAMES) || didYouMean(ease, EASE_NAMES);
}

function guarded(ease: EaseFunction): EaseFunction {
  return (progress) => {
    const share = ease(progress);
    if (!Number.isFinite(share)) throw new ShutterlineError(`an ease returned ${show(share)} for ${progress}`);
    return share;
  };
}

function parseBezier(parts: string[], ease: string): EaseFunction {
  const numbers = parts.map((part) => part === "" ? NaN : Number(part));
  const [x1, y1, x2, y2] = numbers;
  if (numbers.length !== 4 || !numbers.every(Number.isFinite) || Math.min(x1, x2) < 0 || Math.max(x1, x2) > 1) {
    reject("ease", ease, "cubic-bezier(x1, y1, x2, y2) with x1 and x2 from 0 to 1");
  }
  return bezier(x1, y1, x2, y2);
}

function parseSteps([count, position = "end", ...rest]: string[], ease: string): EaseFunction {
  const jumps = STEP_POSITIONS.get(position);
  const least = position === "jump-none" ? 2 : 1;
  if (!jumps || rest.length > 0 || !/^\d+$/.test(count) || Number(count) < least) {
    reject("ease", ease, `steps(n) or steps(n, ${[...STEP_POSITIONS.keys()].join(" | ")}) with n from ${least} up`);
  }
  return steps(Number(count), ...jumps);
}

function steps(count: number, atStart: boolean, atEnd: boolean): EaseFunction {
  const jumps = count - 1 + Number(atStart) + Number(atEnd);
  // A step that falls on a frame must show on it, even when float dust leaves the progress just short.
  return (progress) => Math.min(jumps, Math.floor(progress * count + 1e-9) + Number(atStart)) / jumps;
}

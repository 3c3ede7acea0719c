import { type EaseFunction, parseEase } from "../../animation/ease.ts";
import { fields, plainObject, rejectUnknown } from "../../support/check.ts";
import { ShutterlineError } from "../../support/errors.ts";
import type { TimelineTarget } from "./overrides.ts";
import { seconds, TimelineClip } from "./timeline_clip.ts";

/** The clip that `to` or `from` makes: some properties of one node, and the values that they go to or come from. */
export class Tween extends TimelineClip {
  readonly ease: EaseFunction;
  readonly targets: ReadonlyMap<string, unknown>;

  constructor(readonly way: "to" | "from", readonly node: TimelineTarget, props: unknown, options: unknown) {
    const { duration = 1, ease = parseEase("ease-in-out") } = fields(
      { duration: seconds, ease: parseEase },
      options,
      "options",
      "",
    );
    super(way, duration);
    this.ease = ease;
    const { properties } = node.definition;
    const given = Object.entries(plainObject(props, "its argument"));
    this.targets = new Map(
      given.filter(([, value]) => value !== undefined).map(([key, value]) => {
        if (!Object.hasOwn(properties, key)) rejectUnknown("property", key, properties);
        if (properties[key].constant) throw new ShutterlineError(`${key} cannot change with time`);
        if (typeof value === "function") {
          throw new ShutterlineError(`${key} is a function; a clip goes ${way} a constant`);
        }
        return [key, properties[key].check(value, key)];
      }),
    );
  }
}

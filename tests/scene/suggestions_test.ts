import { assertEquals, assertThrows } from "@std/assert";
import { circle, keyframes, line, scene } from "shutterline";
import { EASE_NAMES } from "../../lib/animation/ease.ts";
import { folderWith, outcomeOf, ROOT } from "../helpers.ts";

Deno.test("suggestions see through case, hyphens, underscores and the order of words", () => {
  const eases = {
    easeInOut: "ease-in-out",
    EASE_IN: "ease-in",
    "ease out": "ease-out",
    backOut: "back-out",
    easeOutBack: "back-out",
    easeInOutCubic: "cubic-in-out",
    "in-quad": "quad-in",
    "ease-inout": "ease-in-out",
  };
  const cases = [
    ...Object.entries(eases).map(([ease, meant]) => [() => keyframes([[0, 0], [1, 1, ease]]), meant]),
    [() => circle({ radius: 1, "motion-blur": false }), "motionBlur"],
    [() => line({ STROKE_WIDTH: 1 }), "strokeWidth"],
    [() => circle({ radius: 1, fill: "light_sky_blue" }), "lightskyblue"],
    [() => scene({ render: { shutter_phase: 0 } }), "shutterPhase"],
    [() => circle({ id: "left-eye", radius: 1 }).find("LeftEye"), "left-eye"],
  ];
  for (const [mistake, meant] of cases) assertThrows(mistake, Error, `did you mean "${meant}"?`);
});

Deno.test("the type of an ease lists every name for an editor, and still takes any string", async () => {
  using folder = folderWith({
    "names.ts": `import type { Ease } from "shutterline";
      type Listed<T> = T extends string ? string extends T ? never : T : never;
      const names: Record<Listed<Ease>, 0> = ${JSON.stringify(Object.fromEntries(EASE_NAMES.map((n) => [n, 0])))};
      const any: Ease = String(names);`,
  });
  const args = ["check", "--config", `${ROOT}deno.json`, folder.file("names.ts")];
  const { code, stderr } = await outcomeOf(new Deno.Command(Deno.execPath(), { args }));
  assertEquals(code, 0, stderr);
});

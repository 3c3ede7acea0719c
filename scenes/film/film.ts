/** A film of seven shots, cut to its own music. Each shot is a scene too, and can be opened alone in the studio. */

import { sequence, sound, transition } from "shutterline";
import chaos from "./_chaos.ts";
import code from "./_code.ts";
import end from "./_end.ts";
import law from "./_law.ts";
import { BEAT } from "./_look.ts";
import { music } from "./_music.ts";
import patch from "./_patch.ts";
import title from "./_title.ts";
import wave from "./_wave.ts";

const onTheBeat = { duration: BEAT, ease: "cubic-in-out" } as const;

export default sequence([
  title,
  transition("iris", onTheBeat),
  law,
  transition("slide", onTheBeat),
  code,
  transition("slide", { ...onTheBeat, direction: "up" }),
  patch,
  transition("wipe", onTheBeat),
  chaos,
  transition("iris", onTheBeat),
  wave,
  transition("slide", { ...onTheBeat, direction: "down" }),
  end,
], { name: "Everything swings", children: [sound({ source: music })] });

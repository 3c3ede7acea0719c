/** What a spare process draws while it waits, so that the library and its fonts are loaded before they are needed. */

import { circle, scene, text } from "../../mod.ts";

export default scene({
  width: 320,
  height: 180,
  children: [text({ text: "Ready", y: 90, size: 80 }), circle({ x: (t) => 900 * t, radius: 90, opacity: 0.5 })],
});

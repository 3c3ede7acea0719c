/** A scene file, so that workers evaluate it themselves. */

import { polygonScene } from "./polygon_scene.ts";

export default polygonScene("glass");

import { BAND_ROWS } from "../channels/tiles.ts";
import type { DisplayList } from "../list/display_list.ts";
import type { Band, Engine } from "../list/engine.ts";
import { Layout } from "../scan/layout.ts";
import { Layers } from "../shading/layers.ts";
import { Samplers } from "../shading/samplers.ts";
import { MaskEngine } from "./mask_engine.ts";

export function newLayers(): Layers {
  return new Layers((width, _, layers) => new FastEngine(width, layers));
}

/** The mask engine on every pixel. Layers are drawn with this, as they need more than the plate's 8 bits. */
export class FastEngine implements Engine {
  readonly bandRows = BAND_ROWS;
  readonly #masks: MaskEngine;

  constructor(width: number, readonly layers: Layers = newLayers()) {
    this.#masks = new MaskEngine(new Layout(width));
  }

  prepare(list: DisplayList): (band: Band) => void {
    const pass = this.#masks.prepare(new Samplers(list, this.layers), () => undefined);
    return ({ top, bottom, sums, channels }) => {
      this.#masks.layout.takeAll(top, bottom);
      this.#masks.draw(pass, channels, sums);
    };
  }
}

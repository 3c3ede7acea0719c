import { contentFrom } from "./content.ts";
import { EVERYDAY_LOADS } from "./loads.ts";

export const params = { load: "slide", seed: 7 };

export default ({ load, seed }) => EVERYDAY_LOADS[load](contentFrom(seed)).scene;

import type { Color } from "../color/color.ts";
import { fromOklabVector, toOklabVector } from "../color/oklab.ts";
import type { Kind } from "./kinds.ts";

export const colorKind: Kind<Color> = (values) => ({ vectors: values.map(toOklabVector), decode: fromOklabVector });

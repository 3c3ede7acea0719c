import { IDENTITY } from "../../geometry/matrix.ts";
import type { NodeProps } from "../../scene/nodes/common.ts";
import { group } from "../../scene/nodes/group.ts";
import { fromUnitSquare, type Rectangle } from "./boxes.ts";
import type { Context, Host } from "./built.ts";
import { LAYER_WEIGHT } from "./limits.ts";
import { isRelative, regionOf, USUAL_REGION } from "./regions.ts";
import { clipTo } from "./shapes.ts";
import type { Element } from "./xml.ts";

export interface Masking {
  readonly props: Pick<NodeProps, "mask" | "maskMode">;
  readonly weight: number;
}

/** For an element whose bounds are `box`. `owners` are the masks whose own `mask` led here. */
export function maskingOf(
  host: Host,
  element: Element,
  context: Context,
  box: Rectangle | undefined,
  owners: readonly Element[] = [],
): Masking | undefined {
  const { source } = host;
  const mask = source.named("mask", context.style.mask, element);
  if (!mask) return undefined;
  if (owners.includes(mask) || owners.length > 8) return void source.noteCycle(element, mask);
  const content = host.referenced(mask, element, context.viewport);
  if (!content) return undefined;
  const region = regionOf(source, [mask], "maskUnits", USUAL_REGION, host.metricsOf(context), box);
  const transform = isRelative(source, [mask], "maskContentUnits", false) ? fromUnitSquare(box) : IDENTITY;
  if (!region || !transform) return { props: { mask: group() }, weight: 1 };
  const style = source.styleInPlace(mask);
  const outer = maskingOf(host, mask, { ...context, style }, box, [...owners, mask]);
  const clip = clipTo(region);
  const node = group({ children: [content.make(transform === IDENTITY ? {} : { transform })], clip, ...outer?.props });
  // Masks within masks cover the same pixels again and again, so each level counts double.
  const weight = LAYER_WEIGHT + 2 * content.weight + (outer?.weight ?? 0);
  return { props: { mask: node, maskMode: style["mask-type"] }, weight };
}

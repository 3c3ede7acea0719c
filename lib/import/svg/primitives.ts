/** The attributes of each filter primitive. */

import { type Color, TRANSPARENT } from "../../color/color.ts";
import { tryParseColor } from "../../color/css.ts";
import { COLOR_MATRICES, type ColorMatrix } from "../../color/filter_matrices.ts";
import type { Point } from "../../geometry/matrix.ts";
import { BLEND_NAMES, NORMAL } from "../../raster/channels/blend.ts";
import type { Operation, Operator, TransferFunction } from "../../raster/list/filter_graph.ts";
import { clamp } from "../../support/numbers.ts";
import { parseNumber, parseNumbers } from "./lengths.ts";
import type { SvgSource } from "./source.ts";
import type { Style } from "./style.ts";
import type { Element } from "./xml.ts";

type Step = readonly [Operation, readonly number[]];

const UNCHANGED: Operation = { kind: "offset", shift: [0, 0] };
const OVER: Operation = { kind: "composite", operator: "over" };
const OPERATORS: readonly Operator[] = ["over", "in", "out", "atop", "xor", "lighter"];
const CHANNELS = ["R", "G", "B", "A"];
/** Each is half as strong as the one before, so more would not change a level. */
const MAX_OCTAVES = 10;

export class OperationReader {
  /** `unit` is the size of one of its lengths, across and down. */
  constructor(readonly source: SvgSource, readonly element: Element, readonly style: Style, readonly unit: Point) {}

  /** The element's last step. `input` finds a result by name, and `add` takes any steps before the last. */
  read(input: (name: string | undefined) => number, add: (...step: Step) => number): Step {
    const { name, attributes, children } = this.element;
    const one = (operation: Operation): Step => [operation, [input(attributes.in)]];
    const two = (operation: Operation): Step => [operation, [input(attributes.in), input(attributes.in2)]];
    switch (name) {
      case "feBlend": {
        const mode = (BLEND_NAMES as readonly string[]).indexOf(attributes.mode?.trim() ?? "");
        return two(mode > NORMAL ? { kind: "blend", mode } : OVER);
      }
      case "feColorMatrix":
        return one(this.#colorMatrix());
      case "feComponentTransfer":
        return one({
          kind: "transfer",
          functions: CHANNELS.map((channel) =>
            this.#curve(children.findLast(({ name }) => name === `feFunc${channel}`))
          ),
        });
      case "feComposite":
        return two(
          attributes.operator?.trim() === "arithmetic"
            ? { kind: "arithmetic", factors: [1, 2, 3, 4].map((k) => this.#number(`k${k}`, 0)) }
            : {
              kind: "composite",
              operator: OPERATORS.find((operator) => operator === attributes.operator?.trim()) ?? "over",
            },
        );
      case "feDisplacementMap": {
        const [x, y] = ["x", "y"].map((axis) =>
          CHANNELS.indexOf(attributes[`${axis}ChannelSelector`]?.trim() ?? "A") & 3
        );
        return two({
          kind: "displace",
          scale: this.#scaled([this.#number("scale", 0), this.#number("scale", 0)]),
          channels: [x, y],
        });
      }
      case "feDropShadow": {
        const caster = input(attributes.in);
        const blurred = add({ kind: "blur", sigma: this.#lengths("stdDeviation", 2) }, [caster]);
        const shifted = add({ kind: "offset", shift: this.#shift(2) }, [blurred]);
        return [OVER, [caster, add({ kind: "composite", operator: "in" }, [add(this.#flood(), []), shifted])]];
      }
      case "feFlood":
        return [this.#flood(), []];
      case "feGaussianBlur":
        return one({ kind: "blur", sigma: this.#lengths("stdDeviation", 0) });
      case "feMerge": {
        const layers = children.filter(({ name }) => name === "feMergeNode").map((node) => input(node.attributes.in));
        if (layers.length < 2) {
          return layers.length === 0 ? [{ kind: "flood", color: TRANSPARENT }, []] : [UNCHANGED, layers];
        }
        return [OVER, [layers.at(-1)!, layers.slice(0, -1).reduce((under, over) => add(OVER, [over, under]))]];
      }
      case "feMorphology":
        return one({
          kind: "morphology",
          radius: this.#lengths("radius", 0),
          dilates: attributes.operator?.trim() === "dilate",
        });
      case "feOffset":
        return one({ kind: "offset", shift: this.#shift(0) });
      case "feTurbulence":
        return [{
          kind: "turbulence",
          frequency: this.#pair("baseFrequency", 0),
          octaves: clamp(Math.trunc(this.#number("numOctaves", 1)), 0, MAX_OCTAVES),
          seed: Math.trunc(this.#number("seed", 0)),
          isFractal: attributes.type?.trim() === "fractalNoise",
          stitches: attributes.stitchTiles?.trim() === "stitch",
        }, []];
      default:
        this.source.omissions.notDrawn(name);
        // Light is laid over its input by a later step, which is better without it.
        return /Image|Specular/.test(name) ? [{ kind: "flood", color: TRANSPARENT }, []] : one(UNCHANGED);
    }
  }

  #number(name: string, usual: number, element = this.element): number {
    return this.source.attribute([element], name, parseNumber) ?? usual;
  }

  #list(name: string, isValid: (numbers: number[]) => boolean, element = this.element): number[] | undefined {
    return this.source.attribute([element], name, (text) => {
      const { numbers, complete } = parseNumbers(text);
      return complete && isValid(numbers) ? numbers : undefined;
    });
  }

  #pair(name: string, usual: number): Point {
    const [x, y = x] = this.#list(name, (numbers) => numbers.length <= 2 && numbers.every((value) => value >= 0)) ??
      [usual];
    return [x, y];
  }

  #scaled([x, y]: Point): Point {
    return [x * this.unit[0], y * this.unit[1]];
  }

  #lengths(name: string, usual: number): Point {
    return this.#scaled(this.#pair(name, usual));
  }

  #shift(usual: number): Point {
    return this.#scaled([this.#number("dx", usual), this.#number("dy", usual)]);
  }

  #flood(): Operation {
    const { "flood-color": given, "flood-opacity": opacity, color: current } = this.style;
    const color: Color = tryParseColor(given === "currentcolor" ? current : given)!;
    return { kind: "flood", color: { ...color, a: color.a * opacity } };
  }

  #colorMatrix(): Operation {
    const withAlpha = (
      rows: ColorMatrix,
    ): number[] => [...[0, 4, 8].flatMap((at) => [...rows.slice(at, at + 3), 0, 0]), 0, 0, 0, 1, 0];
    const type = this.element.attributes.type?.trim();
    const values = type === "saturate"
      ? withAlpha(COLOR_MATRICES.saturate(this.#number("values", 1)))
      : type === "hueRotate"
      ? withAlpha(COLOR_MATRICES["hue-rotate"](this.#number("values", 0)))
      : type === "luminanceToAlpha"
      ? [...new Array<number>(15).fill(0), 0.2125, 0.7154, 0.0721, 0, 0]
      : this.#list("values", ({ length }) => length === 20);
    return values ? { kind: "matrix", values } : UNCHANGED;
  }

  #curve(element: Element | undefined): TransferFunction {
    const type = element?.attributes.type?.trim();
    const number = (name: string, usual: number): number => this.#number(name, usual, element);
    const values = type === "table" || type === "discrete" ? this.#list("tableValues", () => true, element) : undefined;
    if (values) return { type: type as "table" | "discrete", values };
    const [amplitude, exponent, offset] = type === "gamma"
      ? [number("amplitude", 1), number("exponent", 1), number("offset", 0)]
      : type === "linear"
      ? [number("slope", 1), 1, number("intercept", 0)]
      : [1, 1, 0];
    return { type: "gamma", amplitude, exponent, offset };
  }
}

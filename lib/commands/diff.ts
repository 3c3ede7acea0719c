import { loadImage } from "../codecs/images/load_image.ts";
import { asUsage } from "../options/render_options.ts";
import { compareImages, type Comparison, pictureOfErrors } from "../pixels/compare.ts";
import { formatOf, saveImage } from "../pixels/save.ts";
import { wholeNumber } from "../support/check.ts";
import { show, UsageError } from "../support/errors.ts";
import { displayPath, pathOf } from "../support/files.ts";
import type { RgbaImage } from "../support/image.ts";
import { type Command, DONE, FAILED } from "./command.ts";

const OPERANDS = ["<a>", "<b>"];
const USAGE = `diff ${OPERANDS.join(" ")} [flags]`;

export const diffCommand: Command = {
  usage: USAGE,
  summary: "Compare two images, and exit with 1 if they differ.",
  maxOperands: OPERANDS.length,
  flags: {
    Comparison: { tolerance: { value: "N", help: "let a pixel be off by up to N levels of 255 (0)" } },
    Output: {
      output: { short: "o", value: "FILE", help: "draw where they differ, as .png or .ppm" },
      json: { help: "print the result as JSON" },
    },
  },
  examples: ["diff expected.png out/0000.png", "diff expected.ppm actual.png --tolerance 2 -o diff.png"],

  async run({ operands, flags, signal }) {
    if (operands.length < OPERANDS.length) {
      throw new UsageError(`${OPERANDS[operands.length]} is missing; usage: shutterline ${USAGE}`);
    }
    const tolerance = toleranceFrom(flags.get("tolerance") ?? "0");
    const output = flags.get("output");
    if (output !== undefined) await checkOutput(output, operands);

    const a = await loadImage(operands[0]);
    const b = await loadImage(operands[1]);
    const comparison = sizeOf(a) === sizeOf(b) ? compareImages(a, b, tolerance) : undefined;
    signal.throwIfAborted();
    if (flags.has("json")) console.log(JSON.stringify(summaryOf(a, b, tolerance, comparison)));
    else if (comparison) console.log(reportOf(comparison, tolerance));
    else console.log(`the sizes differ: ${operands[0]} is ${sizeOf(a)} and ${operands[1]} is ${sizeOf(b)}`);

    if (output !== undefined) {
      if (comparison) await saveImage(pictureOfErrors(a, comparison, tolerance), output);
      const name = displayPath(pathOf(output));
      console.error(comparison ? `Wrote ${name}` : `${name} is not written: that takes two images of one size`);
    }
    return comparison?.differing === 0 ? DONE : FAILED;
  },
};

function toleranceFrom(text: string): number {
  return asUsage(() => wholeNumber(0, 255)(/^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text, "--tolerance"));
}

async function checkOutput(output: string, inputs: readonly string[]): Promise<void> {
  asUsage(() => formatOf(output));
  const real = (name: string): Promise<string> => Deno.realPath(pathOf(name)).catch(() => pathOf(name));
  const [target, ...sources] = await Promise.all([output, ...inputs].map(real));
  if (sources.includes(target)) {
    throw new UsageError(`--output ${show(output)} is one of the images compared; choose another name`);
  }
}

function sizeOf({ width, height }: RgbaImage): string {
  return `${width}×${height}`;
}

function reportOf({ errors, differing, largestError, largestAt, psnr }: Comparison, tolerance: number): string {
  const count = (value: number): string => value.toLocaleString("en-US");
  const share = `${+(100 * differing / errors.length).toPrecision(3)}%`;
  const beyond = tolerance > 0 ? ` by more than ${tolerance}` : "";
  return [
    `differing      ${count(differing)} of ${count(errors.length)} pixels (${share})${beyond}`,
    `largest error  ${largestError}${largestAt ? ` at (${largestAt.join(", ")})` : ""}`,
    `PSNR           ${psnr === Infinity ? "infinite" : `${psnr.toFixed(2)} dB`}`,
  ].join("\n");
}

/** Every key is always there. JSON has no infinity, so the PSNR of equal images is null too. */
function summaryOf(a: RgbaImage, b: RgbaImage, tolerance: number, comparison: Comparison | undefined): object {
  const { differing = null, largestError = null, largestAt = null, psnr = null } = comparison ?? {};
  const sizes = [a, b].map(({ width, height }) => [width, height]);
  return { agree: differing === 0, sizes, tolerance, differing, largestError, largestAt, psnr };
}

/** Numbers as a spreadsheet shows them: with a decimal point or comma, grouped digits, or a percent sign. */

import { show, ShutterlineError } from "../../support/errors.ts";

type Mark = "." | ",";

const NUMERALS = { ".": patternOf("\\.", ","), ",": patternOf(",", "\\.") };

function patternOf(decimal: string, grouping: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${grouping}\\s'’]\\d{2,3})*[${grouping}\\s'’]\\d{3}`;
  return new RegExp(`^([-+−]?)(${grouped}|\\d+|(?=${decimal}\\d))(?:${decimal}(\\d*))?(?:e([-+]?\\d+))?\\s?(%?)$`, "i");
}

function valueUnder(mark: Mark, text: string): number | undefined {
  const [, sign, whole, fraction = "", exponent = "0", percent] = NUMERALS[mark].exec(text.trim()) ?? [];
  if (whole === undefined) return undefined;
  const digits = `${whole.replace(/\D/g, "")}.${fraction}0e${Number(exponent) - (percent ? 2 : 0)}`;
  return /[-−]/.test(sign) ? -Number(digits) : Number(digits);
}

/**
 * Returns a reader for the numbers of one table. `1,234` can be read in two ways, so it follows the table's other
 * numbers, or else the decimal mark that usually goes with the delimiter. What is still in doubt is an error.
 */
export function numeralReader(numerals: readonly string[], delimiter?: string): (text: string) => number | undefined {
  const proves = (mark: Mark, other: Mark): boolean =>
    numerals.some((text) => valueUnder(mark, text) !== undefined && valueUnder(other, text) === undefined);
  const [point, comma] = [proves(".", ","), proves(",", ".")];
  const usual = delimiter === ";" ? "," : ".";
  return (text) => {
    const [withPoint, withComma] = [valueUnder(".", text), valueUnder(",", text)];
    if (withPoint === undefined || withComma === undefined || withPoint === withComma) return withPoint ?? withComma;
    if (point !== comma) return point ? withPoint : withComma;
    if (!point && text.includes(usual)) return usual === "." ? withPoint : withComma;
    throw new ShutterlineError(
      `${show(text)} may be ${withPoint} or ${withComma}; write it without grouping, or with another decimal place`,
    );
  };
}

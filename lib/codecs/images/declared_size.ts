import { textAt } from "./bytes.ts";

/** How many pixels a PNG, GIF, JPEG or WebP says that it has, before any is decoded. Nothing for another file. */
export function declaredPixels(bytes: Uint8Array): number | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = textAt(bytes, 0, 16);
  const little = (at: number, bits: number, shift = 0): number => view.getUint32(at, true) >>> shift & 2 ** bits - 1;
  try {
    if (start.startsWith("\x89PNG")) {
      const header = textAt(bytes, 0, 256).indexOf("IHDR");
      return view.getUint32(header + 4) * view.getUint32(header + 8);
    }
    if (start.startsWith("GIF8")) return little(6, 16) * little(8, 16);
    if (/^RIFF.{4}WEBPVP8X/s.test(start)) return (little(24, 24) + 1) * (little(27, 24) + 1);
    if (/^RIFF.{4}WEBPVP8L/s.test(start)) return (little(21, 14) + 1) * (little(21, 14, 14) + 1);
    if (/^RIFF.{4}WEBP/s.test(start)) return little(26, 14) * little(26, 14, 16);
    for (let at = 2; start.startsWith("\xff\xd8");) {
      const marker = view.getUint16(at);
      if (marker < 0xffc0 || marker === 0xffff || marker >= 0xffd0 && marker <= 0xffd8) at++;
      else if (marker < 0xffd0 && ![0xffc4, 0xffc8, 0xffcc].includes(marker)) {
        return view.getUint16(at + 5) * view.getUint16(at + 7);
      } else at += 2 + view.getUint16(at + 2);
    }
  } catch {
    // It is cut short, which its decoder will say.
    return 0;
  }
}

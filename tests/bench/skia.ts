import { createCanvas } from "../packages/skia.ts";

/** Motion blur the usual way: draw sub-frames across a 360° shutter, and average them. */
export function skiaRenderer(width, height, draw) {
  const canvas = createCanvas(width, height);
  const context = canvas.getContext("2d");
  // Two 16-bit sums a word, which halves the additions.
  const redBlue = new Int32Array(width * height);
  const greenAlpha = new Int32Array(width * height);

  return (frame, subFrames) => {
    redBlue.fill(0);
    greenAlpha.fill(0);
    for (let k = 0; k < subFrames; k++) {
      context.resetTransform();
      context.clearRect(0, 0, width, height);
      context.fillStyle = "black";
      context.fillRect(0, 0, width, height);
      draw(context, frame + (k + 0.5) / subFrames);
      const { buffer, byteOffset } = canvas.data();
      addWords(new Int32Array(buffer, byteOffset, width * height), redBlue, greenAlpha);
    }
    return { width, height, data: average(redBlue, greenAlpha, subFrames) };
  };
}

function addWords(words, redBlue, greenAlpha) {
  for (let i = 0; i < words.length; i++) {
    redBlue[i] += words[i] & 0x00ff00ff;
    greenAlpha[i] += words[i] >> 8 & 0x00ff00ff;
  }
}

function average(redBlue, greenAlpha, count) {
  const data = new Uint8Array(4 * redBlue.length);
  const share = 1 / count;
  for (let i = 0; i < redBlue.length; i++) {
    data[4 * i] = (redBlue[i] & 0xffff) * share + 0.5;
    data[4 * i + 1] = (greenAlpha[i] & 0xffff) * share + 0.5;
    data[4 * i + 2] = (redBlue[i] >>> 16) * share + 0.5;
    data[4 * i + 3] = (greenAlpha[i] >>> 16) * share + 0.5;
  }
  return data;
}

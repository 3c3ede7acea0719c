const twiddles = new Map<number, Float64Array>();

/** The discrete Fourier transform, in place. The length is a power of two. */
export function fft(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  if (!twiddles.has(size)) twiddles.set(size, real.map((_, i) => Math.cos(2 * Math.PI * i / size)));
  const cosines = twiddles.get(size)!;
  const shift = Math.clz32(size) + 1;
  for (let i = 1; i < size; i++) {
    const j = reversed(i) >>> shift;
    if (j <= i) continue;
    [real[i], real[j]] = [real[j], real[i]];
    [imaginary[i], imaginary[j]] = [imaginary[j], imaginary[i]];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0, turn = 0; k < half; k++, turn += size / (2 * half)) {
      const cos = cosines[turn];
      const sin = cosines[turn + size / 4];
      for (let a = k, b = k + half; a < size; a += 2 * half, b += 2 * half) {
        const x = real[b] * cos - imaginary[b] * sin;
        const y = real[b] * sin + imaginary[b] * cos;
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
}

function reversed(word: number): number {
  word = (word & 0x55555555) << 1 | word >>> 1 & 0x55555555;
  word = (word & 0x33333333) << 2 | word >>> 2 & 0x33333333;
  word = (word & 0x0f0f0f0f) << 4 | word >>> 4 & 0x0f0f0f0f;
  word = (word & 0x00ff00ff) << 8 | word >>> 8 & 0x00ff00ff;
  return word << 16 | word >>> 16;
}

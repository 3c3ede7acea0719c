/** Outside programs that some tests need. */

const found = new Map();

function isInstalled(program) {
  try {
    return new Deno.Command(program, { args: [program === "ffmpeg" ? "-version" : "--version"] }).outputSync().success;
  } catch {
    return false;
  }
}

/** A `Deno.test` that is skipped, and says why, when a program is missing. Under CI it fails instead. */
export function testNeeding(...programs) {
  for (const program of programs) if (!found.has(program)) found.set(program, isInstalled(program));
  const missing = Deno.env.get("CI") ? [] : programs.filter((program) => !found.get(program));
  const excuse = missing.length > 0 ? ` (skipped: needs ${missing.join(" and ")})` : "";
  return (name, fn) => Deno.test({ name: name + excuse, ignore: missing.length > 0, fn });
}

async function outputOf(program, args) {
  const { success, stdout, stderr } = await new Deno.Command(program, { args: ["-v", "error", ...args] }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return stdout;
}

export const ffmpeg = (...args) => outputOf("ffmpeg", args);

export async function probe(path) {
  const args = ["-count_frames", "-show_streams", "-show_format", "-of", "json", path];
  const { streams, format } = JSON.parse(new TextDecoder().decode(await outputOf("ffprobe", args)));
  const [video, audio] = ["video", "audio"].map((type) => streams.find((stream) => stream.codec_type === type));
  return { video, audio, format };
}

/** Every frame as ffmpeg decodes it, by the file's own colour tags. */
export async function decodeFrames(path) {
  const { width, height } = (await probe(path)).video;
  const size = 4 * width * height;
  // ffmpeg's own VP9 decoder drops alpha.
  const decoder = path.endsWith(".webm") ? ["-c:v", "libvpx-vp9"] : [];
  const output = "-vsync passthrough -sws_flags accurate_rnd+full_chroma_int -f rawvideo -pix_fmt rgba -".split(" ");
  const bytes = await ffmpeg(...decoder, "-i", path, ...output);
  return Array.from(
    { length: bytes.length / size },
    (_, i) => ({ width, height, data: bytes.slice(i * size, (i + 1) * size) }),
  );
}

/**
 * Puts a stand-in for ffmpeg in `folder`, and returns the environment in which it is found first. In the shell
 * `script`, `real` is the true ffmpeg, and `$film` is the file to be written, if there is one.
 */
export function ffmpegStandIn(folder, script) {
  const head = `#!/bin/sh
PATH="\${PATH#*:}"
real() { ffmpeg "$@"; }
for last; do :; done
case "$last" in file:*) film="\${last#file:}";; esac
`;
  Deno.writeTextFileSync(folder.file("ffmpeg"), `${head}${script}\n`, { mode: 0o755 });
  return { PATH: `${folder.path}:${Deno.env.get("PATH")}` };
}

/** A script for `ffmpegStandIn`: the true ffmpeg, as if it had been built without `name`. */
export function lacking(name) {
  return `for word; do shift; set -- "$@" "$(printf '%s\\n' "$word" | sed 's/^${name}/no${name}/;s/,${name}/,no${name}/')"; done
real "$@"`;
}

/** One everyday load to MP4 on all cores, against a Skia loop that feeds the same ffmpeg command, in wall time. */

import { render } from "shutterline";
import { mp4Arguments } from "../../../lib/codecs/movies/video.ts";
import { Ffmpeg } from "../../../lib/codecs/movies/ffmpeg.ts";
import { folderWith } from "../../helpers.ts";
import { interleaved, printRow, SEED } from "../measure.ts";
import { contentFrom } from "./content.ts";
import { EVERYDAY_LOADS } from "./loads.ts";
import { HEIGHT, WIDTH } from "./parts.ts";
import { skiaFrames } from "./skia_frames.ts";

const SCENE_FILE = new URL("film_scene.ts", import.meta.url);
const FRAME_COUNT = Number(Deno.env.get("FRAMES") ?? 120);

const [name] = Deno.args;
using folder = folderWith();

function filmOurs() {
  const params = { load: name, seed: SEED };
  return render(SCENE_FILE, { params, frames: [0, FRAME_COUNT - 1], output: folder.file("ours.mp4") });
}

async function filmWithSkia() {
  const draw = skiaFrames(EVERYDAY_LOADS[name](contentFrom(SEED)));
  const spec = { width: WIDTH, height: HEIGHT, fps: 30, firstFrame: 0, frameCount: FRAME_COUNT, opaque: true };
  const ffmpeg = new Ffmpeg(mp4Arguments({ ...spec, path: folder.file("skia.mp4") }), "writing Skia's film");
  for (let frame = 0; frame < FRAME_COUNT; frame++) await ffmpeg.write(draw(frame));
  await ffmpeg.finish();
}

const [ours, skia] = await interleaved([filmOurs, filmWithSkia], { runs: 3 });
printRow(name, (ours / 1000).toFixed(2), (skia / 1000).toFixed(2), (ours / skia).toFixed(2));

/** What films add: parts, simulations, sound and video. */

import * as s from "shutterline";
import { folderWith, runCli } from "../helpers.ts";
import { ffmpeg } from "../programs.ts";
import { frameTimes, interleaved, timed } from "./measure.ts";

const times = (ours, theirs) => `${(ours / theirs).toFixed(2)} times`;

async function parts() {
  const shot = (i) =>
    s.scene({
      duration: 4,
      background: `hsl(${i} 40% 20%)`,
      children: [
        s.text({ text: `Part ${i}`, x: (t) => 400 + 60 * t, y: 500, size: 160 }),
        s.star({ x: 1300, y: 540, radius: 300, rotation: (t) => 40 * t }),
      ],
    });
  const shots = Array.from({ length: 200 }, (_, i) => shot(i));
  const film = s.sequence(shots.flatMap((shot, i) => i === 0 ? [shot] : [s.transition("fade"), shot]));
  const first = 150 * 105 + 15;
  const [inFilm, alone] = await frameTimes(
    [[film, { frames: [first, first + 80] }], [shots[150], { frames: [15, 95] }]],
    { runs: 60, warmUps: 15 },
  );
  console.log(`A frame of a sequence of 200 parts: ${inFilm.toFixed(1)} ms, ${times(inFilm, alone)} that frame alone`);
}

async function simulation() {
  const count = 5000;
  let steps = 0;
  const swarm = s.simulate({
    initial: Float64Array.from({ length: 2 * count }, (_, i) => i * 7919 % 1000 + 40),
    step(places, dt) {
      steps++;
      for (let i = 0; i < places.length; i++) places[i] += (i % 50) * dt;
    },
  });
  const dots = (at) =>
    s.scene({
      children: Array.from({ length: count }, (_, i) =>
        s.circle({ radius: 3, x: (t) => at(t, 2 * i), y: (t) => at(t, 2 * i + 1) })),
    });
  const [simulated, closed] = await frameTimes([
    [dots((t, i) => swarm(t)[i])],
    [dots((t, i) => i * 7919 % 1000 + 40 + (i % 50) * t)],
  ]);
  console.log(`5,000 simulated dots: ${simulated.toFixed(0)} ms a frame, ${times(simulated, closed)} a closed form`);
  swarm(120);
  const costs = [110.4, 77.7, 31.2, 0.9].map((time) => {
    steps = 0;
    swarm(time);
    return steps;
  });
  console.log(`Going back in its two minutes: at most ${Math.max(...costs)} steps, of 240 a second`);
}

async function listening() {
  const music = s.synthesize((t) => 0.3 * Math.sin(1400 * t) + 0.2 * Math.sin(9000 * t), { duration: 20 });
  const instants = Array.from({ length: 64 * 300 }, (_, i) => (i >> 6) / 30 + (i & 63) / 64 / 60);
  for (const name of ["level", "spectrum"]) {
    const { ms } = await timed(() => instants.forEach((time) => music[name](time)));
    console.log(`${name} in each of 64 samples: ${(ms / 300).toFixed(2)} ms a frame`);
  }
}

/** The resident memory of this process and of its ffmpeg children, in MB. */
function memoryInUse() {
  const listed = new Deno.Command("ps", { args: ["-A", "-o", "ppid=,rss=,comm="] }).outputSync().stdout;
  const children = new TextDecoder().decode(listed).matchAll(new RegExp(`^ *${Deno.pid} +(\\d+) .*ffmpeg`, "gm"));
  return children.reduce((sum, [, size]) => sum + size / 1000, Deno.memoryUsage().rss / 1e6);
}

async function video() {
  const caption = 'text({ text: "A caption over the clip", x: 960, y: 980, size: 64, align: "center" })';
  using folder = folderWith({
    "a.ts": `import { loadVideo, scene, text, video } from "shutterline";
      const source = await loadVideo(new URL("clip.mp4", import.meta.url));
      export default scene({ children: [video({ source, x: 960, y: 540 }), ${caption}] });`,
  });
  const clip = folder.file("clip.mp4");
  await ffmpeg(..."-f lavfi -i testsrc2=s=1920x1080:r=30:d=20 -pix_fmt yuv420p -preset veryfast".split(" "), clip);
  const [ours, theirs] = await interleaved([
    () => runCli(folder.path, ..."render a.ts --frames 0-119 -o a.mp4".split(" ")),
    () =>
      ffmpeg("-y", "-i", clip, ..."-frames:v 120 -c:v libx264 -preset medium -crf 16".split(" "), folder.file("b.mp4")),
  ], { runs: 3 });
  console.log(
    `120 frames of a clip under a caption, to MP4: ${(ours / 1000).toFixed(1)} s, ${times(ours, theirs)} ffmpeg`,
  );

  const peaksOf = async (film) => {
    const peaks = [0, 0];
    let frame = 0;
    for await (const _ of s.renderFrames(film, { workers: 1 })) {
      const half = frame++ < 300 ? 0 : 1;
      if (frame % 10 === 0) peaks[half] = Math.max(peaks[half], memoryInUse());
    }
    return peaks;
  };
  const [, base] = await peaksOf(s.scene({ duration: 11, children: [s.circle({ x: (t) => 99 * t, radius: 9 })] }));
  const peaks = await peaksOf(s.scene({ children: [s.video({ source: await s.loadVideo(clip), x: 960, y: 540 })] }));
  const added = peaks.map((peak) => (peak - base).toFixed(0)).join(" and ");
  console.log(`What the clip adds to a worker, ffmpeg included, in its first and last 300 frames: ${added} MB`);
}

await { parts, simulation, listening, video }[Deno.args[0]]();

/** Kinetic type. `letters` makes each glyph a node, and `stagger` plays them one after another. */

import {
  all,
  type AnyProps,
  chain,
  circle,
  type Clip,
  type Ease,
  keyframes,
  letters,
  rect,
  scene,
  type SceneNode,
  spring,
  stagger,
  wait,
} from "shutterline";

const INK = "#16130f";
const CREAM = "#f4ecdc";
const RED = "#ea3f24";
const BLUE = "#1f3bd6";
const YELLOW = "#ffc933";
const BEAT = 1.1;

type Pose = (x: number, y: number, index: number) => AnyProps;

/** One word for one beat. Each glyph comes from a pose that is worked out from its own place. */
function beat(index: number, text: string, fill: string, pose: Pose, ease: Ease): { word: SceneNode; clip: Clip } {
  const start = index * BEAT;
  const end = index < 3 ? start + BEAT : Infinity;
  const word = letters({
    ...{ text, fill, x: 640, y: 456, size: 268, weight: 700, letterSpacing: -10, align: "center" },
    anchor: [0, -96],
    scale: (t) => 1 + 0.05 * (t - start),
    visible: (t) => t >= start && t < end,
    // The first word rises from behind the edge of this.
    clip: index === 0 ? rect({ y: -108, width: 1280, height: 330 }) : null,
  });
  const landings = word.children.map((glyph, i) =>
    glyph.from(pose(glyph.at(0).x, glyph.at(0).y, i), { duration: 0.6, ease })
  );
  return { word, clip: chain(wait(start), stagger(landings, { each: 0.06 })) };
}

const beats = [
  beat(0, "Rise,", INK, (_, y) => ({ y: y + 330 }), "expo-out"),
  beat(1, "drop,", CREAM, (_, y) => ({ y: y - 640 }), "bounce-out"),
  beat(2, "spin,", YELLOW, (_x, _y, i) => ({ scale: 0, rotation: i % 2 === 0 ? -540 : 540 }), "quart-out"),
  beat(3, "stop", CREAM, (x) => ({ x: x - 1200 }), spring({ bounce: 0.3 })),
];

const fullStop = circle({ x: 985, y: 428, radius: 32, fill: RED });

export default scene({
  width: 1280,
  height: 720,
  duration: 5,
  background: keyframes([CREAM, RED, BLUE, INK].map((color, i) => [i * BEAT, color]), { interpolation: "hold" }),
  children: [...beats.map(({ word }) => word), fullStop],
  timeline: all(
    ...beats.map(({ clip }) => clip),
    chain(wait(3 * BEAT + 0.6), fullStop.from({ x: 1400 }, { duration: 0.6, ease: spring({ bounce: 0.3 }) })),
  ),
});

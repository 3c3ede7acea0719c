/**
 * Shutterline renders procedural animation, written as TypeScript, with true motion blur and no seams.
 *
 * ```ts
 * import { circle, keyframes, render, scene } from "shutterline";
 *
 * const x = keyframes([[0, 80], [1, 880, "ease-in-out"]]);
 * const ball = scene({ width: 960, height: 540, children: [circle({ radius: 44, x, y: 270, fill: "tomato" })] });
 * await render(ball, { output: "out/ball/%04d.png" });
 * ```
 *
 * @module
 */

// Scenes and nodes
export type { Matrix, Point } from "./lib/geometry/matrix.ts";
export { type Bounds, bounds } from "./lib/scene/bounds.ts";
export type { AnyProps, SceneNode } from "./lib/scene/node.ts";
export type { ArrowProps } from "./lib/scene/nodes/arrows.ts";
export type { BlendMode, NodeProps } from "./lib/scene/nodes/common.ts";
export {
  conicGradient,
  type ConicGradientProps,
  type Gradient,
  type GradientProps,
  linearGradient,
  type LinearGradientProps,
  radialGradient,
  type RadialGradientProps,
} from "./lib/scene/nodes/gradients.ts";
export { type Children, group, type GroupProps } from "./lib/scene/nodes/group.ts";
export { image, type ImageProps } from "./lib/scene/nodes/image.ts";
export type { Paint } from "./lib/scene/nodes/paint.ts";
export { type Pattern, pattern, type PatternProps } from "./lib/scene/nodes/pattern.ts";
export { line, type LineProps, path, type PathProps } from "./lib/scene/nodes/paths.ts";
export type { Shadow } from "./lib/scene/nodes/shadow.ts";
export {
  circle,
  type CircleProps,
  ellipse,
  type EllipseProps,
  polygon,
  type PolygonProps,
  rect,
  type RectProps,
  star,
  type StarProps,
} from "./lib/scene/nodes/shapes.ts";
export type { ShapeProps } from "./lib/scene/nodes/style.ts";
export type { VertexColorProps } from "./lib/scene/nodes/vertex_colors.ts";
export type { Animated, Constants } from "./lib/scene/property.ts";
export { scene, type SceneProps } from "./lib/scene/scene.ts";
export type { Scene } from "./lib/scene/scene_data.ts";

// Films
export { embed, type EmbedProps } from "./lib/scene/film/embed.ts";
export type { TimingProps } from "./lib/scene/film/playback.ts";
export { sequence } from "./lib/scene/film/sequence.ts";
export {
  type Transition,
  transition,
  type TransitionFunction,
  type TransitionOptions,
  type TransitionSetting,
} from "./lib/scene/film/transitions.ts";
export { view2d, type View2dProps } from "./lib/scene/nodes/view2d.ts";

// Sound and video
export { loadVideo, type Video, video, type VideoProps } from "./lib/scene/nodes/video.ts";
export { play, type PlayOptions, sound, type SoundProps } from "./lib/scene/sound/sound.ts";
export { loadSound, type Sound } from "./lib/scene/sound/source.ts";
export { synthesize, type SynthesizeOptions, type Wave } from "./lib/scene/sound/synthesize.ts";

// Type
export { column, type FlowProps, row } from "./lib/scene/layout/flow.ts";
export { text, type TextProps } from "./lib/scene/nodes/text.ts";
export { type Caption, captions, type CaptionsProps, loadCaptions } from "./lib/scene/type/captions.ts";
export { code, type CodeProps } from "./lib/scene/type/code.ts";
export { formula, type FormulaProps } from "./lib/scene/type/formula.ts";
export { letters, type LettersProps, words } from "./lib/scene/type/letters.ts";
export { measureText, type MeasureTextOptions, type TextMeasurement } from "./lib/scene/type/measure_text.ts";
export { rearrange, type RearrangeProps } from "./lib/scene/type/rearrange.ts";
export type { TypeProps } from "./lib/scene/type/settings.ts";
export { type RichText, type Span, span, type SpanStyle } from "./lib/scene/type/span.ts";
export { type Font, type FontOptions, loadFont } from "./lib/text/font.ts";
export type { TextLine } from "./lib/text/layout.ts";
export type { FontWeight, TextAlign, TextDirection, VerticalAlign } from "./lib/text/settings.ts";

// Animation
export type { KeyframeOptions } from "./lib/animation/curve.ts";
export type { Ease } from "./lib/animation/ease.ts";
export { type Keyframe, keyframes } from "./lib/animation/keyframes.ts";
export { noise, random } from "./lib/animation/random.ts";
export { spring, type SpringOptions } from "./lib/animation/spring.ts";
export { along, type Travel } from "./lib/scene/along.ts";
export { type Bone, bone, type BonePose, type BoneProps, type BoneValues } from "./lib/scene/bone.ts";
export { simulate, type SimulateOptions } from "./lib/scene/simulation/simulate.ts";
export { skin } from "./lib/scene/skin.ts";
export {
  all,
  chain,
  type Clip,
  type ClipOptions,
  marker,
  repeat,
  stagger,
  type StaggerOptions,
  wait,
} from "./lib/scene/timeline/timeline_clip.ts";
export { type Value, value } from "./lib/scene/value.ts";

// 3D
export type { MeshGeometry, Triple } from "./lib/geometry/mesh_geometry.ts";
export type { Camera } from "./lib/scene/solid/camera.ts";
export type { Light } from "./lib/scene/solid/lights.ts";
export { mesh, type MeshProps } from "./lib/scene/solid/mesh.ts";
export { view3d, type View3dProps } from "./lib/scene/solid/view3d.ts";

// Files
export { loadImage } from "./lib/codecs/images/load_image.ts";
export { loadObj } from "./lib/import/obj/load.ts";
export { loadScene, saveScene } from "./lib/import/data_scenes.ts";
export { loadSvg, parseSvg, type SvgOptions } from "./lib/import/svg/load.ts";
export type { SvgGroup } from "./lib/import/svg/svg_group.ts";

// Rendering
export type { Progress, RenderDefaults, RenderOptions } from "./lib/options/render_options.ts";
export * as raster from "./lib/pixels/mod.ts";
export type { RenderSummary } from "./lib/render/render_files.ts";
export type { SceneSource } from "./lib/render/render.ts";
export { render, renderFrame, renderFrames } from "./lib/render/render.ts";
export type { RgbaImage } from "./lib/support/image.ts";

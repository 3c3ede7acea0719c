/** The panel of settings: the selected polygon, the document's canvas, the scene's parameters, and quality. */

import { EASE_NAMES } from "../../animation/ease.ts";
import type { Json } from "../../import/document/format.ts";
import { type Parameter, typedValue } from "../../options/params.ts";
import { MAX_SAMPLES, MAX_SIDE } from "../../support/limits.ts";
import { ACTIONS, button } from "./actions.ts";
import { nodeSection } from "./chosen_node.ts";
import { hexOf } from "./colors.ts";
import { byId, h } from "./dom.ts";
import { type Animation, animationOf } from "./edit/document.ts";
import { setEase, setInterpolation, setProperty } from "./edit/operations.ts";
import { edit, editSelected, selectedKey, selectedPolygon } from "./editing.ts";
import { type Binding, field, menu, numberInput, section, textInput, toggle } from "./fields.ts";
import { complain, toast } from "./notices.ts";
import { type Preset, presetOf, type Quality, qualityOf, withPreset } from "./quality.ts";
import { currentDocument, state, update, watch } from "./state.ts";

const INTERPOLATIONS = {
  "linear": "Linear",
  "catmull-rom": "Spline",
  "monotone": "Monotone",
  "b-spline": "B-spline",
  "hold": "Hold",
};

export function startInspector(): void {
  const forEditor = [polygonSection(), canvasSection()];
  for (const element of forEditor) element.className = "editor-only";
  byId("inspector").append(forEditor[0], nodeSection(), parameterSection(), qualitySection(), forEditor[1]);
}

function polygonSection(): HTMLElement {
  let picking: symbol | undefined;
  const color = textInput({
    read() {
      const { fill = "white" } = selectedPolygon() ?? { fill: null };
      return typeof fill === "string" ? hexOf(fill) : undefined;
    },
    write: (fill) => {
      paint(fill);
      return picking = undefined;
    },
  }, { type: "color", oninput: () => paint(color.value) });
  const paint = (fill: string): unknown =>
    editSelected((old, address) => setProperty(old, address, "fill", fill), picking ??= Symbol("colour"));

  const animation = (): Animation | undefined => state.selected && animationOf(selectedPolygon()!.points);
  const interpolation = menu({
    read: () => animation() && (animation()!.interpolation ?? "linear"),
    write: (value) =>
      editSelected((old, address) => setInterpolation(old, address, value as Animation["interpolation"])),
  }, INTERPOLATIONS);
  const ease = menu({
    read: () => selectedKey() && (selectedKey()![2] ?? "linear"),
    write: (value) => editSelected((old, address, frame) => setEase(old, address, frame, value)),
  }, Object.fromEntries(EASE_NAMES.map((name) => [name, name])));
  const { addKey, removeKey, redraw, onionSkins } = ACTIONS;
  return section(
    "Polygon",
    true,
    ...[field("Colour", color), field("Interpolation", interpolation), field("Ease into key", ease)],
    field(onionSkins.label, toggle({ read: onionSkins.pressed, write: onionSkins.run })),
    h("div", { className: "row" }, button(addKey), button(removeKey), button(redraw)),
  );
}

function canvasSection(): HTMLElement {
  const set = (name: string, value: Json | undefined): unknown => edit((old) => setProperty(old, [], name, value));
  const fact = (name: "width" | "height" | "fps"): Binding<number> => ({
    read: () => currentDocument()?.[name] as number ?? state.facts?.[name],
    write: (value) => set(name, value),
  });
  const duration = textInput({
    read: () => `${currentDocument()?.duration ?? ""}`,
    write: (text) => set("duration", text === "" ? undefined : Number(text)),
  }, { type: "number", min: "0.001", step: "any", placeholder: "to last key" });
  const background = textInput({
    read: () => [currentDocument()?.background ?? "black"].find((value) => typeof value === "string"),
    write: (text) => hexOf(text) ? set("background", text) : toast(`${JSON.stringify(text)} is not a CSS colour`),
  });
  return section(
    "Canvas",
    false,
    field("Width", numberInput(fact("width"), 1, MAX_SIDE)),
    field("Height", numberInput(fact("height"), 1, MAX_SIDE)),
    field("Frame rate", numberInput(fact("fps"), 0.001, 1000, "any")),
    ...[field("Duration, s", duration), field("Background", background)],
  );
}

function qualitySection(): HTMLElement {
  const now = (): Quality => qualityOf(state.facts?.defaults ?? {}, state.quality);
  const change = (patch: Partial<Quality>): void => update({ quality: { ...state.quality, ...patch } });
  const setting = <Name extends keyof Quality>(name: Name, applies = (): boolean => true): Binding<Quality[Name]> => ({
    read: () => applies() ? now()[name] : undefined,
    write: (value) => change({ [name]: value }),
  });
  const count = (name: "offsets" | "instants", applies: () => boolean): HTMLElement => {
    const write = (value: number): void =>
      change(now().paired ? { offsets: value, instants: value } : { [name]: value });
    return numberInput({ ...setting(name, applies), write }, 1, MAX_SAMPLES);
  };
  // Unpaired, the counts multiply, so they are changed to keep about the same total.
  const pair = (paired: boolean): void => {
    const { offsets, instants } = now();
    const each = paired ? Math.min(MAX_SAMPLES, offsets * instants) : Math.round(Math.sqrt(offsets));
    change({ paired, offsets: each, instants: each });
  };
  const total = h("p", { className: "quiet" });
  watch(() => [state.quality, state.facts], () => {
    const { antialias, offsets, blur, instants, paired } = now();
    const counts = [antialias ? offsets : 1, blur ? instants : 1];
    total.textContent = `Samples a frame: ${paired ? Math.max(...counts) : counts[0] * counts[1]}`;
  });
  const preset = menu({
    read: () => state.facts && (presetOf(state.facts.defaults, state.quality) ?? "Custom"),
    write: (name) => update({ quality: withPreset(state.facts!.defaults, state.quality, name as Preset) }),
  }, { draft: "Draft", good: "Good", best: "Best" });
  const size = menu({
    read: () => state.size?.toFixed(2) ?? "auto",
    write: (share) => update({ size: Number(share) || undefined }),
  }, { "auto": "Automatic", "1.00": "Full", "0.50": "Half", "0.25": "Quarter" });
  return section(
    "Picture",
    true,
    field("Quality", preset),
    field("Preview size", size),
    field("Motion blur", toggle(setting("blur"))),
    section(
      "Advanced",
      false,
      field("Smooth edges", toggle(setting("antialias"))),
      field("Edge samples", count("offsets", () => now().antialias)),
      field("Time samples", count("instants", () => now().blur)),
      field("Share samples", toggle({ ...setting("paired", () => now().antialias && now().blur), write: pair })),
      field(
        "Pixel filter",
        menu(setting("filter") as Binding<string>, { box: "Box", tent: "Tent", gaussian: "Gaussian" }),
      ),
      field("Shutter, °", numberInput(setting("shutter", () => now().blur), 0, 3600, "any")),
      total,
    ),
  );
}

function parameterSection(): HTMLElement {
  const element = section("Parameters", true);
  const [summary] = element.children;
  watch(() => [state.file, JSON.stringify(state.facts?.parameters)], () => {
    const parameters = state.facts?.parameters ?? [];
    element.hidden = parameters.length === 0;
    element.replaceChildren(summary, ...parameters.map((parameter) => field(parameter.name, controlFor(parameter))));
  });
  return element;
}

/** These come and go with the scene, so they do not follow the state; only they change its parameters. */
function controlFor(parameter: Parameter): HTMLElement {
  const { name, type, value: usual } = parameter;
  const value = state.params[name] ?? usual;
  const input = type === "boolean"
    ? h("input", { type: "checkbox", role: "switch", checked: value === true })
    : h("input", {
      type: type === "number" ? "number" : "text",
      step: "any",
      value: typeof value === "string" ? value : JSON.stringify(value),
    });
  input.onchange = () => {
    try {
      const typed = typedValue(parameter, type === "boolean" ? input.checked : input.value);
      const { [name]: _, ...others } = state.params;
      update({ params: JSON.stringify(typed) === JSON.stringify(usual) ? others : { ...others, [name]: typed } });
    } catch (error) {
      complain(error);
    }
  };
  return input;
}

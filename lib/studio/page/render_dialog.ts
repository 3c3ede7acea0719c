import type { RenderDefaults } from "../../options/render_options.ts";
import { messageOf } from "../../support/errors.ts";
import type { RenderOrder } from "../protocol.ts";
import { call } from "./api.ts";
import { ask } from "./dialogs.ts";
import { h } from "./dom.ts";
import { save } from "./files.ts";
import { toast } from "./notices.ts";
import { commandFor, fullOptions } from "./quality.ts";
import { isUnsaved, lastFrame, playedFrames, state, update, watch } from "./state.ts";

const frameInput = (): HTMLInputElement => h("input", { type: "number", min: "0", required: true });
const first = frameInput();
const last = frameInput();
const scale = h("input", { type: "number", min: "0.01", step: "any", required: true });
const sizeNote = h("span", { className: "quiet" });
const name = h("input", { required: true, spellcheck: false });
const command = h("code");
const bar = h("progress", { "aria-label": "Render progress" });
const report = h("p", { role: "status" });
const start = h("button", { type: "button", className: "primary", onclick: begin }, "Render");
const stop = h("button", { type: "button", onclick: () => call("cancel") }, "Cancel render");
let namedFor: string | undefined;

/** A scene that asks for a size has no scale of its own, and then 1 leaves it that size. */
const ownScale = (): number => state.facts!.defaults.scale ?? 1;

function optionsWith(output: string): RenderDefaults {
  return {
    ...fullOptions(state.facts!.defaults, state.quality),
    ...Number(scale.value) === ownScale() ? {} : { scale: Number(scale.value) },
    output,
    frames: [Number(first.value), Number(last.value)],
  };
}

function showCommand(): void {
  const { setting: { folder, outputFolder }, file, params } = state;
  const { width, height, defaults } = state.facts!;
  const sides = [width, height].map((side) => Math.round(side * Number(scale.value)));
  sizeNote.textContent = defaults.size && scale.value === "1" ? "" : `${sides.join(" × ")} pixels. `;
  command.textContent = commandFor(folder + file, params, optionsWith(outputFolder + name.value));
}

async function begin(): Promise<void> {
  if (!start.form!.reportValidity()) return;
  const order: RenderOrder = { file: state.file, params: state.params, options: optionsWith(name.value) };
  await call("render", order).catch((error) => update({ render: { state: "failed", message: messageOf(error) } }));
}

export async function openRenderDialog(): Promise<void> {
  if (state.facts === undefined) return;
  if (state.history && (isUnsaved() || state.stamp === null)) {
    if (!await ask("Save first?", ["A render reads the file, just as the command does."], ["Save"]) || !await save()) {
      return;
    }
  }
  if (namedFor !== state.file) {
    name.value = `${(namedFor = state.file).replace(/^.*\/|\.\w+$/g, "").replaceAll("%", "%%")}.${
      state.facts.hasSound ? "mp4" : "apng"
    }`;
    scale.value = `${ownScale()}`;
  }
  [first.value, last.value] = playedFrames().map(String);
  first.max = last.max = `${lastFrame()}`;
  const fields = Object.entries({
    "First frame": first,
    "Last frame": last,
    "Scale": scale,
    [`Output, in ${state.setting.outputFolder}`]: name,
  });
  for (const [, input] of fields) {
    input.oninput = showCommand;
    input.onkeydown = (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      start.click();
    };
  }
  update({ playing: false });
  showCommand();
  await ask(
    "Render",
    [
      ...fields.map(([label, input]) => h("label", { className: "field" }, label, input)),
      h(
        "p",
        { className: "quiet" },
        sizeNote,
        "End the name in .mp4, .webm, .mov, .gif or .apng, or in %04d.png for a sequence.",
      ),
      command,
      h("div", { className: "row" }, start, stop, bar),
      report,
    ],
    [],
    "Close",
  );
}

export function followRender(): void {
  let wasRunning = false;
  watch(() => [state.render], () => {
    const { render } = state;
    const running = render.state === "running";
    const progress = running ? render.progress : undefined;
    start.disabled = running;
    stop.hidden = bar.hidden = !running;
    bar.value = progress?.fraction ?? 0;
    const underWay = progress ? `${progress.done} of ${progress.total} frames` : "Starting…";
    report.textContent = "message" in render
      ? render.message
      : { idle: "", cancelled: "Cancelled", running: underWay }[render.state];
    if (wasRunning && !running && !report.isConnected) toast(report.textContent);
    wasRunning = running;
  });
}

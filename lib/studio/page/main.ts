/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

import type { Setting, StudioEvent } from "../protocol.ts";
import { startShortcuts } from "./actions.ts";
import { call } from "./api.ts";
import { startBars } from "./bars.ts";
import { followFacts } from "./facts.ts";
import { followDisk, openEmpty, openFile } from "./files.ts";
import { startInspector } from "./inspector.ts";
import { startNotices, toast } from "./notices.ts";
import { startOverlay } from "./overlay.ts";
import { followPictures } from "./pictures.ts";
import { startPlayback } from "./playback.ts";
import { followRender } from "./render_dialog.ts";
import { startRuler } from "./ruler.ts";
import { startSound } from "./sound.ts";
import { update } from "./state.ts";
import { keptPlace, startKeeping } from "./storage.ts";
import { startStructure } from "./structure.ts";
import { startTimeAxis } from "./time_axis.ts";
import { startTimeline } from "./timeline.ts";
import { startTools } from "./tools.ts";
import { startViewport } from "./viewport.ts";
import { startWaveform } from "./waveform.ts";

function listen(): void {
  const events = new EventSource("/api/events");
  let lost = false;
  events.onerror = () => lost = true;
  // The studio may have been started again, and files changed meanwhile.
  events.onopen = () => lost && followDisk();
  events.onmessage = ({ data }) => {
    const event: StudioEvent = JSON.parse(data);
    if ("reload" in event) followDisk();
    else if ("warning" in event) toast(event.warning);
    else update({ render: event.render });
  };
}

// Pictures come first, so that a request is on its way before the page is redrawn.
const parts = [followPictures, followFacts, startNotices, startPlayback, startViewport, startTools, startOverlay];
for (
  const start of [
    ...parts,
    startBars,
    startTimeAxis,
    startRuler,
    startStructure,
    startWaveform,
    startSound,
    startTimeline,
    startInspector,
    startShortcuts,
    startKeeping,
    followRender,
    listen,
  ]
) start();

const setting = await call<Setting>("setting");
update({ setting });
const place = keptPlace();
const file = place?.file ?? setting.file;
await (file === null ? openEmpty() : openFile(file, place?.untitled));
update({ ...place });

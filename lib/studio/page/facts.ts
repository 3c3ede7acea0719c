/** Keeps the scene's size, length and parameters up to date. */

import { messageOf } from "../../support/errors.ts";
import type { Facts } from "../protocol.ts";
import { choice, consult, subjectParts } from "./api.ts";
import { lastFrame, state, update, watch } from "./state.ts";

/** While a vertex is dragged, the picture matters more. */
const EDIT_REST_MS = 80;

export function followFacts(): void {
  let asking: AbortController | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  watch(subjectParts, () => {
    asking?.abort();
    clearTimeout(timer);
    const { signal } = asking = new AbortController();
    if (state.file !== "") timer = setTimeout(() => ask(signal), state.history && state.facts ? EDIT_REST_MS : 0);
  });
}

async function ask(signal: AbortSignal): Promise<void> {
  try {
    const { answer: facts } = await consult<Facts>("facts", choice(), signal);
    if (JSON.stringify(facts) !== JSON.stringify(state.facts)) update({ facts });
    update({ frame: Math.min(state.frame, lastFrame()) });
  } catch (error) {
    if (signal.aborted) return;
    // An edit may have taken away a parameter that has been set here.
    const gone = /unknown parameter (".*?")|parameter (\S+) is/.exec(messageOf(error));
    const name = gone?.[2] ?? JSON.parse(gone?.[1] ?? '""');
    const { [name]: value, ...params } = state.params;
    update(value === undefined ? { error: messageOf(error), playing: false } : { params });
  }
}

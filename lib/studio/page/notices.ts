/** Messages over the picture. */

import { messageOf } from "../../support/errors.ts";
import { byId, showText } from "./dom.ts";
import { state, watch } from "./state.ts";

const TOAST_MS = 5000;

let timer: ReturnType<typeof setTimeout> | undefined;

export function toast(message: string): void {
  showText(byId("toast"), message);
  clearTimeout(timer);
  timer = setTimeout(() => showText(byId("toast"), undefined), TOAST_MS);
}

export function complain(error: unknown): void {
  toast(messageOf(error));
}

export function startNotices(): void {
  watch(() => [state.error, state.diskError], () => showText(byId("error"), state.diskError ?? state.error));
  addEventListener("unhandledrejection", (event) => complain(event.reason));
}

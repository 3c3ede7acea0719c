import type { SceneChoice } from "../protocol.ts";
import { currentDocument, state } from "./state.ts";

/** Rejects with the server's own message. */
async function post(name: string, body: object = {}, signal?: AbortSignal): Promise<Response> {
  const request = {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
    signal,
  };
  const response = await fetch(`/api/${name}`, request).catch(() => {
    throw new Error("The studio is not answering. Is it still running in the terminal?");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function call<T>(name: string, body?: object): Promise<T> {
  return await (await post(name, body)).json();
}

/** For the calls that run a scene. They answer with a line of JSON, which pixels may follow. */
export async function consult<T>(
  name: string,
  body: object,
  signal: AbortSignal,
): Promise<{ answer: T; pixels: Uint8ClampedArray<ArrayBuffer> }> {
  const bytes = new Uint8ClampedArray(await (await post(name, body, signal)).arrayBuffer());
  const end = bytes.indexOf(10) + 1;
  const { answer, error } = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  if (error !== undefined) throw new Error(error);
  return { answer, pixels: bytes.subarray(end) };
}

export function choice(): SceneChoice {
  return { file: state.file, params: state.params, document: currentDocument() };
}

/** What the subject is made of: when any of these changes, so may every frame. */
export function subjectParts(): unknown[] {
  return [state.file, state.params, currentDocument(), state.revision];
}

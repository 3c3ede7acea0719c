/** Finding the user's own line in a stack trace. */

const OWN_CODE = ["../", "../../workers/", "../../cli.ts"].map((path) => new URL(path, import.meta.url).href);

/** The URL, line and column of the innermost frame of `error`, or of its cause, that is not in a library. */
export function userLineOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const places = [...(error.stack ?? "").matchAll(/^\s+at .*?(file:\/\/.+:\d+:\d+)\)?$/gm)].map((match) => match[1]);
  return userLineOf(error.cause) ?? places.find((place) => !isLibrary(place));
}

function isLibrary(place: string): boolean {
  return OWN_CODE.some((start) => place.startsWith(start)) || /\/(node_modules|deno\/npm)\//.test(place);
}

/** The costly parts of writing a film: pure functions that run on the workers, each loaded when first used. */

export const STEPS = {
  deflatePatch: async () => (await import("./apng_frame.ts")).deflatePatch,
  fitPalette: async () => (await import("./palette.ts")).fitPalette,
  encodeGifFrame: async () => (await import("./gif_frame.ts")).encodeGifFrame,
};

export type StepName = keyof typeof STEPS;
type Step<Name extends StepName> = Awaited<ReturnType<typeof STEPS[Name]>>;

/** Runs a step on a worker. Its input is cloned, apart from shared memory; a `Uint8Array` result is transferred. */
export type Offload = <Name extends StepName>(
  name: Name,
  input: Parameters<Step<Name>>[0],
) => Promise<Awaited<ReturnType<Step<Name>>>>;

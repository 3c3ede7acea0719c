/** Pixels along one side of a frame or an image. */
export const MAX_SIDE = 16_384;
/** Samples in a frame: this many 16-bit values just fit a 32-bit channel. */
export const MAX_SAMPLES = 65_536;
/** Groups inside one another. */
export const MAX_DEPTH = 256;
/** Threads of one render. */
export const MAX_WORKERS = 1024;
/** Blurs and shadows inside one another. Each shadow draws its content twice, so the work doubles with each. */
export const MAX_LAYERS = 12;
/** Frames written by one render: four days at 30 a second. */
export const MAX_FRAMES = 10_000_000;

/** The folder that holds `mod.ts`, or `mod.js` in the npm package. */
export const PACKAGE_ROOT: URL = new URL("../../", import.meta.url);

/** Whether this is the npm package, which is compiled to JavaScript, rather than a clone. */
export const IS_COMPILED: boolean = import.meta.url.endsWith(".js");

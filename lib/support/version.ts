/** The same as in deno.json. It is part of every fingerprint, so raise it with any change that alters a picture. */
export const VERSION = "0.2.0";

/** Any web page that the user visits can send requests to loopback. These are the reasons to turn one away. */

export const SAFE_HEADERS = {
  "content-security-policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

export function objectionTo({ headers, method }: Request, port: number): string | undefined {
  const own = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${port}`));
  const origin = headers.get("origin");
  // A foreign name that has been made to resolve to this machine shows here.
  if (!own.some(({ host }) => host === headers.get("host"))) return "the Host is not the studio's";
  if (origin !== null && !own.some((url) => url.origin === origin)) return "the Origin is not the studio's";
  const foreign = ["cross-site", "same-site"].includes(headers.get("sec-fetch-site") ?? "");
  if (foreign && headers.get("sec-fetch-dest") !== "document") return "the request is from another site";
  if (method === "POST" && !headers.get("content-type")?.startsWith("application/json")) return "the body is not JSON";
}

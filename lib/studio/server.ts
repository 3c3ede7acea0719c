/** The studio's server: one page, and the calls that it makes, on loopback. */

import { dirname, join } from "@std/path";
import { requireSceneKind } from "../loading/scene_kinds.ts";
import { checkDefaults } from "../options/render_options.ts";
import type { NodeQuery } from "../scene/inspect.ts";
import { point } from "../scene/property.ts";
import { between, fields, plainObject, string, wholeNumber } from "../support/check.ts";
import { messageOf, ShutterlineError } from "../support/errors.ts";
import { displayPath, pathOf, realPathOf, requireFile, urlOf } from "../support/files.ts";
import { encodeMessage } from "../support/pipes.ts";
import { configFlags } from "./deno_config.ts";
import { Documents } from "./documents.ts";
import { EventStream } from "./event_stream.ts";
import { objectionTo, SAFE_HEADERS } from "./guard.ts";
import type { Answer } from "./host.ts";
import { loadPage, type PageFile } from "./page_files.ts";
import { Previews } from "./previews.ts";
import type { FrameOrder, NodeOrder, RenderOrder, SaveOrder, SceneChoice, Setting, SoundOrder } from "./protocol.ts";
import { RenderJob } from "./render_job.ts";
import { Forbidden, Workspace } from "./workspace.ts";

/** A steady address lets the browser find unsaved work again. */
const USUAL_PORT = 4820;

const MAX_SOUND_SAMPLES = 1 << 20;

type Call = (body: never) => unknown;

export class Studio implements AsyncDisposable {
  readonly url: string;
  readonly #server: Deno.HttpServer<Deno.NetAddr>;
  readonly #events = new EventStream();
  readonly #documents: Documents;
  readonly #previews: Previews;
  readonly #job: RenderJob;

  /** With no `port`, it takes the usual one if that is free, and any other if not. */
  static async start(scene: string | undefined, port?: number): Promise<Studio> {
    const path = scene === undefined ? undefined : await realPathOf(pathOf(scene));
    // A document need not exist yet.
    if (path && requireSceneKind(path) !== "data") await requireFile(path);
    const here = await realPathOf(Deno.cwd());
    const workspace = new Workspace(path ? dirname(path) : here, await realPathOf(join(here, "out")));
    return new Studio(workspace, path ? workspace.nameOf(path) : null, await loadPage(), port);
  }

  private constructor(
    readonly workspace: Workspace,
    readonly file: string | null,
    readonly page: Map<string, PageFile>,
    port?: number,
  ) {
    this.#server = this.#listen(port === undefined ? [USUAL_PORT, 0] : [port]);
    this.url = `http://127.0.0.1:${this.#server.addr.port}/`;
    const config = configFlags(workspace.folder);
    const announce = this.#events.announce.bind(this.#events);
    this.#documents = new Documents(workspace);
    this.#previews = new Previews(config, announce);
    this.#job = new RenderJob(config, announce);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all([this.#job.cancel(), this.#previews[Symbol.asyncDispose]()]);
    this.#events.close();
    await this.#server.shutdown();
  }

  readonly #calls: Record<string, Call> = {
    setting: (): Setting => {
      const { folder, outputFolder } = this.workspace;
      const typed = folder === Deno.cwd() ? "" : `${displayPath(folder)}/`;
      return { id: folder, folder: typed, outputFolder: `${displayPath(outputFolder)}/`, file: this.file };
    },
    files: () => this.workspace.sceneFiles(),
    open: async ({ file }: SceneChoice) => {
      this.#previews.watch(await this.workspace.scenePath(file));
      return await this.#documents.open(file);
    },
    save: (order: SaveOrder) => this.#documents.save(order),
    facts: async (choice: SceneChoice) => {
      const checked = await this.#checked(choice);
      return this.#whileWanted(async (signal) => ({ answer: await this.#previews.facts(checked, signal) }));
    },
    frame: async (order: FrameOrder) => {
      const frame = wholeNumber(0)(order.frame, "frame");
      const options = checkDefaults(order.options, "options");
      const checked = {
        ...await this.#checked(order),
        frame,
        options,
        draft: order.draft === true,
        packed: order.packed === true,
      };
      return this.#whileWanted((signal) => this.#previews.frame(checked, signal));
    },
    node: async (order: NodeOrder) => {
      const query = fields<NodeQuery>({ point, reach: between(0, Infinity), key: string }, order.query, "query");
      const node = { ...await this.#checked(order), frame: wholeNumber(0)(order.frame, "frame"), query };
      return this.#whileWanted((signal) => this.#previews.query({ node }, signal));
    },
    sound: async (order: SoundOrder) => {
      const sound = {
        ...await this.#checked(order),
        first: wholeNumber(0)(order.first, "first"),
        count: wholeNumber(1, MAX_SOUND_SAMPLES)(order.count, "count"),
        peakOf: order.peakOf === undefined ? undefined : wholeNumber(1)(order.peakOf, "peakOf"),
      };
      return this.#whileWanted((signal) => this.#previews.query({ sound }, signal));
    },
    render: async (order: RenderOrder) => {
      const { audio: _, ...options } = checkDefaults(order.options, "options");
      this.#job.start({
        ...await this.#checked(order),
        options: { ...options, output: await this.workspace.outputPath(options.output) },
      });
    },
    cancel: () => this.#job.cancel(),
  };

  async #checked({ file, params = {}, document }: SceneChoice): Promise<SceneChoice> {
    const path = await this.workspace.scenePath(file);
    if (document !== undefined) await this.#documents.checkAssets(document, path);
    return { file: path, params: plainObject(params, "params"), document };
  }

  #describe(error: unknown): string {
    return messageOf(error).replaceAll(`${urlOf(this.workspace.folder)}/`, "");
  }

  /** Starts the response at once, since its being cancelled is how one learns that the page has stopped waiting. */
  #whileWanted(task: (signal: AbortSignal) => Promise<Answer<unknown>>): Response {
    const unwanted = new AbortController();
    const body = new ReadableStream<Uint8Array>({
      pull: async (controller) => {
        const { pixels, ...head } = await task(unwanted.signal).catch((error) => ({
          error: this.#describe(error),
          pixels: undefined,
        }));
        if (unwanted.signal.aborted) return;
        for (const part of [encodeMessage(head), pixels]) if (part?.length) controller.enqueue(part);
        controller.close();
      },
      cancel: () => unwanted.abort(),
    });
    return respond(body, "application/octet-stream");
  }

  #listen([port, ...others]: readonly number[]): Deno.HttpServer<Deno.NetAddr> {
    try {
      return Deno.serve({ hostname: "127.0.0.1", port, onListen() {} }, (request) => this.#answer(request));
    } catch (error) {
      if (others.length > 0) return this.#listen(others);
      const reason = error instanceof Deno.errors.AddrInUse ? "it is in use" : messageOf(error);
      throw new ShutterlineError(`cannot listen on port ${port}: ${reason}; give another with --port`);
    }
  }

  async #answer(request: Request): Promise<Response> {
    const objection = objectionTo(request, this.#server.addr.port);
    if (objection) return respond(objection, "text/plain", 403);
    const { pathname } = new URL(request.url);
    const file = this.page.get(pathname);
    const name = pathname.replace("/api/", "");
    if (request.method === "GET" && file) return respond(file.text, `${file.type}; charset=utf-8`);
    if (request.method === "GET" && name === "events") {
      return respond(this.#events.open({ render: this.#job.status }), "text/event-stream");
    }
    if (request.method !== "POST" || !Object.hasOwn(this.#calls, name)) return respond("not found", "text/plain", 404);
    try {
      const body = plainObject(await request.json().catch(() => undefined), "the request");
      const answer = await this.#calls[name](body as never);
      return answer instanceof Response ? answer : respond(JSON.stringify(answer ?? null), "application/json");
    } catch (error) {
      return respond(this.#describe(error), "text/plain; charset=utf-8", error instanceof Forbidden ? 403 : 422);
    }
  }
}

function respond(body: BodyInit, type: string, status = 200): Response {
  return new Response(body, { status, headers: { ...SAFE_HEADERS, "content-type": type } });
}

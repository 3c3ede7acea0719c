import type { Box } from "../../geometry/clip_polygon.ts";
import type { Matrix } from "../../geometry/matrix.ts";
import type { ViewShader } from "../list/view_shader.ts";
import type { ConvexScan } from "./convex_scan.ts";
import { paintersOrder } from "./painters_order.ts";
import { ProjectedMesh } from "./projected_mesh.ts";
import type { Surface } from "./surface.ts";
import { TriangleFiller } from "./triangle_filler.ts";

/** Draws one sample of a 3D view. Each engine gives it its own way of scanning a polygon. */
export class ViewPainter {
  readonly #filler: TriangleFiller;
  readonly #meshes: ProjectedMesh[] = [];

  constructor(scan: ConvexScan) {
    this.#filler = new TriangleFiller(scan);
  }

  /** The pixels of `box`, sampled at (dx, dy), when `matrix` places the view in the frame. Valid until the next call. */
  draw(view: ViewShader, [a, b, c, d, e, f]: Matrix, dx: number, dy: number, box: Box): Surface {
    const filler = this.#filler;
    const matrix: Matrix = [a, b, c, d, e - dx, f - dy];
    const painter = view.hiddenSurface === "painter";
    filler.surface.reset(box);
    filler.camera = view.camera;
    const shown = view.meshes.map((mesh, i) => {
      (this.#meshes[i] ??= new ProjectedMesh(filler)).project(mesh, view, matrix);
      return this.#meshes[i];
    });
    const opaque = shown.filter(({ mesh, inView }) => inView && mesh.color.a === 1);
    const sheer = shown.filter(({ mesh }) => mesh.color.a < 1);

    filler.writesDepth = true;
    for (const mesh of opaque) mesh.drawMarks();
    if (!painter) {
      for (const mesh of opaque) mesh.drawFaces();
    }

    // A z-buffer cannot order translucent faces, so they are always painted. The painter leaves depths only for marks.
    const hasSheerMarks = sheer.some(({ mesh: { data } }) => data.segments.length + data.points.length > 0);
    paintersOrder(painter ? shown : sheer, view.camera.eye, (item, triangle, cut) => {
      filler.writesDepth = hasSheerMarks && item.mesh.color.a === 1;
      if (item.inView) item.drawFace(triangle, cut);
    });
    filler.writesDepth = false;
    for (const mesh of sheer) if (mesh.inView) mesh.drawMarks();
    return filler.surface;
  }
}

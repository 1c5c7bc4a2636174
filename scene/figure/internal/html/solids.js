// Solids are rasterised in software with a depth buffer, which gives exact occlusion at any zoom and needs no GPU.

const lightDirection = [-0.38, -0.45, 0.81], depthPerLayer = 10, backEdgeDash = [4.5, 3];
const minRasterRadius = 0.6; // in pixels of the buffer

class Rasteriser {
  canvas = document.createElement("canvas");

  // beginFrame clears the buffers, which have pixelRatio pixels per CSS pixel.
  beginFrame(view, screenPoints, pixelRatio) {
    const width = Math.ceil(view.width * pixelRatio), height = Math.ceil(view.height * pixelRatio);
    if (this.image?.width !== width || this.image.height !== height) {
      Object.assign(this.canvas, { width, height });
      this.image = new ImageData(width, height);
      this.depths = new Float32Array(width * height);
      this.spriteMask = new Uint8Array(width * height); // pixels that the gap beside an edge must not erase
    }
    this.image.data.fill(0);
    this.depths.fill(Infinity);
    this.spriteMask.fill(0);
    Object.assign(this, { view, screenPoints, pixelRatio });
    this.cubeFaces = projectCubeFaces(view);
    this.fog = computeFog(view, screenPoints);
    this.backEdges = findBackEdges(screenPoints);
    this.opacity = drawing.opacityPerScale ? clamp(drawing.opacityPerScale * view.scale, 0.03, 1) : 1;
  }

  endFrame() {
    this.canvas.getContext("2d").putImageData(this.image, 0, 0);
    return this.canvas;
  }

  drawSphere({ style, indices }) {
    const centre = this.screenPoints[indices[0]];
    const radius = constants.markerScale * this.view.projectRadius(style.radius, centre);
    if (!style.marker) this.fillCapsule(style, centre, centre, null);
    for (const { corners, colour } of style.marker ?? []) {
      this.fillPolygon({ ...style, colour }, centre, radius, corners, 1);
    }
  }

  drawTube({ style, indices }) {
    if (this.backEdges.get(getEdgeKey(...indices))) {
      const colour = style.colour.map((c, i) => c + (drawing.background[i] - c) * constants.backFaceFade);
      if (!style.layer) style = { ...style, colour, dash: style.dash ?? backEdgeDash };
    }
    const from = this.screenPoints[indices[0]], to = this.screenPoints[indices[1]];
    this.fillCapsule(style, from, to, buildDashPredicate(style, indices));
  }

  drawCube({ style, indices }) {
    const centre = this.screenPoints[indices[0]], radius = this.view.projectRadius(style.radius, centre);
    for (const face of this.cubeFaces) this.fillPolygon(style, centre, radius, face.corners, face.brightness);
  }

  drawArrow({ style, indices }) {
    const [from, to] = indices.map(i => this.screenPoints[i]), [p, q] = indices.map(i => shapes.points[i]);
    const midpoint = this.view.project(p.map((c, i) => (c + q[i]) / 2));
    const radius = this.view.projectRadius(style.radius, midpoint);
    const length = Math.hypot(to.x - from.x, to.y - from.y), halfLength = constants.arrowLength / 2;
    if (length < radius * constants.arrowLength) return; // the edge is parallel to the view direction
    const dx = (to.x - from.x) / length, dy = (to.y - from.y) / length;
    const corners = [[halfLength, 0], [-halfLength, 1], [-halfLength, -1]]
      .map(([u, v]) => [u * dx - v * dy, u * dy + v * dx]);
    this.fillPolygon(style, midpoint, radius, corners, 0.85);
  }

  // fillCapsule fills the pixels within style.radius of the segment from a to b, and erases a gap on each side in what
  // lies behind. isInDash, unless it is null, selects the parameters along the segment that are drawn.
  fillCapsule(style, a, b, isInDash) {
    const { view, pixelRatio, depths, spriteMask, image: { width, height } } = this;
    const pixelSize = 1 / (view.scale * pixelRatio);
    const { lineArt } = drawing, radiusScale = lineArt ? constants.lineArtEdgeScale : 1;
    const getRadius = point =>
      Math.max(minRasterRadius, radiusScale * view.projectRadius(style.radius, point) * pixelRatio);
    const startRadius = getRadius(a), taper = getRadius(b) - startRadius, isSphere = a === b;
    const opacity = style.isEdge && style.fogFactor > 0 ? this.opacity : 1;
    const gap = isSphere || this.opacity < 1 ? 0 : Math.min(startRadius / radiusScale, 1.5 * pixelRatio);
    const gapDepthBias = 2 * startRadius / radiusScale * pixelSize;
    const x0 = a.x * pixelRatio - 0.5, y0 = a.y * pixelRatio - 0.5;
    const dx = (b.x - a.x) * pixelRatio, dy = (b.y - a.y) * pixelRatio, lengthSquared = dx * dx + dy * dy || 1;
    const margin = startRadius + Math.max(0, taper) + gap, isSloped = Math.abs(dy) > 1e-6;
    const slope = dx / dy, halfSpan = margin * Math.sqrt(lengthSquared / (dy * dy));
    const left = Math.max(0, x0 + Math.min(0, dx) - margin), right = Math.min(width - 1, x0 + Math.max(0, dx) + margin);
    const top = Math.max(0, y0 + Math.min(0, dy) - margin);
    const bottom = Math.min(height - 1, y0 + Math.max(0, dy) + margin);
    for (let y = Math.ceil(top); y <= bottom && left <= right; y++) {
      const centreX = x0 + (y - y0) * slope, maxX = isSloped ? Math.min(right, centreX + halfSpan) : right;
      for (let x = Math.ceil(isSloped ? Math.max(left, centreX - halfSpan) : left); x <= maxX; x++) {
        const t = clamp(((x - x0) * dx + (y - y0) * dy) / lengthSquared, 0, 1), radius = startRadius + t * taper;
        const u = x - x0 - t * dx, v = y - y0 - t * dy, distanceSquared = u * u + v * v, index = y * width + x;
        const sceneT = t * b.scale / (a.scale + t * (b.scale - a.scale)); // t, corrected for perspective
        const depth = a.depth + sceneT * (b.depth - a.depth), biasedDepth = depth - style.layer * depthPerLayer;
        if (distanceSquared > (radius + gap) ** 2 || isInDash && !isInDash(sceneT)) continue;
        if (distanceSquared <= radius * radius) {
          const w = Math.sqrt(radius * radius - distanceSquared), surfaceDepth = biasedDepth - w * pixelSize;
          if (surfaceDepth >= depths[index]) continue;
          const diffuse = Math.max(0, (u * lightDirection[0] + v * lightDirection[1] + w * lightDirection[2]) / radius);
          const specular = (isSphere ? 0.55 : 0.2) * (diffuse * diffuse) ** 8;
          if (lineArt) this.blendPixel(index, style, depth, 1, 0, opacity);
          else this.blendPixel(index, style, depth, 0.58 + 0.5 * diffuse, specular, opacity);
          if (opacity === 1) depths[index] = surfaceDepth;
          spriteMask[index] |= isSphere;
        } else if (biasedDepth + gapDepthBias < depths[index] && !spriteMask[index]) {
          depths[index] = biasedDepth + gapDepthBias;
          this.image.data[4 * index + 3] = 0;
        }
      }
    }
  }

  // fillPolygon fills a convex face of a sprite, at a constant depth. corners are in units of radius from centre.
  fillPolygon(style, centre, radius, corners, brightness) {
    const { pixelRatio, depths, image: { width, height } } = this;
    const xs = corners.map(c => (centre.x + c[0] * radius) * pixelRatio - 0.5);
    const ys = corners.map(c => (centre.y + c[1] * radius) * pixelRatio - 0.5);
    const surfaceDepth = Math.fround(centre.depth - style.layer * depthPerLayer - 1.5 * radius / this.view.scale);
    const bottom = Math.min(height - 1, Math.max(...ys)), opacity = style.fogFactor > 0 ? this.opacity : 1;
    for (let y = Math.max(0, Math.ceil(Math.min(...ys))); y <= bottom; y++) {
      let left = Infinity, right = -Infinity;
      for (let i = 0, j = ys.length - 1; i < ys.length; j = i++) {
        if (ys[i] <= y === ys[j] <= y) continue;
        const x = xs[i] + (y - ys[i]) / (ys[j] - ys[i]) * (xs[j] - xs[i]);
        left = Math.min(left, x);
        right = Math.max(right, x);
      }
      for (let x = Math.max(0, Math.ceil(left)); x <= right && x < width; x++) {
        const index = y * width + x;
        if (surfaceDepth > depths[index]) continue;
        this.blendPixel(index, style, centre.depth, brightness, 0, opacity);
        if (opacity === 1) depths[index] = surfaceDepth;
        this.spriteMask[index] = 1;
      }
    }
  }

  // blendPixel applies lighting and fog to style.colour, and composites it over the pixel at index.
  blendPixel(index, style, depth, brightness, specular, opacity) {
    const data = this.image.data, offset = 4 * index;
    const fade = drawing.fogStrength * style.fogFactor * clamp((depth - this.fog.near) / this.fog.span, 0, 1);
    const alpha = opacity + (1 - opacity) * data[offset + 3] / 255, weight = opacity / alpha;
    for (let i = 0; i < 3; i++) {
      const shaded = style.colour[i] * brightness, lit = shaded + (255 - shaded) * specular;
      data[offset + i] += (lit + (drawing.background[i] - lit) * fade - data[offset + i]) * weight;
    }
    data[offset + 3] = 255 * alpha;
  }
}

// buildDashPredicate returns a function that reports whether the parameter t of a tube is inside a dash, or null for a
// solid line. The pattern is scaled so that the tube starts and ends with a dash.
function buildDashPredicate(style, indices) {
  if (!style.dash) return null;
  const [p, q] = indices.map(i => shapes.points[i]), period = style.dash.reduce((sum, length) => sum + length);
  const radiusScale = drawing.lineArt ? constants.lineArtEdgeScale : 1;
  const lineWidth = Math.max(0.004, 2 * style.radius * drawing.unit * radiusScale);
  const length = Math.hypot(...p.map((c, i) => c - q[i])) / lineWidth;
  const patternLength = Math.max(1, Math.round((length - style.dash[0]) / period)) * period + style.dash[0];
  return t => {
    let i = 0;
    for (let remaining = t * patternLength % period; remaining > style.dash[i]; i++) remaining -= style.dash[i];
    return i % 2 === 0;
  };
}

const getEdgeKey = (a, b) => Math.min(a, b) * shapes.points.length + Math.max(a, b);

// findBackEdges maps each edge of a closed polyhedron in line art to whether both its faces are back-facing. A face is
// back-facing if its plane passes behind the centroid.
function findBackEdges(screenPoints) {
  const backEdges = new Map(), boundaryEdges = new Set();
  if (!drawing.lineArt || shapes.polygons.length < 4) return backEdges;
  const vertices = new Set(shapes.spheres.map(sphere => sphere.indices[0]));
  // This map is projective, so it preserves planes.
  const toScreenSpace = i => [screenPoints[i].x, screenPoints[i].y, screenPoints[i].depth * screenPoints[i].scale];
  const centroid = [0, 1, 2]
    .map(axis => [...vertices].reduce((sum, i) => sum + toScreenSpace(i)[axis], 0) / vertices.size);
  for (const { indices } of shapes.polygons.filter(polygon => polygon.indices.every(i => vertices.has(i)))) {
    const [origin, second, third] = indices.map(toScreenSpace);
    const [u, v, w] = [second, third, centroid].map(p => p.map((c, i) => c - origin[i]));
    const normal = [0, 1, 2].map(i => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
    indices.forEach((from, i) => {
      const key = getEdgeKey(from, indices[(i + 1) % indices.length]);
      backEdges.set(key, normal[2] * dot(normal, w) < 0 && backEdges.get(key) !== false);
      if (!boundaryEdges.delete(key)) boundaryEdges.add(key);
    });
  }
  return boundaryEdges.size === 0 ? backEdges : new Map();
}

// computeFog returns the depth range of the fog: the mean depth of the points in view ± 1.2 standard deviations.
function computeFog(view, screenPoints) {
  let count = 0, sum = 0, sumSquares = 0;
  for (const { x, y, depth } of screenPoints) {
    if (x < 0 || y < 0 || x > view.width || y > view.height) continue;
    count++;
    sum += depth;
    sumSquares += depth * depth;
  }
  if (count < 2) return { near: -1, span: 2 };
  const mean = sum / count, halfSpan = 1.2 * Math.sqrt(Math.max(0, sumSquares / count - mean * mean));
  return { near: mean - halfSpan, span: Math.max(0.25 * view.side / view.scale, 2 * halfSpan) };
}

// projectCubeFaces returns the three front faces of an axis-aligned cube of radius 1.
function projectCubeFaces(view) {
  return constants.cubeBrightness.map((brightness, axis) => ({
    brightness,
    corners: [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([u, v]) => {
      const corner = [];
      [corner[axis], corner[(axis + 1) % 3], corner[(axis + 2) % 3]] = [view.toEye[axis] < 0 ? -1 : 1, u, v];
      return [dot(corner, view.right), -dot(corner, view.up)];
    }),
  }));
}

